package dev.trestle;

import dev.trestle.fd.IntVariable;

/**
 * The values that an integer may still take, as a {@link Filter} sees them. They lie within
 * 2<sup>61</sup> of zero. A method that narrows returns false if no value would be left, and the
 * filter must then return false too.
 */
public final class Domain {
  private final IntVariable variable;

  Domain(IntVariable variable) {
    this.variable = variable;
  }

  /** Returns the least value. */
  public long min() {
    return variable.min();
  }

  /** Returns the greatest value. */
  public long max() {
    return variable.max();
  }

  /** Returns how many values there are. */
  public long size() {
    return variable.size();
  }

  /** Returns whether there is just one value. */
  public boolean isFixed() {
    return variable.isFixed();
  }

  /** Returns whether the value is possible. */
  public boolean contains(long value) {
    return variable.contains(value);
  }

  /** Returns the least value above the given one, or {@link Long#MAX_VALUE} if there is none. */
  public long next(long value) {
    return variable.next(value);
  }

  /** Removes the values below a bound. */
  public boolean atLeast(long bound) {
    return variable.atLeast(bound);
  }

  /** Removes the values above a bound. */
  public boolean atMost(long bound) {
    return variable.atMost(bound);
  }

  /** Removes all values but one. */
  public boolean fix(long value) {
    return variable.fix(value);
  }

  /** Removes one value. */
  public boolean remove(long value) {
    return variable.remove(value);
  }
}
