package dev.trestle.real.exact;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Exact LP solving: checks the basis of the floating-point simplex in rational arithmetic, and so
 * proves an optimum, a bound or infeasibility. If the basis is not quite right, iterative
 * refinement magnifies the exact errors and hands them back to the simplex (Gleixner, Steffy and
 * Wolter, 2016).
 */
public final class Certifier {
  /** The most rounds of iterative refinement, after which nothing is proved. */
  private static final int MAX_REFINEMENTS = 12;

  /**
   * In refinement, a distance this many times the worst error is cut off there, to keep numbers
   * moderate.
   */
  private static final double FAR = 1e6;

  /** What was proved. */
  public sealed interface Proof {}

  /** An optimal solution, with the slacks after the variables. */
  public record Optimal(Rational objective, FractionVector values) implements Proof {}

  /** The proofs that come with no data. */
  public enum Plain implements Proof {
    INFEASIBLE,
    /** The objective has no lower bound, unless there is no solution at all. */
    RAY,

    /** No solution has an objective below the one that was said to be enough. */
    BOUNDED,

    NOTHING
  }

  private final FloatSimplex lp;
  private final Limits limits;
  private final IntegerLine[] byRow;
  private final IntegerLine[] byColumn;
  private final FractionVector costs;
  private final Rational offset;
  private boolean disturbed;

  // The reduced costs of the last proof, or the row that refutes, with its sign.
  private @Nullable FractionVector proof;
  private int proofSign;

  /** The simplex has the same rows, whose coefficients are whole. */
  public Certifier(LinearProgram program, List<Row> rows, FloatSimplex lp, Limits limits) {
    this.lp = lp;
    this.limits = limits;
    // Large models repeat their coefficients, and each takes 64 bytes.
    Map<Rational, BigInteger> shared = new HashMap<>();
    BigInteger ofSlack = BigInteger.ONE.negate();
    byRow = new IntegerLine[rows.size()];
    for (int i = 0; i < byRow.length; i++) {
      LinearForm<Variable> sum = rows.get(i).sum();
      int slack = program.size() + i;
      IntegerLine line = new IntegerLine(new int[sum.size() + 1], new BigInteger[sum.size() + 1]);
      Arrays.setAll(line.index, k -> k < sum.size() ? sum.variable(k).index() : slack);
      Arrays.setAll(
          line.value,
          k ->
              k < sum.size()
                  ? shared.computeIfAbsent(sum.coefficient(k), Rational::numerator)
                  : ofSlack);
      byRow[i] = line;
    }
    byColumn = IntegerLine.transpose(byRow, program.size() + rows.size());
    Rational[] dense = zeros();
    program
        .objective()
        .addends()
        .forEach(addend -> dense[addend.variable().index()] = addend.coefficient());
    costs = FractionVector.of(dense);
    offset = program.objective().constant();
  }

  private Rational[] zeros() {
    Rational[] zeros = new Rational[byColumn.length];
    Arrays.fill(zeros, Rational.ZERO);
    return zeros;
  }

  private FractionVector unit(int j, int sign) {
    Rational[] vector = zeros();
    vector[j] = Rational.of(sign);
    return FractionVector.of(vector);
  }

  /**
   * After an optimum or a refutation: 1 if it rests on the lower bound of a column, -1 if on the
   * upper, else 0.
   */
  public int boundUsed(int j) {
    return proofSign * requireNonNull(proof).numerators[j].signum();
  }

  /** After an optimum or a bound, the reduced costs of the columns and the slacks. */
  public FractionVector reducedCosts() {
    return requireNonNull(proof);
  }

  /**
   * Factors the present basis, and gives what completes the values of the columns outside it. Null
   * if the basis is singular.
   */
  public @Nullable UnaryOperator<FractionVector> basicSolutions() {
    ExactBasis basis = new ExactBasis(byRow, byColumn, lp, limits);
    return basis.isRegular() ? given -> basis.values(given).overOneDenominator() : null;
  }

  /** Whether the last call has left other costs and bounds in the simplex. */
  public boolean hasDisturbed() {
    return disturbed;
  }

  /** Starts from how the simplex has just ended on these bounds of the variables and the slacks. */
  public Proof certify(Range[] bounds, Ending suggested) {
    return certify(bounds, suggested, null);
  }

  /** The same, but it stops at exact duals that bound the objective by enough. */
  public Proof certify(Range[] bounds, Ending suggested, @Nullable Rational enough) {
    disturbed = false;
    Ending ending = suggested;
    for (int round = 0; round < MAX_REFINEMENTS; round++) {
      ExactBasis basis = new ExactBasis(byRow, byColumn, lp, limits);
      if (!basis.isRegular()) {
        break;
      }
      if (ending == Ending.INFEASIBLE && refutes(basis, lp.culprit(ending), bounds)) {
        return Plain.INFEASIBLE;
      }
      FractionVector resting = resting(bounds);
      // The values come first unless the duals may be enough, since they make those quicker.
      FractionVector values =
          enough == null && ending != Ending.UNBOUNDED ? basis.values(resting) : null;
      FractionVector reduced = basis.reducedCosts(costs);
      if (ending == Ending.UNBOUNDED && isRay(basis, lp.culprit(ending), reduced, bounds)) {
        return Plain.RAY;
      }
      Rational least = enough == null ? null : least(reduced, bounds, 1);
      if (least != null && least.add(offset).compareTo(requireNonNull(enough)) >= 0) {
        proof = reduced;
        proofSign = 1;
        return Plain.BOUNDED;
      }
      values = values == null ? basis.values(resting) : values;
      if (!magnifyErrors(values, reduced, bounds)) {
        proof = reduced;
        proofSign = 1;
        return new Optimal(objectiveAt(values), values);
      }
      ending = lp.solve(Double.POSITIVE_INFINITY);
    }
    return Plain.NOTHING;
  }

