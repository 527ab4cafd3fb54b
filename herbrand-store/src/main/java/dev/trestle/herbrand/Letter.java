package dev.trestle.herbrand;

import org.jspecify.annotations.Nullable;

/** A character, as a Unicode code point. */
public final class Letter extends TermNode {
  private final int codePoint;

  public Letter(int codePoint) {
    this.codePoint = codePoint;
  }

  public int codePoint() {
    return codePoint;
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Letter other && codePoint == other.codePoint;
  }

  @Override
  public int hashCode() {
    return codePoint;
  }
}
