package dev.trestle.search.lp;

import static dev.trestle.fd.learning.Inequality.opposite;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The objective of the LP relaxation, and the cutoff that the best solution puts on it. It is
 * either a form over reals, or the sum that an integer objective equals. Values here leave out its
 * {@link #constant}.
 */
public final class LpObjective {
  private final Rational constant;

  /** The view that is the negation of an integer objective, or {@link Lp#NO_VIEW}. */
  final int cutoffView;

  final @Nullable Cutoff realCutoff;

  /** Any two real objectives differ by a multiple of this, unless it is zero. */
  final Rational step;

  // The cutoff, and the best objective that it was computed for.
  private double cutoff = Double.POSITIVE_INFINITY;
  private @Nullable Rational cutoffFor;

  private final Columns columns;
  private final EventLog log;
  private final DoubleConsumer onFirstCutoff;

  /** Gives an integer objective to the columns, which have a real one already. */
  LpObjective(
      Columns columns,
      @Nullable ObjectiveSum goal,
      @Nullable RealConstraints reals,
      DoubleConsumer onFirstCutoff) {
    this.columns = columns;
    this.onFirstCutoff = onFirstCutoff;
    log = columns.log;
    realCutoff = reals != null && reals.hasRealObjective() ? reals.cutoff() : null;
    cutoffView = realCutoff != null || goal == null ? Lp.NO_VIEW : opposite(goal.view);
    if (goal != null && realCutoff == null) {
      LinearForm.Builder<Variable> sum =
          new LinearForm.Builder<Variable>().add(Rational.of(goal.constant));
      for (int i = 0; i < goal.terms.length; i++) {
        sum.add(columns.form(goal.terms[i]), Rational.of(goal.weights[i]));
      }
      columns.program.setObjective(sum.build());
    }
    LinearForm<Variable> cost = columns.program.objective();
    constant = cost.constant();
    step =
        cost.isConstant() || !columns.program.areWhole(cost)
            ? Rational.ZERO
            : cost.coefficient(0).divide(cost.primitive().coefficient(0));
  }

  /** No solution is wanted anywhere whose objective, without its constant, is above this. */
  @SuppressWarnings("ReferenceEquality")
  public double cutoff() {
    if (cutoffView >= 0) {
      return withoutConstant(-log.rootLeast(cutoffView));
    }
    Rational best = realCutoff == null ? null : realCutoff.best();
    if (best != null && best != cutoffFor) {
      Rational limit = best.subtract(constant);
      if (step.signum() > 0) {
        Rational steps = limit.divide(step);
        limit =
            (requireNonNull(realCutoff).excludes(best)
                    ? steps.ceiling().subtract(Rational.ONE)
                    : steps.floor())
                .multiply(step);
      }
      cutoff = Interval.enclosing(limit).high();
      if (cutoffFor == null) {
        onFirstCutoff.accept(cutoff);
      }
      cutoffFor = best;
    }
    return cutoff;
  }

  /** The same at the present node, where an integer objective may have a lower ceiling. */
  public double localCutoff() {
    return cutoffView >= 0 ? withoutConstant(-log.bound(cutoffView)) : cutoff();
  }

  private double withoutConstant(long value) {
    return Interval.enclosing(Rational.of(value).subtract(constant)).high();
  }

  /** Encloses the constant term of the objective. */
  public Interval constant() {
    return Interval.enclosing(constant);
  }

  /** The least objective that propagation alone allows, without the constant. */
  public double trivialBound() {
    return (cutoffView >= 0
            ? (double) log.bound(opposite(cutoffView))
            : columns.atRoot(columns.program.objective()).low())
        - constant.doubleValue();
  }

  /** Takes a safe bound of the root, without the constant. Returns false on a conflict. */
  boolean raise(double bound) {
    Rational least = Rounding.exactly(bound).add(constant);
    if (realCutoff != null) {
      realCutoff.raiseBound(least);
    }
    return cutoffView < 0
        || log.raise(opposite(cutoffView), Endpoint.of(least.ceiling()).saturated());
  }
}
