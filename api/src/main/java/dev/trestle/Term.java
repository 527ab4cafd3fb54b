package dev.trestle;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A symbolic term: a name with arguments, a {@linkplain Model#termVar variable}, or a number. Terms
 * are immutable, and nest at most {@value #MAX_DEPTH} deep.
 */
public final class Term {
  /** The greatest depth of a term. */
  public static final int MAX_DEPTH = 1000;

  enum Kind {
    COMPOUND,
    VARIABLE,
    NUMBER
  }

  final Kind kind;
  final @Nullable Operand number;
  final @Nullable Model owner;
  private final String name;
  private final List<Term> arguments;
  private final int depth;

  Term(
      Kind kind,
      String name,
      List<Term> arguments,
      @Nullable Operand number,
      @Nullable Model model) {
    this.kind = kind;
    this.name = name;
    this.arguments = arguments;
    this.number = number;
    Model common = model;
    int deepest = 0;
    for (Term argument : arguments) {
      common = Operand.commonOwner(common, argument.owner);
      deepest = Math.max(deepest, argument.depth);
    }
    this.owner = common;
    this.depth = requireShallow(deepest + 1);
  }

  static int requireShallow(int depth) {
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException("a term may nest at most " + MAX_DEPTH + " deep");
    }
    return depth;
  }

  /** Returns {@code name(arguments)}, or a constant if there are no arguments. */
  public static Term of(String name, Term... arguments) {
    return new Term(Kind.COMPOUND, requireNonNull(name), List.of(arguments), null, null);
  }

  /** Returns an integer as a term. */
  public static Term of(IntExpr value) {
    return number(value.operand, value.toString());
  }

  /** Returns a real as a term. */
  public static Term of(RealExpr value) {
    return number(value.operand, value.toString());
  }

  static Term number(Operand value, String name) {
    return new Term(Kind.NUMBER, name, List.of(), value, value.owner());
  }

  /** Returns the name at the root. For a known number, that is how the number is written. */
  public String name() {
    return name;
  }

  /** Returns the arguments, of which a variable and a number have none. */
  public List<Term> arguments() {
    return arguments;
  }

  /** Returns whether this is a variable. In a solution, it may then be almost anything. */
  public boolean isVariable() {
    return kind == Kind.VARIABLE;
  }

  @Override
  public boolean equals(@Nullable Object object) {
    if (this == object) {
      return true;
    }
    if (!(object instanceof Term other) || kind != other.kind || kind == Kind.VARIABLE) {
      return false;
    }
    return Objects.equals(number, other.number)
        && name.equals(other.name)
        && arguments.equals(other.arguments);
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + arguments.size();
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", name + "(", ")").setEmptyValue(name);
    for (Term argument : arguments) {
      text.add(argument.toString());
    }
    return text.toString();
  }
}
