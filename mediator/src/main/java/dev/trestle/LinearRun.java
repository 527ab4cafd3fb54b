package dev.trestle;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.LinearForm;
import dev.trestle.mediator.expr.Exprs;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.search.LinearReading;
import dev.trestle.mediator.search.Optimum;
import dev.trestle.number.Rational;
import dev.trestle.real.mip.Conclusion;
import dev.trestle.real.mip.MixedSolver;
import dev.trestle.real.mip.Request;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.search.Witness;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives a problem that is wholly linear to branch and cut, which has no use for the mediator. */
final class LinearRun {
  private final LinearProgram program;
  private final Engine engine;
  private final Consumer<List<Witness.Value>> reader;
  private final Rational sign;
  private @Nullable Rational best;
  private @Nullable Rational bound;

  private final List<String> names;

  private LinearRun(
      LinearProgram program,
      List<String> names,
      Engine engine,
      boolean maximize,
      Consumer<List<Witness.Value>> reader) {
    this.program = program;
    this.names = names;
    this.engine = engine;
    this.reader = reader;
    this.sign = Rational.of(maximize ? -1 : 1);
  }

  /**
   * Returns null if the problem is better left to the other solvers: it is not linear, or it has
   * its own search, or it has neither reals nor an objective.
   */
  static @Nullable LinearRun of(
      Problem problem,
      Engine engine,
      @Nullable Operand objective,
      boolean maximize,
      Consumer<List<Witness.Value>> reader) {
    if (!problem.projection || problem.prescribesSearch() || !problem.representations.isEmpty()) {
      return null;
    }
    LinearReading reading = new LinearReading(problem.unknowns);
    for (Problem.Statement statement : problem.statements) {
      engine.limits().check();
      if (!(statement instanceof Problem.Numeric numeric && reading.require(numeric.formula()))) {
        return null;
      }
    }
    boolean suits =
        objective == null
            ? reading.mentionsReals()
            : reading.minimize(
                maximize ? Exprs.negate(Sort.REAL, objective.node()) : objective.node());
    return suits ? new LinearRun(reading.program(), problem.names, engine, maximize, reader) : null;
  }

  /** Returns null if floating point could not cope. The reader may have seen solutions even so. */
  @Nullable Optimum run() {
    try {
      Conclusion conclusion =
          MixedSolver.solve(program, Request.of(engine, this::found, this::bounded, names::get));
      if (conclusion == Conclusion.UNBOUNDED) {
        return confirmUnbounded();
      }
      return conclusion == Conclusion.OPEN
          ? null
          : new Optimum(best == null ? Optimum.Kind.INFEASIBLE : Optimum.Kind.OPTIMAL, null, best);
    } catch (LimitReached limit) {
      return new Optimum(Optimum.Kind.INTERRUPTED, null, bound);
    }
  }

  private @Nullable Optimum confirmUnbounded() {
    LinearProgram aimless = program.copy();
    aimless.setObjective(LinearForm.constant(Rational.ZERO));
    if (best == null
        && MixedSolver.solve(aimless, Request.of(engine, this::found, unused -> {}, names::get))
            != Conclusion.COMPLETE) {
      return null;
    }
    return new Optimum(best == null ? Optimum.Kind.INFEASIBLE : Optimum.Kind.UNBOUNDED, null, null);
  }

  private void found(List<Rational> solution) {
    best = LinearProgram.evaluate(program.objective(), solution).multiply(sign);
    engine.statistics().reportBest(best);
    reader.accept(solution.stream().map(Witness.Value::exactly).toList());
  }

  private void bounded(Rational least) {
    if (bound == null || least.compareTo(bound.multiply(sign)) > 0) {
      bound = least.multiply(sign);
      engine.statistics().reportBound(bound);
    }
  }
}
