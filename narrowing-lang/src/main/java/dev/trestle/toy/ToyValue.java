package dev.trestle.toy;

import dev.trestle.lang.answer.ValueReader;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A value of the language. Immutable. Asking for it as what it is not throws an {@link
 * IllegalStateException}.
 */
public final class ToyValue {
  /** What a value is. More kinds may be added. */
  public enum Kind {
    /** An integer or a real. */
    NUMBER,
    /** A character. */
    CHARACTER,
    /** A list whose length is known. A string is a list of characters. */
    LIST,
    /** A constructor with its arguments, such as {@code true}. That of a tuple is {@code ()}. */
    CONSTRUCTOR,
    /** A variable, or a number that the answer leaves open. */
    UNKNOWN
  }

  static final ValueReader<ToyValue> READER =
      new ValueReader<>() {
        @Override
        public ToyValue number(Rational value, boolean exact) {
          return new ToyValue(Kind.NUMBER, exact ? "" : "~", value, List.of());
        }

        @Override
        public ToyValue character(int codePoint) {
          return new ToyValue(
              Kind.CHARACTER, Character.toString(codePoint), Rational.ZERO, List.of());
        }

        @Override
        public ToyValue list(List<ToyValue> elements) {
          return new ToyValue(Kind.LIST, "", Rational.ZERO, elements);
        }

        @Override
        public ToyValue constructor(String name, List<ToyValue> arguments) {
          return new ToyValue(Kind.CONSTRUCTOR, name, Rational.ZERO, arguments);
        }

        @Override
        public ToyValue unknown(String text) {
          return new ToyValue(Kind.UNKNOWN, text, Rational.ZERO, List.of());
        }
      };

  private final Kind kind;
  private final String text;
  private final Rational number;
  private final List<ToyValue> parts;

  private ToyValue(Kind kind, String text, Rational number, List<ToyValue> parts) {
    this.kind = kind;
    this.text = text;
    this.number = number;
    this.parts = parts;
  }

  /** Returns what this is. */
  public Kind kind() {
    return kind;
  }

  private ToyValue require(boolean holds, String wanted) {
    if (!holds) {
      throw new IllegalStateException(this + " is not " + wanted);
    }
    return this;
  }

  /** Returns the number, or one very near it unless it {@linkplain #isExact is exact}. */
  public Rational asRational() {
    return require(kind == Kind.NUMBER, "a number").number;
  }

  /** Returns whether the number is exact, and not only enclosed. */
  public boolean isExact() {
    return require(kind == Kind.NUMBER, "a number").text.isEmpty();
  }

  /** Returns a whole number that fits in a {@code long}. */
  public long asLong() {
    return require(isExact() && number.isLong(), "a long").number.longValueExact();
  }

  /** Returns a truth value. */
  public boolean asBoolean() {
    return require(
            kind == Kind.CONSTRUCTOR && (text.equals("true") || text.equals("false")), "a Boolean")
        .text
        .equals("true");
  }

  /** Returns a character, or a list of characters, as a string. */
  public String asString() {
    if (kind == Kind.CHARACTER) {
      return text;
    }
    require(
        kind == Kind.LIST && parts.stream().allMatch(part -> part.kind == Kind.CHARACTER),
        "a string");
    return parts.stream().map(part -> part.text).collect(Collectors.joining());
  }

  /** Returns the elements of a list. */
  public List<ToyValue> asList() {
    return require(kind == Kind.LIST, "a list").parts;
  }

  /** Returns the name of a constructor. */
  public String name() {
    return require(kind == Kind.CONSTRUCTOR, "a constructor").text;
  }

  /** Returns the arguments of a constructor, or the components of a tuple. */
  public List<ToyValue> arguments() {
    return require(kind == Kind.CONSTRUCTOR, "a constructor").parts;
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof ToyValue other
        && kind == other.kind
        && text.equals(other.text)
        && number.equals(other.number)
        && parts.equals(other.parts);
  }

  @Override
  public int hashCode() {
    return Objects.hash(text, number, parts);
  }

  /**
   * Returns a text for people to read. {@link ToyAnswer#toString} has the language's own syntax.
   */
  @Override
  public String toString() {
    if (kind == Kind.NUMBER) {
      return text.isEmpty() ? number.toString() : text + number.doubleValue();
    }
    if (kind == Kind.LIST) {
      return parts.toString();
    }
    return parts.isEmpty()
        ? text
        : parts.stream()
            .map(ToyValue::toString)
            .collect(Collectors.joining(", ", (text.equals("()") ? "" : text) + "(", ")"));
  }
}
