package dev.trestle.lang.syntax;

import dev.trestle.lang.source.Place;
import dev.trestle.number.Rational;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression or a pattern as it was written. Operators are applications by now. */
public sealed interface Syntax {
  Place place();

  /** A variable. A lone underscore is a new one each time. */
  record Var(Place place, String name) implements Syntax {}

  /** A function or a constructor. Syntactic sugar uses the library's, whatever shadows it. */
  record Name(Place place, String name, boolean fromLibrary) implements Syntax {}

  /** A whole number serves as an integer or as a real. */
  record Num(Place place, Rational value, boolean whole) implements Syntax {}

  /** A string, or one character. */
  record Text(Place place, String content, boolean isCharacter) implements Syntax {}

  /** A function applied to one or more arguments. */
  record Call(Place place, Syntax function, List<Syntax> arguments) implements Syntax {}

  /** {@code [a, b | tail]}. */
  record Listing(Place place, List<Syntax> elements, @Nullable Syntax tail) implements Syntax {}

  /** A tuple of none, or of two or more. */
  record Tuple(Place place, List<Syntax> elements) implements Syntax {}

  /** Without an else branch, it fails if the condition is false. */
  record If(Place place, Syntax condition, Syntax then, @Nullable Syntax otherwise)
      implements Syntax {}

  /** A function of one pattern, which generators and {@code do} stand for. */
  record Lambda(Place place, Syntax pattern, Syntax body, @Nullable Syntax onMismatch)
      implements Syntax {}

  static Syntax library(Place place, String name, Syntax... arguments) {
    return new Call(place, new Name(place, name, true), List.of(arguments));
  }
}
