package dev.trestle.lang.types;

import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.syntax.Syntax;
import java.util.ArrayList;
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

    public Place place() {
      return first.place();
    }

    public Type type() {
      return type;
    }
  }

  /** A number, a character or a string. */
  record Literal(TermNode value) implements Core {}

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

  /**
   * A function that is defined inside a rule, and may use that rule's variables. Compared by
   * identity, since its rules may call it.
   */
  final class LocalFunction {
    final List<Rule> rules = new ArrayList<>();
    private final Syntax.Name name;
    private final int arity;
    private final boolean isFirstMatch;

    LocalFunction(Syntax.Name name, int arity, boolean isFirstMatch) {
      this.name = name;
      this.arity = arity;
      this.isFirstMatch = isFirstMatch;
    }

    public String name() {
      return name.name();
    }

    public Place place() {
      return name.place();
    }

    public int arity() {
      return arity;
    }

    /** Whether only the first rule that matches applies, as in a {@code case}. */
    public boolean isFirstMatch() {
      return isFirstMatch;
    }

    public List<Rule> rules() {
      return rules;
    }
  }

  /** A local function, with no more arguments than it takes. */
  record LocalCall(LocalFunction function, List<Core> arguments) implements Core {}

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
    return FreeVariables.of(this);
  }
}
