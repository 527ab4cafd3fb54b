package dev.trestle.search.diving;

/** Which fractional integers a dive rounds first, and in which direction (Berthold, 2006). */
enum RoundingRule {
  /** Up, the nearest first. What costs more, such as a plant that runs, mostly helps the rows. */
  UPWARD,

  /** Up, unless the fraction is small and the integer has a cost. */
  LEANING_UP,

  /** To the nearest whole number, the nearest first. */
  NEAREST,

  /** Toward the best solution. */
  GUIDED,

  /** Up with the probability of the fraction. */
  RANDOM;

  private static final double SMALL_FRACTION = 0.2;

  /**
   * Whether to round a value up.
   *
   * @param best the value in the best solution, or NaN
   * @param chance a random number between 0 and 1
   */
  boolean goesUp(double value, double cost, double best, double chance) {
    double fraction = value - Math.floor(value);
    return switch (this) {
      case UPWARD -> true;
      case LEANING_UP -> fraction >= SMALL_FRACTION || cost <= 0;
      case NEAREST -> fraction >= 0.5;
      case GUIDED -> Double.isNaN(best) ? fraction >= 0.5 : best > value;
      case RANDOM -> fraction > chance;
    };
  }
}
