package dev.trestle;

import dev.trestle.fd.search.Option;

/** An option of {@link Model#branchOn}. Give at most one of each of the three groups. */
public enum Branching {
  /** Which variable: the first that is not fixed. The default. */
  LEFTMOST(Option.LEFTMOST),
  /** Which variable: the one with the fewest values. */
  FIRST_FAIL(Option.FF),
  /** Which variable: the one with the fewest values, then the most constraints. */
  MOST_CONSTRAINED(Option.FFC),
  /** Which variable: the one with the least lower bound. */
  LEAST_MINIMUM(Option.MINI),
  /** Which variable: the one with the greatest upper bound. */
  GREATEST_MAXIMUM(Option.MAXI),
  /** Which variable: the one with the fewest values for the conflicts that it was part of. */
  WEIGHTED_DEGREE(Option.WDEG),
  /** Which branches: the variable takes a value, or it does not. The default. */
  STEP(Option.STEP),
  /** Which branches: one for each value. */
  ENUMERATE(Option.ENUM),
  /** Which branches: one for each half of the domain. */
  BISECT(Option.BISECT),
  /** Which values first: the least. The default. */
  UP(Option.UP),
  /** Which values first: the greatest. */
  DOWN(Option.DOWN);

  final Option option;

  Branching(Option option) {
    this.option = option;
  }
}
