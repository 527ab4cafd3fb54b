package dev.trestle.search.diving;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Quotient;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.exact.FractionVector;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.Range;
import dev.trestle.real.search.Witness;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The LP of a problem that is nothing but rows. It follows no search, and so is quick to load. It
 * has a column for each variable of the problem, and one row for both sides of a range.
 */
public final class LinearRelaxation {
  /**
   * An exact solve costs this much for each number, and one more for so many bits of its fractions.
   */
  private static final long EXACT_WORK = 10;

  private static final long BITS_PER_UNIT = 200;

  public final FloatSimplex simplex;

  private final Problem problem;
  private final Engine engine;
  private final Variables variables;
  private final Rows rows;
  private final int width;

  /** For each row of the LP, the problem's row that gives its upper end. */
  private final int[] sources;

  private final LinearProgram program = new LinearProgram();
  private final double[] costs;
  private final double constant;
  private @Nullable Certifier certifier;

  /** The problem must {@linkplain #suits suit} it. */
  public LinearRelaxation(Problem problem, Engine engine) {
    this.problem = problem;
    this.engine = engine;
    variables = problem.variables();
    rows = problem.rows();
    width = variables.size();
    sources = IntStream.range(0, rows.size()).filter(i -> !isOtherSide(i)).toArray();
    costs = new double[width];
    BitSet binaries = new BitSet();
    for (int j = 0; j < width; j++) {
      program.newVariable(variables.range(j), variables.isInteger(j));
      costs[j] = problem.cost(j);
      binaries.set(j, variables.isBoolean(j));
    }
    LinearForm<Unknown> objective = problem.objective();
    if (objective != null) {
      program.setObjective(objective.rename(unknown -> program.variable(unknown.index())));
    }
    constant = program.objective().constant().doubleValue();
    simplex = new FloatSimplex(matrix(), width, engine);
    simplex.setBinaries(binaries);
    load();
  }

  /** Whether a problem is nothing but rows that always hold, with numbers of ordinary sizes. */
  public static boolean suits(Problem problem) {
    Rows rows = problem.rows();
    Variables variables = problem.variables();
    return problem.clauses().size() + problem.globals().size() + problem.formulas().size() == 0
        && problem.nonlinearCost() == null
        && IntStream.range(0, rows.size())
            .allMatch(i -> rows.isPlain(i) && rows.relation(i) != Relation.LT)
        && IntStream.range(0, rows.entries())
            .allMatch(
                k ->
                    rows.exactCoefficient(k).isInteger()
                        && FloatSimplex.isOrdinary(rows.exactCoefficient(k)))
        && IntStream.range(0, variables.size())
            .allMatch(
                j ->
                    variables.tested(j) < 0
                        && variables.valuesWithHoles(j) == null
                        && Double.isFinite(problem.cost(j)));
  }

  /**
   * Whether a row is an inequality on the negated sum of the one before, as presolve writes a
   * range.
   */
  private boolean isOtherSide(int i) {
    boolean mirrors =
        i > 0
            && rows.length(i) == rows.length(i - 1)
            && rows.length(i) > 0
            && rows.coefficient(rows.start(i)) < 0
            && rows.relation(i) == Relation.LE
            && rows.relation(i - 1) == Relation.LE
            && rows.exactLimit(i).add(rows.exactLimit(i - 1)).signum() >= 0;
    for (int k = 0; mirrors && k < rows.length(i); k++) {
      int own = rows.start(i) + k;
      int other = rows.start(i - 1) + k;
      mirrors =
          rows.column(own) == rows.column(other)
              && rows.exactCoefficient(own).equals(rows.exactCoefficient(other).negate());
    }
    return mirrors;
  }

  private Range range(int row) {
    int i = sources[row];
    boolean hasOtherSide = (row + 1 < sources.length ? sources[row + 1] : rows.size()) > i + 1;
    return hasOtherSide
        ? new Range(rows.exactLimit(i + 1).negate(), rows.exactLimit(i))
        : Range.satisfying(rows.relation(i), rows.exactLimit(i));
  }

