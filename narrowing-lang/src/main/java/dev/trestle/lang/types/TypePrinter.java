package dev.trestle.lang.types;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes types in source syntax. One printer gives a variable the same name each time. */
public final class TypePrinter {
  private static final int MAX_LENGTH = 400;

  private final Map<Type.Var, String> names = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  public String print(Type type) {
    StringBuilder text = new StringBuilder();
    print(type, 0, text);
    return text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text.toString();
  }

  /** Keeps the names that signatures use in these types from being given to other variables. */
  TypePrinter reserving(Type... types) {
    for (Type type : types) {
      Scheme.of(type)
          .variables()
          .forEach(variable -> taken.add(String.valueOf(variable.rigidName)));
    }
    return this;
  }

  /** The context is 1 left of an arrow, and 2 as an argument. */
  private void print(Type given, int context, StringBuilder text) {
    Type type = given.resolve();
    if (text.length() > MAX_LENGTH) {
      return;
    }
    if (!(type instanceof Type.Applied applied)) {
      text.append(names.computeIfAbsent((Type.Var) type, this::newName));
      return;
    }
    String head = applied.head().name;
    List<Type> arguments = applied.arguments();
    if (head.equals("[]") || head.equals("()")) {
      text.append(head.charAt(0));
      for (int i = 0; i < arguments.size(); i++) {
        print(arguments.get(i), 0, text.append(i > 0 ? ", " : ""));
      }
      text.append(head.charAt(1));
      return;
    }
    boolean bracketed = head.equals("->") ? context > 0 : context > 1 && !arguments.isEmpty();
    text.append(bracketed ? "(" : "");
    if (head.equals("->")) {
      print(arguments.get(0), 1, text);
      print(arguments.get(1), 0, text.append(" -> "));
    } else {
      text.append(head);
      arguments.forEach(argument -> print(argument, 2, text.append(' ')));
    }
    text.append(bracketed ? ")" : "");
  }

  private String newName(Type.Var variable) {
    String name = variable.bound == Type.Bound.PREFERABLY_REAL ? "real" : variable.rigidName;
    for (int i = 0; name == null; i++) {
      String candidate =
          variable.isBounded()
              ? (variable.isNumeric() ? "Num" : "Ord") + (i == 0 ? "" : i + 1)
              : (char) ('A' + i % 26) + (i < 26 ? "" : Integer.toString(i / 26));
      name = taken.add(candidate) ? candidate : null;
    }
    return name;
  }
}
