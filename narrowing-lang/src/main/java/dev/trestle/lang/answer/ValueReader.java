package dev.trestle.lang.answer;

import dev.trestle.number.Rational;
import java.util.List;

/** Builds something from the parts of a value, from its leaves up. */
public interface ValueReader<T> {
  /** The deepest that a value may nest. The elements of a list are one level below it. */
  int MAX_DEPTH = 1000;

  T number(Rational value, boolean exact);

  T character(int codePoint);

  T list(List<T> elements);

  /** Also a tuple, or a function with some of its arguments. */
  T constructor(String name, List<T> arguments);

  /** What is not determined, with the text that an answer shows for it. */
  T unknown(String text);
}