  /**
   * After an optimum, the exact values of the variables and the slacks at a solution, or null. It
   * does not prove them optimal, which saves half of the work.
   */
  public @Nullable FractionVector solution(Range[] bounds) {
    disturbed = false;
    for (int round = 0; round < MAX_REFINEMENTS; round++) {
      ExactBasis basis = new ExactBasis(byRow, byColumn, lp, limits);
      if (!basis.isRegular()) {
        break;
      }
      FractionVector values = basis.values(resting(bounds));
      if (!magnifyErrors(values, null, bounds)) {
        return values;
      }
      if (lp.solve(Double.POSITIVE_INFINITY) != Ending.OPTIMAL) {
        break;
      }
    }
    return null;
  }

  /** The objective at some values of the variables and the slacks. */
  public Rational objectiveAt(FractionVector values) {
    return values.dot(costs).add(offset);
  }

  /** The values of the columns outside the basis, and zero for the others. */
  private FractionVector resting(Range[] bounds) {
    Rational[] resting = zeros();
    for (int j = 0; j < resting.length; j++) {
      Rational end = lp.basisStatus(j) == 0 ? Rational.ZERO : bounds[j].end(lp.basisStatus(j));
      resting[j] = end == null ? bounds[j].simplest() : end;
    }
    return FractionVector.of(resting);
  }

  /** Whether the row of a basic column is an equation that the bounds contradict (Farkas). */
  private boolean refutes(ExactBasis basis, int culprit, Range[] bounds) {
    FractionVector row = basis.reducedCosts(unit(culprit, 1));
    row.numerators[culprit] = row.numerators[culprit].subtract(row.denominators[culprit]);
    proof = row;
    proofSign = exceedsZero(row, bounds, 1) ? 1 : -1;
    return exceedsZero(row, bounds, proofSign);
  }

  private boolean exceedsZero(FractionVector row, Range[] bounds, int sign) {
    Rational least = least(row, bounds, sign);
    return least != null && least.signum() == sign;
  }

  /**
   * The least value of a sum within bounds, or for a negative sign the greatest. Null if it has
   * none.
   */
  private @Nullable Rational least(FractionVector row, Range[] bounds, int sign) {
    Rational[] worst = zeros();
    for (int j = 0; j < worst.length; j++) {
      Rational end =
          row.numerators[j].signum() == 0
              ? Rational.ZERO
              : bounds[j].end(-sign * row.numerators[j].signum());
      if (end == null) {
        return null;
      }
      worst[j] = end;
    }
    return row.dot(FractionVector.of(worst));
  }

  private boolean isRay(ExactBasis basis, int runaway, FractionVector reduced, Range[] bounds) {
    int direction = -reduced.numerators[runaway].signum();
    BigInteger[] ray = basis.values(unit(runaway, direction)).numerators;
    return direction != 0
        && IntStream.range(0, ray.length)
            .allMatch(j -> ray[j].signum() == 0 || bounds[j].end(ray[j].signum()) == null);
  }

  /**
   * Gives the simplex the problem of correcting the solution. Returns false if it needs no
   * correction. Without reduced costs only the bounds are corrected, and the costs stay.
   */
  private boolean magnifyErrors(
      FractionVector values, @Nullable FractionVector reduced, Range[] bounds) {
    double[] below = new double[bounds.length];
    double[] above = new double[bounds.length];
    double[] rates = new double[bounds.length];
    double primalError = 0;
    double dualError = 0;
    for (int j = 0; j < bounds.length; j++) {
      Rational lower = bounds[j].lower();
      Rational upper = bounds[j].upper();
      below[j] = lower == null ? Double.NEGATIVE_INFINITY : values.distanceTo(j, lower);
      above[j] = upper == null ? Double.POSITIVE_INFINITY : values.distanceTo(j, upper);
      rates[j] = reduced == null ? 0 : -reduced.distanceTo(j, Rational.ZERO);
      primalError = Math.max(primalError, Math.max(below[j], -above[j]) / lp.unit(j));
      if (rates[j] > 0 ? below[j] < 0 : above[j] > 0) {
        dualError = Math.max(dualError, Math.abs(rates[j]) * lp.unit(j));
      }
    }
    if (primalError == 0 && dualError == 0) {
      return false;
    }
    disturbed = true;
    for (int j = 0; j < bounds.length; j++) {
      // The distances are rough, so those to two bounds that are close together may cross.
      double low = magnified(below[j], primalError, j);
      lp.setBounds(j, low, Math.max(low, magnified(above[j], primalError, j)));
      double cap = FAR / lp.unit(j);
      rates[j] = dualError == 0 ? rates[j] : Math.max(-cap, Math.min(cap, rates[j] / dualError));
    }
    if (reduced != null) {
      lp.setCosts(rates);
    }
    return true;
  }

  private double magnified(double distance, double error, int j) {
    if (error == 0 || error > 1 || Double.isInfinite(distance)) {
      return distance;
    }
    return Math.copySign(
        Math.min(Math.abs(distance) / error, Math.max(Math.abs(distance), FAR * lp.unit(j))),
        distance);
  }
}
