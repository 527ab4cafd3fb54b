package dev.trestle;

/**
 * A domain representation that you supply. See {@link Representation#custom}. It is immutable, and
 * is asked only about values between a least and a greatest member.
 */
public interface ValueSet {
  /** Makes the first set of a variable. */
  @FunctionalInterface
  interface Factory {
    /** Returns the set of all integers from one to the other. */
    ValueSet between(long min, long max);
  }

  /** Returns the least member that is at least the value. */
  long ceiling(long value);

  /** Returns the greatest member that is at most the value. */
  long floor(long value);

  /** Returns the last of the consecutive members that start at this member. */
  long runEnd(long member);

  /** Returns the set without the integers from one to the other. */
  ValueSet without(long from, long to);
}
