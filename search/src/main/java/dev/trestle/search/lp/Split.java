package dev.trestle.search.lp;

/**
 * A branching on a column: below a fractional value, or above it. The column of a real is split by
 * its grid cell.
 *
 * @param canGoDown false if strong branching has safely pruned the lower side
 * @param canGoUp the same for the upper side
 */
public record Split(int column, double value, boolean canGoDown, boolean canGoUp) {
  /** A split of which both sides are open. */
  public static Split at(int column, double value) {
    return new Split(column, value, true, true);
  }

  /** How far one side moves the column. */
  public double distance(boolean up) {
    return up ? Math.ceil(value) - value : value - Math.floor(value);
  }
}
