package dev.trestle.fd;

/** The kinds of domain change, as bits that can be combined. */
public final class Event {
  public static final int MIN = 1;
  public static final int MAX = 2;
  public static final int BOUNDS = MIN | MAX;
  public static final int FIXED = 4;

  /** Any change at all. */
  public static final int DOMAIN = 8;

  static final int KINDS = 4;

  private Event() {}
}
