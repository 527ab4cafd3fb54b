package dev.trestle.search.scheduling;

/**
 * A lag, a duration or a demand that depends on at most one of the {@link Choices}.
 *
 * @param values one for each mode of the choice
 */
@SuppressWarnings(
    "ArrayRecordComponent") // It is never compared, and never changed once it is in use.
record Amount(int choice, long[] values) {
  static Amount of(long constant) {
    return new Amount(Choices.CONSTANT, new long[] {constant});
  }

  boolean isConstant() {
    return choice == Choices.CONSTANT;
  }

  /** Its value where each choice has a mode. */
  long at(int[] modes) {
    return values[modes[choice]];
  }

  /** Its value in one mode of a choice, which must be its own unless it is constant. */
  long inMode(int mode) {
    return values[isConstant() ? 0 : mode];
  }
}
