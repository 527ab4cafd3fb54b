package dev.trestle.fd.domain;

/**
 * Which values are left of a domain that does not fit in a machine word. The variable keeps the
 * bounds, and asks only about values between them.
 */
public interface Holes {
  /** The least member that is at least the value. The variable's maximum is always one. */
  long ceiling(long value);

  /** The greatest member that is at most the value. The variable's minimum is always one. */
  long floor(long value);

  /** The end of the run of consecutive members that includes this member. */
  long runEnd(long member);

  /** Removes a range: either in place, trailed, or by returning a changed copy. */
  Holes without(long from, long to);

  default boolean contains(long value) {
    return ceiling(value) == value;
  }

  /**
   * The members from {@code first} to {@code last}, which are less than 64 apart, as bits. Zero
   * keeps this representation.
   */
  default long asWord(long first, long last) {
    return 0;
  }

  /** Counts the members from one member to another. */
  default long count(long first, long last) {
    long count = 0;
    long start = first;
    for (long end = runEnd(start); end < last; end = runEnd(start)) {
      count += end - start + 1;
      start = ceiling(end + 1);
    }
    return count + last - start + 1;
  }
}
