package dev.trestle.real.sensitivity;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A {@link SlackForm} solved for its basic columns, in fractions. It is far slower than lifting
 * from floating-point factors, but takes numbers of any size and any condition.
 */
final class RationalTableau {
  private record Place(int index) implements Indexed {}

  private final int size;
  private final Limits limits;

  /** Each basic column in terms of the others. */
  private final Map<Integer, LinearForm<Place>> rows = new TreeMap<>();

  private LinearForm<Place> objective;

  /** The basis has as many of the wanted columns and slacks as are independent. */
  RationalTableau(SlackForm form, BitSet wanted, Limits limits) {
    this.limits = limits;
    size = form.size();
    int width = form.program.size();
    for (int i = 0; i < form.rows.size(); i++) {
      rows.put(width + i, form.rows.get(i).sum().rename(column -> new Place(column.index())));
    }
    objective = form.program.objective().rename(column -> new Place(column.index()));
    for (int j : wanted.get(0, width).stream().toArray()) {
      rows.keySet().stream()
          .filter(basic -> !wanted.get(basic) && rate(basic, j).signum() != 0)
          .findFirst()
          .ifPresent(basic -> pivot(basic, j));
    }
  }

  private Rational rate(int basic, int j) {
    LinearForm<Place> row = rows.get(basic);
    return row == null ? Rational.ZERO : row.coefficientOf(new Place(j));
  }

  private void pivot(int leaving, int entering) {
    Place column = new Place(entering);
    // This is zero, and has the coefficient -1 for the entering column.
    LinearForm<Place> zero =
        LinearForm.of(new Place(leaving))
            .minus(requireNonNull(rows.get(leaving)))
            .times(Rational.ONE.divide(rate(leaving, entering)));
    rows.remove(leaving);
    rows.put(entering, LinearForm.of(column));
    rows.replaceAll((basic, row) -> without(column, row, zero));
    objective = without(column, objective, zero);
  }

  private LinearForm<Place> without(Place column, LinearForm<Place> row, LinearForm<Place> zero) {
    limits.check();
    Rational factor = row.coefficientOf(column);
    return factor.signum() == 0 ? row : row.plus(zero, factor);
  }

  /**
   * Pivots until the reduced costs prove that zero is optimal in a cone, and returns false if it is
   * not. Every step is degenerate, so it follows Bland's rule.
   */
  boolean minimize(Range[] cone) {
    while (true) {
      LinearForm.Addend<Place> entering =
          objective.addends().stream()
              .filter(term -> !blocks(cone[term.variable().index], -term.coefficient().signum()))
              .findFirst()
              .orElse(null);
      if (entering == null) {
        return true;
      }
      int j = entering.variable().index;
      int way = -entering.coefficient().signum();
      Integer leaving =
          rows.keySet().stream()
              .filter(basic -> blocks(cone[basic], way * rate(basic, j).signum()))
              .findFirst()
              .orElse(null);
      if (leaving == null) {
        return false;
      }
      pivot(leaving, j);
    }
  }

  private static boolean blocks(Range cone, int direction) {
    return direction != 0 && cone.end(direction) != null;
  }

  BitSet basic() {
    BitSet basic = new BitSet(size);
    rows.keySet().forEach(basic::set);
    return basic;
  }

  List<Rational> reducedCosts() {
    List<Rational> costs = new ArrayList<>(Collections.nCopies(size, Rational.ZERO));
    objective.addends().forEach(term -> costs.set(term.variable().index, term.coefficient()));
    return costs;
  }

  /** Completes the values of the columns outside the basis. */
  Rational[] values(Rational[] given) {
    Rational[] all = given.clone();
    rows.forEach((basic, row) -> all[basic] = row.valueAt(column -> given[column.index]));
    return all;
  }
}
