package dev.trestle.real.program;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Changes the basis of the unbounded integers, so that the directions in which the rows bound them
 * become variables (Bromberger, 2018). Branching on those ends, even in a region that is unbounded
 * and has no integer point.
 *
 * <p>It is Euclid's algorithm on the columns of each row that has two bounds. A step replaces x by
 * {@code t - q y} for a new integer t, which loses and gains no integer point.
 */
final class LatticeBasis {
  /** With more unbounded integers than this, the basis is left as it is. */
  private static final int MAX_UNBOUNDED = 40;

  private static final int MAX_STEPS = 400;

  /** A longer objective mostly bounds each of its variables anyway. */
  private static final int MAX_OBJECTIVE = 8;

  private final Presolve presolve;
  private final LinearProgram program;

  /** The integers that no bounds and no row so far confine. */
  private final BitSet unbounded = new BitSet();

  private int steps;

  LatticeBasis(Presolve presolve) {
    this.presolve = presolve;
    program = presolve.program;
    for (int j = 0; j < program.size(); j++) {
      unbounded.set(j, !presolve.isDefined(j) && !program.bounds(j).isFinite());
    }
  }

  /** Returns whether anything changed. */
  boolean change() {
    if (unbounded.cardinality() > MAX_UNBOUNDED) {
      return false;
    }
    for (int i = 0; i < program.rows().size(); i++) {
      int row = i;
      if (program.rows().get(row).range().isFinite()) {
        confine(() -> program.rows().get(row).sum());
      }
    }
    // The relaxation bounds the objective on one side, and any solution on the other.
    if (program.objective().size() <= MAX_OBJECTIVE) {
      confine(program::objective);
    }
    return steps > 0;
  }

  private void confine(Supplier<LinearForm<Variable>> sum) {
    List<LinearForm.Addend<Variable>> open = unboundedIn(sum.get());
    if (open.stream()
        .map(addend -> addend.variable().index())
        .allMatch(j -> program.isWhole(j) && presolve.isFree(j))) {
      for (; open.size() > 1 && steps < MAX_STEPS; open = unboundedIn(sum.get())) {
        reduceBy(open);
      }
      open.forEach(addend -> unbounded.clear(addend.variable().index()));
    }
  }

  /** The least coefficient comes first. */
  private List<LinearForm.Addend<Variable>> unboundedIn(LinearForm<Variable> sum) {
    return sum.addends().stream()
        .filter(addend -> unbounded.get(addend.variable().index()))
        .sorted(Comparator.comparing(addend -> addend.coefficient().abs()))
        .toList();
  }

  /** Leaves each coefficient its remainder by the first. */
  private void reduceBy(List<LinearForm.Addend<Variable>> open) {
    steps++;
    Variable old = open.get(0).variable();
    Variable fresh = program.newVariable(Range.ALL, true);
    LinearForm.Builder<Variable> builder =
        new LinearForm.Builder<Variable>().add(fresh, Rational.ONE);
    for (LinearForm.Addend<Variable> other : open.subList(1, open.size())) {
      Rational quotient = other.coefficient().divide(open.get(0).coefficient());
      builder.add(other.variable(), quotient.add(Rational.of(1, 2)).floor().negate());
    }
    LinearForm<Variable> value = builder.build();
    presolve.define(old.index(), value);
    unbounded.clear(old.index());
    unbounded.set(fresh.index());
    program.rows().add(new Row(value, program.bounds(old.index())));
    LinearForm<Variable> change = value.minus(LinearForm.of(old));
    UnaryOperator<LinearForm<Variable>> replace =
        sum ->
            sum.coefficientOf(old).signum() == 0 ? sum : sum.plus(change, sum.coefficientOf(old));
    program.rows().replaceAll(row -> new Row(replace.apply(row.sum()), row.range()));
    program.setObjective(replace.apply(program.objective()));
  }
}
