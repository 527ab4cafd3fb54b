package dev.trestle.search.diving;

import dev.trestle.kernel.Engine;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.number.Rational;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.program.Range;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.local.BoundPropagation;
import dev.trestle.search.problem.Variables;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The LP of the dives. The bounds of its integers can be changed, and its work is counted. */
final class ProblemLp {

  /** Work is counted, and limits are looked at, after so many pivots. */
  private static final int PIVOTS_PER_TURN = 500;

  /**
   * For each number of the problem, the most that the last pivots before an exact solve may take.
   */
  private static final long POLISHING_WORK = 200;

  final int[] integers;

  /** The values of the variables after the last solve that ended at an optimum. */
  final double[] point;

  private final HeuristicContext context;
  private final FloatIncumbent.Host host;
  private final LinearRelaxation relaxation;
  private final FloatSimplex simplex;
  private long charged;

  /** The problem must {@linkplain LinearRelaxation#suits suit} it. */
  ProblemLp(HeuristicContext context, FloatIncumbent.Host host, Engine engine) {
    this.host = host;
    this.context = context;
    Variables variables = context.problem().variables();
    integers = IntStream.range(0, variables.size()).filter(variables::isInteger).toArray();
    point = new double[variables.size()];
    relaxation = new LinearRelaxation(context.problem(), engine);
    simplex = relaxation.simplex;
    simplex.setPerturbed(true);
    context.charge(3 * context.problem().size());
  }

  /** Gives the integers the bounds that propagation has. */
  void follow(BoundPropagation bounds) {
    for (int j : integers) {
      simplex.setBounds(j, bounds.low(j), bounds.high(j));
    }
    context.charge(bounds.takeWork() + integers.length / 8);
  }

  /** Fixes each integer at the whole number nearest to its value. */
  void fix(double[] values) {
    for (int j : integers) {
      simplex.setBounds(j, Math.rint(values[j]), Math.rint(values[j]));
    }
  }

  /** Solves until the objective is past a cutoff, or the context's work has reached an end. */
  Ending solve(double cutoff, long end) {
    Ending ending;
    do {
      ending = relaxation.solve(cutoff, PIVOTS_PER_TURN);
      long units = simplex.work() / FloatSimplex.STEPS_PER_UNIT;
      host.count(units - charged);
      context.charge(1 + point.length / FloatSimplex.STEPS_PER_UNIT);
      charged = units;
    } while (ending == Ending.UNFINISHED && context.work() < end);
    if (ending == Ending.OPTIMAL) {
      simplex.readValues(point);
    }
    return ending;
  }

  /** After a solve, a bound on the objective that holds exactly, or minus infinity. */
  double safeBound() {
    return relaxation.safeBound();
  }

  /** The objective at the last optimum. */
  double objective() {
    return relaxation.objective();
  }

  int[] basis() {
    return simplex.basis();
  }

  void restore(int[] basis) {
    simplex.setBasis(basis);
  }

  /**
   * Fixes each integer at the whole number nearest to its value, and solves for the reals exactly.
   * Returns null if that fails. The integers have their first bounds afterwards.
   */
  @Nullable FoundSolution exactSolution(double[] approximate) {
    Range[] bounds = relaxation.ranges();
    for (int j : integers) {
      Rational value = Rational.of(Math.round(approximate[j]));
      if (!bounds[j].contains(value)) {
        return null;
      }
      bounds[j] = Range.point(value);
    }
    fix(approximate);
    simplex.setPerturbed(false);
    simplex.refresh();
    Ending ending =
        solve(Double.POSITIVE_INFINITY, context.work() + POLISHING_WORK * context.problem().size());
    FoundSolution found = ending == Ending.OPTIMAL ? relaxation.exactSolution(bounds) : null;
    relaxation.load();
    simplex.setPerturbed(true);
    context.charge(relaxation.workOf(found));
    return found;
  }
}
