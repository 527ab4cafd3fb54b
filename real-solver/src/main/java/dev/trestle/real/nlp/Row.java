package dev.trestle.real.nlp;

import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.Range;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A constraint of a non-linear programme: an expression lies in a range. An open end excludes its
 * value.
 */
public record Row(Expression expression, Range range, boolean openBelow, boolean openAbove) {
  static Row free(Expression expression) {
    return new Row(expression, Range.ALL, false, false);
  }

  /** For any relation but NE. */
  static Row of(Expression expression, Relation relation, Rational value) {
    return new Row(
        expression,
        Range.satisfying(relation, value),
        relation == Relation.GT,
        relation == Relation.LT);
  }

  /** The same constraint on another expression. */
  public Row on(Expression other) {
    return new Row(other, range, openBelow, openAbove);
  }

  Row intersect(Row other) {
    Range common = range.intersect(other.range);
    return new Row(
        expression,
        common,
        excludes(-1, common.lower()) || other.excludes(-1, common.lower()),
        excludes(1, common.upper()) || other.excludes(1, common.upper()));
  }

  private boolean excludes(int side, @Nullable Rational value) {
    return isOpen(side) && Objects.equals(range.end(side), value);
  }

  /** Of the upper end for a positive side, and otherwise of the lower. */
  public boolean isOpen(int side) {
    return side > 0 ? openAbove : openBelow;
  }

  /** What the expression is to the end on a side. */
  public Relation relation(int side) {
    return (isOpen(side) ? Relation.LT : Relation.LE).scaledBy(side);
  }

  /** Gives each finite end, with what the expression is to it. */
  public void forEachEnd(BiConsumer<Rational, Relation> action) {
    for (int side = -1; side <= 1; side += 2) {
      Rational end = range.end(side);
      if (end != null) {
        action.accept(end, relation(side));
      }
    }
  }

  boolean isEmpty() {
    return range.isEmpty() || (range.isPoint() && (openBelow || openAbove));
  }

  public boolean admits(Rational value) {
    return range.contains(value) && !excludes(-1, value) && !excludes(1, value);
  }

  /** Whether every member of an interval satisfies the row. */
  public boolean holdsOn(Interval values) {
    return !values.isEmpty() && holdsAt(-1, values.low()) && holdsAt(1, values.high());
  }

  private boolean holdsAt(int side, double value) {
    Rational end = range.end(side);
    return end == null
        || (Double.isFinite(value) && relation(side).holds(Rounding.exactly(value).compareTo(end)));
  }

  /** The row with each end moved inward by a relative margin, unless that leaves it empty. */
  public Row drawnIn(double margin) {
    Range inner = new Range(moved(range.lower(), margin), moved(range.upper(), -margin));
    return inner.isEmpty() ? this : new Row(expression, inner, false, false);
  }

  private static @Nullable Rational moved(@Nullable Rational end, double part) {
    return end == null
        ? null
        : end.add(end.abs().add(Rational.ONE).multiply(Rounding.exactly(part)));
  }
}
