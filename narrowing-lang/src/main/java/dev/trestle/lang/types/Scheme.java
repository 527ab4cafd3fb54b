package dev.trestle.lang.types;

import dev.trestle.kernel.Refusal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A type that holds for every choice of its variables. */
public record Scheme(List<Type.Var> variables, Type type) {
  /**
   * The most distinct parts that a type may have. Nested polymorphism can double it at each step.
   */
  private static final int MAX_SIZE = 50_000;

  /** Generalises over all the variables of a type. */
  static Scheme of(Type type) {
    List<Type.Var> variables = new ArrayList<>();
    visit(
        type,
        part -> {
          if (part instanceof Type.Var variable) {
            variables.add(variable);
          }
        });
    return new Scheme(variables, type);
  }

  /** One instance of a type that has no variables. */
  public static Type grounded(Type type) {
    Scheme scheme = of(type);
    return scheme.with(Collections.nCopies(scheme.variables.size(), Type.REAL));
  }

  /** Shows each distinct part of a type to the visitor, left to right. */
  static void visit(Type root, Consumer<Type> visitor) {
    Set<Type> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Type> work = new ArrayDeque<>(List.of(root));
    while (!work.isEmpty()) {
      Type type = work.pop().resolve();
      if (!seen.add(type)) {
        continue;
      }
      if (seen.size() > MAX_SIZE) {
        throw new Refusal("this type is too large: the limit is " + MAX_SIZE + " parts");
      }
      visitor.accept(type);
      if (type instanceof Type.Applied applied) {
        for (int i = applied.arguments().size() - 1; i >= 0; i--) {
          work.push(applied.arguments().get(i));
        }
      }
    }
  }

  List<Type> freshArguments() {
    return variables.stream().<Type>map(variable -> new Type.Var(null, variable.bound)).toList();
  }

  /** The type with these in place of the variables. */
  public Type with(List<Type> arguments) {
    IdentityHashMap<Type, Type> copies = new IdentityHashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      copies.put(variables.get(i), arguments.get(i));
    }
    return variables.isEmpty() ? type : copy(type, copies);
  }

  private static Type copy(Type original, IdentityHashMap<Type, Type> copies) {
    Type type = original.resolve();
    Type copy = copies.get(type);
    if (copy == null && type instanceof Type.Applied applied && !applied.arguments().isEmpty()) {
      List<Type> arguments = new ArrayList<>();
      for (Type argument : applied.arguments()) {
        arguments.add(copy(argument, copies));
      }
      copy = new Type.Applied(applied.head(), arguments);
      copies.put(type, copy);
    }
    return copy == null ? type : copy;
  }
}
