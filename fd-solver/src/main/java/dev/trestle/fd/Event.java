package dev.trestle.fd;

import dev.trestle.kernel.Watchers;

/** The kinds of domain change, as bits that can be combined. */
public final class Event {
  /** Any change at all. */
  public static final int DOMAIN = Watchers.ANY;

  public static final int MIN = 2;
  public static final int MAX = 4;
  public static final int BOUNDS = MIN | MAX;
  public static final int FIXED = Watchers.FINAL;

  private Event() {}
}