  private SparseMatrix matrix() {
    SparseMatrix matrix = new SparseMatrix(rows.entries());
    for (int i : sources) {
      for (int k = rows.start(i); k < rows.end(i); k++) {
        matrix.add(rows.column(k), rows.coefficient(k));
      }
      matrix.endLine();
    }
    return matrix;
  }

  /** Gives the simplex the costs and all the bounds of the problem. */
  public void load() {
    simplex.setCosts(costs);
    for (int j = 0; j < width; j++) {
      simplex.setBounds(j, variables.low(j), variables.high(j));
    }
    for (int row = 0; row < sources.length; row++) {
      Range range = range(row);
      Rational lower = range.lower();
      simplex.setBounds(
          width + row,
          lower == null ? Double.NEGATIVE_INFINITY : lower.doubleValue(),
          rows.limit(sources[row]));
    }
  }

  /** May stop early once the objective is past the cutoff. */
  public Ending solve(double cutoff, int maxSteps) {
    return simplex.solve(cutoff - constant, maxSteps);
  }

  /** The objective at the last optimum. */
  public double objective() {
    return simplex.trueObjective() + constant;
  }

  /**
   * After a solve, a bound on the objective that holds exactly, or minus infinity. It rests on the
   * duals and on the problem's own ranges, rounded outward, and not on the simplex's bounds.
   */
  public double safeBound() {
    Range[] ranges = ranges();
    for (int j = 0; j < ranges.length; j++) {
      Interval outward = ranges[j].enclosure();
      simplex.setSafeBounds(j, outward.low(), outward.high());
    }
    return Rounding.addDown(
        simplex.safeBound(), Interval.enclosing(program.objective().constant()).low());
  }

  /** Those of the variables, and then those of the rows' sums. */
  public Range[] ranges() {
    Range[] ranges = new Range[width + sources.length];
    Arrays.setAll(ranges, j -> j < width ? variables.range(j) : range(j - width));
    return ranges;
  }

  /** Proves what the last solve suggests. The simplex must be {@link #load loaded} afterwards. */
  public Certifier.Proof certify(Ending ending) {
    return certifier().certify(ranges(), ending);
  }

  /**
   * After an optimum within some {@link #ranges}, an exact solution that is about as good, or null.
   * The simplex must be {@link #load loaded} afterwards.
   */
  public @Nullable FoundSolution exactSolution(Range[] ranges) {
    FractionVector values = certifier().solution(ranges);
    return values == null ? null : solution(values, certifier().objectiveAt(values));
  }

  private Certifier certifier() {
    if (certifier == null) {
      List<LinearProgram.Row> sums =
          Arrays.stream(sources)
              .mapToObj(
                  i ->
                      new LinearProgram.Row(
                          rows.form(i, program::variable).withConstant(Rational.ZERO), Range.ALL))
              .toList();
      certifier = new Certifier(program, sums, simplex, engine.limits());
    }
    return certifier;
  }

  /** About how much work an exact solution, or a failure to find one, has taken. */
  public long workOf(@Nullable FoundSolution found) {
    int bits =
        found == null
            ? 0
            : Quotient.of(requireNonNull(found.score()).value().high()).bottom().bitLength();
    return EXACT_WORK * problem.size() + problem.size() * bits / BITS_PER_UNIT;
  }

  /** The values of a proof as a solution of the problem. */
  public FoundSolution solution(FractionVector point, Rational objective) {
    List<Witness.Value> values = new ArrayList<>(width);
    for (int j = 0; j < width; j++) {
      // Each value may have thousands of digits.
      engine.limits().check();
      values.add(Witness.Value.exactly(point.get(j)));
    }
    return new FoundSolution(
        values, true, problem.objective() == null ? Score.ANY : Score.exactly(objective));
  }
}
