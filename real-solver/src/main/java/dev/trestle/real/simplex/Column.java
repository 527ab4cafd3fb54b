package dev.trestle.real.simplex;

import dev.trestle.kernel.Indexed;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A variable as the simplex sees it: exact bounds, a current value, and a place in the tableau. */
public class Column implements Indexed {
  private static final Rational MINUS_ONE = Rational.ONE.negate();

  private final int index;

  @Nullable Bound lower;
  @Nullable Bound upper;
  @Nullable Rational fixedValue;
  DeltaRational value = DeltaRational.ZERO;

  /** The row that defines this variable while it is basic. */
  @Nullable TableauRow row;

  /** The rows that mention this variable while it is not. */
  final List<TableauRow> occurrences = new ArrayList<>(2);

  boolean suspected;

  protected Column(int index) {
    this.index = index;
  }

  @Override
  public final int index() {
    return index;
  }

  public final @Nullable Bound lower() {
    return lower;
  }

  public final @Nullable Bound upper() {
    return upper;
  }

  public final boolean isFixed() {
    return fixedValue != null;
  }

  /** The only value that the variable can take, if there is just one. */
  public final @Nullable Rational fixedValue() {
    return fixedValue;
  }

  /** Where the last check or optimisation left the variable, within the closure of the region. */
  public final Rational currentValue() {
    return value.standard();
  }

  /** Called when the variable becomes fixed. */
  protected void fixed(Rational only) {}

  final @Nullable Bound bound(int direction) {
    return direction > 0 ? upper : lower;
  }

  /** How far the value may go: just short of the bound, unless the variable is fixed. */
  final @Nullable DeltaRational limit(int direction) {
    Bound bound = bound(direction);
    if (bound == null) {
      return null;
    }
    Rational inward = direction > 0 ? MINUS_ONE : Rational.ONE;
    return new DeltaRational(bound.value(), isFixed() ? Rational.ZERO : inward);
  }

  final boolean canMove(int direction) {
    if (isFixed()) {
      return false;
    }
    DeltaRational limit = limit(direction);
    return limit == null || direction * value.compareTo(limit) < 0;
  }

  /** The direction in which the value is past its limit, or 0. */
  final int excess() {
    DeltaRational least = limit(-1);
    if (least != null && value.compareTo(least) < 0) {
      return -1;
    }
    DeltaRational greatest = limit(1);
    return greatest != null && value.compareTo(greatest) > 0 ? 1 : 0;
  }
}
