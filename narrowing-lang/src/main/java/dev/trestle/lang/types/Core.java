package dev.trestle.lang.types;

import dev.trestle.herbrand.Term;
import dev.trestle.herbrand.Variable;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.syntax.Syntax;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A checked expression or pattern: names are resolved, and numeric types are recorded. */
public sealed interface Core {
  /** A variable of a rule. Compared by identity. */
  final class Local implements Core {
    final Type type = Type.fresh();
    private final Syntax.Var first;
    int uses;

    Local(Syntax.Var first) {
      this.first = first;
    }

    public String name() {
      return first.name();
    }

    public Variable.Declaration declaration() {
      return new Variable.Declaration(name(), type);
    }

    Place place() {
      return first.place();
    }

    public Type type() {
      return type;
    }
  }

  /** A number, a character or a string. */
  record Literal(Term value) implements Core {}

  /**
   * A function or a constructor, with no arguments or some.
   *
   * @param types what stands for each variable of its scheme; null inside its own recursive group
   */
  record Global(Place place, Entity entity, @Nullable List<Type> types, List<Core> arguments)
      implements Core {}

  /** An application of something that is known only at run time. */
  record Application(Place place, Core function, List<Core> arguments) implements Core {}

  /** {@code [a, b | tail]}. */
  record Listing(List<Core> elements, Core tail) implements Core {}

  /** Without an else branch, it fails if the condition is false. */
  record If(Core condition, Core then, @Nullable Core otherwise) implements Core {}

  /** A function of one pattern. */
  record Lambda(Core pattern, Core body, @Nullable Core onMismatch) implements Core {}

  /** A value that must be converted if it turns out to be an int where a real is wanted. */
  record Coerced(Core value, Type from, Type to) implements Core {}

  /** {@code pattern = value}. */
  record Binding(Core pattern, Core value) {}

  /** The bindings are in an order in which each needs only those before it. */
  record Rule(
      List<Core> patterns,
      List<Local> fresh,
      List<Binding> bindings,
      List<Core> conditions,
      Core result) {}

  /** The variables that occur in this and are not bound inside it, in order. */
  default Set<Local> freeVariables() {
    Set<Local> found = new LinkedHashSet<>();
    collect(this, found);
    return found;
  }

  private static void collect(@Nullable Core core, Set<Local> found) {
    List<Core> parts = new ArrayList<>();
    if (core instanceof Local local) {
      found.add(local);
    } else if (core instanceof Global global) {
      parts.addAll(global.arguments);
    } else if (core instanceof Application application) {
      parts.add(application.function);
      parts.addAll(application.arguments);
    } else if (core instanceof Listing listing) {
      parts.addAll(listing.elements);
      parts.add(listing.tail);
    } else if (core instanceof Coerced coerced) {
      parts.add(coerced.value);
    } else if (core instanceof If choice) {
      collect(choice.condition, found);
      collect(choice.then, found);
      collect(choice.otherwise, found);
    } else if (core instanceof Lambda lambda) {
      collect(lambda.body, found);
      found.removeAll(lambda.pattern.freeVariables());
    }
    for (Core part : parts) {
      collect(part, found);
    }
  }
}
