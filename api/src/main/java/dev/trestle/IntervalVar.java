package dev.trestle;

import org.jspecify.annotations.Nullable;

/**
 * A task of a schedule, which runs from its start up to but not including its end, unless it is
 * absent. It only groups expressions, so it is immutable and constrains nothing by itself. See
 * {@link Model#intervalVar}, {@link Globals#noOverlap} and {@link Globals#alternative}.
 */
public final class IntervalVar {
  private final IntExpr start;
  private final IntExpr size;
  private final IntExpr end;
  private final @Nullable BoolVar presence;

  private IntervalVar(IntExpr start, IntExpr size, IntExpr end, @Nullable BoolVar presence) {
    this.start = start;
    this.size = size;
    this.end = end;
    this.presence = presence;
  }

  /** Returns a task that is always present, whose size may be a variable. */
  public static IntervalVar of(IntExpr start, IntExpr size) {
    return new IntervalVar(start, size, start.plus(size), null);
  }

  /** Returns a task that is always present. The size must not be negative. */
  public static IntervalVar of(IntExpr start, long size) {
    requireSize(start.toString(), size);
    return of(start, IntExpr.of(size));
  }

  static void requireSize(String name, long size) {
    if (size < 0) {
      throw new IllegalArgumentException("the size of the task " + name + " is negative: " + size);
    }
  }

  /** Returns a task at the same time that is present just if a variable is 1. */
  public IntervalVar presentIf(BoolVar newPresence) {
    Operand.commonOwner(end.operand.owner(), newPresence.operand.owner());
    return new IntervalVar(start, size, end, newPresence);
  }

  /** Returns when it starts. That of an absent task means nothing. */
  public IntExpr start() {
    return start;
  }

  /** Returns how long it lasts. */
  public IntExpr size() {
    return size;
  }

  /** Returns its start plus its size. */
  public IntExpr end() {
    return end;
  }

  /** Returns 1 if it is present, and 0 if it is not. */
  public IntExpr presence() {
    return presence == null ? IntExpr.of(1) : presence;
  }

  /** Returns the constraint that it is present. */
  public Constraint isPresent() {
    return presence().eq(1);
  }

  /**
   * Returns the constraint that this ends by the time that the other starts, if both are present.
   */
  public Constraint endsBefore(IntervalVar other) {
    return isPresent().and(other.isPresent()).implies(end.le(other.start));
  }

  boolean isOptional() {
    return presence != null;
  }

  @Override
  public String toString() {
    return "[" + start + ", " + end + ")" + (presence == null ? "" : " if " + presence);
  }
}
