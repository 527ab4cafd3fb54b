package dev.trestle.lang.syntax;

import dev.trestle.lang.source.Place;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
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

  /**
   * A function without a name, applied to the subjects. The first alternative that matches gives
   * its value. A lambda has no subject, a {@code case} has one, and a {@code let} has no pattern
   * either.
   *
   * @param isImplicit whether it stands for a generator or a statement, inside which an underscore
   *     is a variable of the enclosing rule
   */
  record Match(
      Place place, List<Syntax> subjects, List<Declaration.Rule> alternatives, boolean isImplicit)
      implements Syntax {}

  /** The expressions and patterns just below this one, but not the alternatives of a match. */
  default List<Syntax> parts() {
    Stream<Syntax> parts = Stream.empty();
    if (this instanceof Call call) {
      parts = Stream.concat(call.arguments.stream(), Stream.of(call.function));
    } else if (this instanceof Listing listing) {
      parts = Stream.concat(listing.elements.stream(), Stream.ofNullable(listing.tail));
    } else if (this instanceof If choice) {
      parts =
          Stream.concat(
              Stream.of(choice.condition, choice.then), Stream.ofNullable(choice.otherwise));
    } else if (this instanceof Tuple tuple) {
      return tuple.elements;
    } else if (this instanceof Match match) {
      return match.subjects;
    }
    return parts.toList();
  }

  /** What is applied here, or else this itself. */
  default Syntax head() {
    Syntax head = this;
    while (head instanceof Call call) {
      head = call.function;
    }
    return head;
  }

  /** All that the {@link #head} is applied to. */
  default List<Syntax> operands() {
    List<Syntax> operands = new ArrayList<>();
    for (Syntax head = this; head instanceof Call call; head = call.function) {
      operands.addAll(0, call.arguments);
    }
    return operands;
  }

  static Syntax library(Place place, String name, Syntax... arguments) {
    return new Call(place, new Name(place, name, true), List.of(arguments));
  }
}
