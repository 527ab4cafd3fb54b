package dev.trestle.fd.domain;

/** Masks of consecutive bits in a {@code long}. Like shifts, they take positions modulo 64. */
public final class Bits {
  private Bits() {}

  /** The bits from {@code first} to 63. */
  public static long from(long first) {
    return -1L << first;
  }

  /** The bits from 0 to {@code last}. */
  public static long upTo(long last) {
    // Modulo 64, ~last is 63 - last.
    return -1L >>> ~last;
  }

  /** The bits from {@code first} to {@code last}. */
  public static long between(long first, long last) {
    return -1L << first & -1L >>> ~last;
  }
}
