package dev.trestle.model.matrix;

import dev.trestle.number.Rational;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model as columns and rows. A null bound is infinite.
 *
 * @param objective the terms of the objective, apart from its constant
 */
public record Matrix(
    List<Column> columns,
    List<Row> rows,
    List<OrderedSet> sets,
    List<Entry> objective,
    Rational constant,
    boolean maximize) {
  /** With a variable's name after it, the label of the constraint that states its bounds. */
  public static final String BOUNDS_OF = "the bounds of ";

  /** A variable. */
  public record Column(
      String name, boolean isWhole, @Nullable Rational lower, @Nullable Rational upper) {
    public boolean isBinary() {
      return isWhole && Rational.ZERO.equals(lower) && Rational.ONE.equals(upper);
    }
  }

  /** A factor times a column, and times a second one unless that is -1. */
  public record Entry(Rational factor, int column, int second) {
    public boolean isLinear() {
      return second < 0;
    }
  }

  /** That a binary column has a value. */
  public record Literal(int column, int value) {}

  /** A sum within bounds, or only so where an indicator holds. */
  public record Row(
      String label,
      List<Entry> entries,
      @Nullable Rational lower,
      @Nullable Rational upper,
      @Nullable Literal indicator) {}

  /** A special ordered set of type 1 or 2. */
  public record OrderedSet(String label, int type, List<Integer> columns) {}
}
