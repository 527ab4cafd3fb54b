package dev.trestle.real.spatial;

import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.Enclosures;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.Row;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The bounds and reductions of one box that need only first derivatives: the monotonicity test and
 * the mean-value form.
 */
final class BoxBounds {
  /** Stands in for an infinite width, so that scores stay finite. */
  private static final double MAX_WIDTH = 1e100;

  private final NonlinearProgram program;
  private final Interval[] box;
  private final Enclosures over;

  /** The rows that some point of the box may break. */
  private final List<Row> undecided;

  BoxBounds(NonlinearProgram program, Interval[] box) {
    this.program = program;
    this.box = box;
    over = new Enclosures(program, box);
    undecided =
        program.rows().stream()
            .filter(
                row ->
                    !row.range().enclosure().surrounds(over.value(row.expression()))
                        && !row.holdsOn(over.value(row.expression())))
            .toList();
  }

  boolean isUnconstrained() {
    return undecided.isEmpty();
  }

  private Interval[] gradient(Expression node) {
    Interval[] gradient = Enclosures.zeros(box.length);
    over.addGradient(node, Interval.ONE, gradient);
    return gradient;
  }

  /**
   * The first-order test: moves each variable to an end of the box, if that lowers the objective
   * and breaks no row. Open ends are left alone. Returns whether it has moved any.
   */
  boolean fixMonotone() {
    if (program.nonzero().stream().anyMatch(node -> over.value(node).contains(0))) {
      return false;
    }
    // Whether something may get worse as the variable rises, and as it falls.
    boolean[][] locked = new boolean[2][box.length];
    lock(program.objective(), 1, locked);
    for (Row row : undecided) {
      for (int side = -1; side <= 1; side += 2) {
        if (row.range().end(side) != null) {
          lock(row.expression(), side, locked);
        }
      }
    }
    boolean moved = false;
    for (int j = 0; j < box.length; j++) {
      int side = locked[1][j] ? 1 : -1;
      double end = side > 0 ? box[j].high() : box[j].low();
      boolean open =
          program.bounds().get(j).isOpen(side)
              && Double.isFinite(end)
              && !program.bounds().get(j).admits(Rounding.exactly(end));
      if (!(locked[0][j] && locked[1][j]) && Double.isFinite(end) && !box[j].isPoint() && !open) {
        box[j] = Interval.point(end);
        moved = true;
      }
    }
    return moved;
  }

  private void lock(Expression node, int side, boolean[][] locked) {
    for (int k = 0; k < node.support().length; k++) {
      Interval slope = over.gradient(node)[k].times(side);
      locked[0][node.support()[k]] |= !(slope.high() <= 0);
      locked[1][node.support()[k]] |= !(slope.low() >= 0);
    }
  }

  /**
   * For one variable, encloses the limit at an open end that the objective falls toward. Else it is
   * everything.
   */
  Interval limitFromAbove() {
    Interval slope = box.length == 1 ? gradient(program.objective())[0] : Interval.ZERO;
    int side = slope.low() > 0 ? -1 : 1;
    Rational end = slope.contains(0) ? null : program.bounds().get(0).range().end(side);
    return end != null
            && program.bounds().get(0).isOpen(side)
            && box[0].contains(Interval.enclosing(end))
        ? program.enclose(new Interval[] {Interval.enclosing(end)})[program.objective().index()]
        : Interval.ALL;
  }

  /**
   * The mean-value form of the objective, about the centre that makes it greatest (Baumann, 1988).
   */
  double meanValue() {
    Interval[] gradient = gradient(program.objective());
    Interval[] centre = new Interval[box.length];
    Interval change = Interval.ZERO;
    for (int j = 0; j < box.length; j++) {
      Interval slope = gradient[j];
      double best =
          slope.low() >= 0
              ? box[j].low()
              : slope.high() <= 0
                  ? box[j].high()
                  : (slope.high() * box[j].low() - slope.low() * box[j].high()) / slope.width();
      centre[j] =
          Interval.point(
              Double.isFinite(best)
                  ? Math.max(box[j].low(), Math.min(box[j].high(), best))
                  : box[j].middle());
      change = change.plus(slope.times(box[j].minus(centre[j])));
    }
    Interval value =
        Double.isFinite(change.low())
            ? program.enclose(centre)[program.objective().index()]
            : Interval.EMPTY;
    return value.isEmpty() ? Double.NEGATIVE_INFINITY : value.plus(change).low();
  }

  /**
   * The smear scores for branching: for each variable, its share in the width of the gradients of
   * the objective and the rows.
   */
  double[] smears() {
    double[] smears = new double[box.length];
    for (Expression node :
        Stream.concat(Stream.of(program.objective()), undecided.stream().map(Row::expression))
            .toList()) {
      double[] own = new double[node.support().length];
      Arrays.setAll(
          own,
          k ->
              Math.min(MAX_WIDTH, over.gradient(node)[k].width())
                  * Math.min(MAX_WIDTH, box[node.support()[k]].width()));
      double sum = Arrays.stream(own).sum();
      for (int k = 0; k < own.length && sum > 0; k++) {
        smears[node.support()[k]] += own[k] / sum;
      }
    }
    return smears;
  }
}
