package dev.trestle;

import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.fd.search.Option;
import java.util.Arrays;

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
  /** Which variable: the one with the most values. */
  MOST_VALUES(Option.WIDEST),
  /** Which variable: the one with the most constraints. */
  GREATEST_DEGREE(Option.DEGREE),
  /** Which variable: the one with the greatest gap between its two least values. */
  GREATEST_REGRET(Option.REGRET),
  /** Which branches: the variable takes a value, or it does not. The default. */
  STEP(Option.STEP),
  /** Which branches: one for each value. */
  ENUMERATE(Option.ENUM),
  /** Which branches: one for each half of the domain. */
  BISECT(Option.BISECT),
  /** Which branches: the variable does not take a value, or it does. */
  AVOID(Option.AVOID),
  /** Which branches: the variable takes its median value, or it does not. */
  MEDIAN(Option.MEDIAN),
  /** Which branches: it takes the value nearest to the mean of its bounds, or it does not. */
  MIDDLE(Option.MIDDLE),
  /** Which branches: it takes a value drawn at random, or it does not. */
  RANDOM(Option.RANDOM),
  /** Which branches: its first run of consecutive values and the rest, or else its two halves. */
  INTERVAL(Option.INTERVAL),
  /** Which values first: the least. The default. */
  UP(Option.UP),
  /** Which values first: the greatest. */
  DOWN(Option.DOWN),
  /** All three are left to the solver, which restarts and learns from conflicts. Give it alone. */
  AUTO(Option.AUTO);

  final Option option;

  Branching(Option option) {
    this.option = option;
  }

  static LabelingStrategy strategy(Branching... options) {
    return LabelingStrategy.of(Arrays.stream(options).map(branching -> branching.option).toList());
  }
}
