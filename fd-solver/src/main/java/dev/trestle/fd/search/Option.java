package dev.trestle.fd.search;

import java.util.Locale;

/** A labeling option, named as in the language if that has it. */
public enum Option {
  LEFTMOST,
  FF,
  FFC,
  MINI,
  MAXI,
  WDEG,
  WIDEST,
  DEGREE,
  REGRET,
  STEP,
  ENUM,
  BISECT,
  AVOID,
  MEDIAN,
  MIDDLE,
  RANDOM,
  INTERVAL,
  UP,
  DOWN,
  AUTO;

  /** Whether two different options answer the same question. */
  boolean contradicts(Option other) {
    return this != other && (this == AUTO || other == AUTO || group() == other.group());
  }

  private int group() {
    return switch (this) {
      case STEP, ENUM, BISECT, AVOID, MEDIAN, MIDDLE, RANDOM, INTERVAL -> 1;
      case UP, DOWN -> 2;
      default -> 0;
    };
  }

  public String spelling() {
    return name().toLowerCase(Locale.ROOT);
  }
}
