package dev.trestle.search.lp;

import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.LinearProgram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Finds finite bounds for the reals that lack them, by propagating the objective cutoff through the
 * rows. A safe bound on the objective needs them wherever a reduced cost is about zero, since
 * rounding leaves its sign unknown.
 */
final class ImpliedBounds {
  private static final int MAX_PASSES = 30;

  private final Columns columns;

  private ImpliedBounds(Columns columns) {
    this.columns = columns;
  }

  /** The cutoff leaves out the constant of the objective. */
  static void find(Columns columns, List<LpRow> rows, double cutoff) {
    ImpliedBounds bounds = new ImpliedBounds(columns);
    LinearForm<LinearProgram.Variable> cost = columns.program.objective();
    List<LpRow> all = new ArrayList<>();
    if (!cost.isConstant() && Double.isFinite(cutoff)) {
      all.add(
          new LpRow(
              LpRow.normal(cost.withConstant(Rounding.exactly(-cutoff)), Relation.LE),
              Literals.TRUE));
    }
    rows.stream().filter(row -> row.guard == Literals.TRUE && !row.isCut).forEach(all::add);
    boolean progressed = true;
    for (int pass = 0; progressed && pass < MAX_PASSES; pass++) {
      all.removeIf(row -> Arrays.stream(row.columns).noneMatch(bounds::lacksBound));
      progressed = false;
      for (LpRow row : all) {
        progressed |= bounds.propagate(row, 1, row.enclosure.high());
        progressed |= bounds.propagate(row, -1, -row.enclosure.low());
      }
      Collections.reverse(all);
    }
  }

  private boolean lacksBound(int j) {
    return columns.term(j) == Columns.REAL && !columns.atRoot(j).isFinite();
  }

  /** Uses {@code sign * sum <= limit}. Returns whether some real has got a first bound. */
  private boolean propagate(LpRow row, int sign, double limit) {
    Interval[] factors = new Interval[row.columns.length];
    double[] least = new double[factors.length];
    double room = limit;
    int unbounded = 0;
    for (int k = 0; k < least.length; k++) {
      // A coefficient too long for a double is within one unit in the last place.
      factors[k] = Interval.point(sign * row.coefficients[k]).widened(1);
      least[k] = factors[k].times(columns.atRoot(row.columns[k])).low();
      unbounded += Double.isFinite(least[k]) ? 0 : 1;
      room = Double.isFinite(least[k]) ? -Rounding.addDown(least[k], -room) : room;
    }
    columns.log.charge(least.length);
    boolean progressed = false;
    for (int k = 0; k < least.length && Double.isFinite(room); k++) {
      int j = row.columns[k];
      if (lacksBound(j) && unbounded == (Double.isFinite(least[k]) ? 0 : 1)) {
        double own = Double.isFinite(least[k]) ? -Rounding.addDown(-room, -least[k]) : room;
        Interval old = columns.atRoot(j);
        Interval now = old.intersect(Interval.atMost(own).divide(factors[k]));
        if (!now.isEmpty()
            && (Double.isFinite(now.low()) != Double.isFinite(old.low())
                || Double.isFinite(now.high()) != Double.isFinite(old.high()))) {
          columns.narrowReal(j, now);
          progressed = true;
        }
      }
    }
    return progressed;
  }
}
