package dev.trestle.real.mip;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The best solution so far, and what a better one must reach. Any thread may use it. */
final class Incumbent {
  private final LinearProgram program;
  private final Consumer<List<Rational>> reader;

  /** Any two objectives differ by a multiple of this, unless it is zero. */
  private final Rational step;

  private volatile @Nullable Rational best;
  private volatile double @Nullable [] point;
  private volatile double cutoff = Double.POSITIVE_INFINITY;

  /** Only solutions below the given objective are wanted. The reader is shown each. */
  Incumbent(LinearProgram program, @Nullable Rational toBeat, Consumer<List<Rational>> reader) {
    this.program = program;
    this.reader = reader;
    LinearForm<Variable> objective = program.objective();
    step =
        objective.isConstant()
            ? Rational.ONE
            : program.areWhole(objective)
                ? objective.coefficient(0).divide(objective.primitive().coefficient(0))
                : Rational.ZERO;
    if (toBeat != null) {
      improveTo(toBeat);
    }
  }

  @Nullable Rational best() {
    return best;
  }

  double @Nullable [] point() {
    return point;
  }

  /** No solution is wanted whose objective, without its constant, is above this. */
  double cutoff() {
    return cutoff;
  }

  boolean hasSteps() {
    return step.signum() > 0;
  }

  /** The least objective that a solution can have, given a bound that leaves out the constant. */
  Rational leastFrom(double bound) {
    Rational exact = Rounding.exactly(bound);
    Rational least =
        (hasSteps() ? exact.divide(step).ceiling().multiply(step) : exact)
            .add(program.objective().constant());
    return best != null && best.compareTo(least) < 0 ? best : least;
  }

  /** Whether a relaxation with this exact optimum may still hold something better. */
  boolean isWanted(Rational objective) {
    return best == null
        || (hasSteps()
            ? objective.subtract(program.objective().constant()).compareTo(wanted(best)) <= 0
            : objective.compareTo(best) < 0);
  }

  private Rational wanted(Rational toBeat) {
    Rational variablePart = toBeat.subtract(program.objective().constant());
    return hasSteps()
        ? variablePart.divide(step).ceiling().subtract(Rational.ONE).multiply(step)
        : variablePart;
  }

  private void improveTo(Rational objective) {
    best = objective;
    cutoff = Interval.enclosing(wanted(objective)).high();
  }

  /** Takes an exact solution, if it is better. */
  synchronized void offer(List<Rational> solution) {
    Rational objective = LinearProgram.evaluate(program.objective(), solution);
    if (isWanted(objective)) {
      improveTo(objective);
      point = solution.stream().mapToDouble(Rational::doubleValue).toArray();
      reader.accept(solution);
    }
  }
}
