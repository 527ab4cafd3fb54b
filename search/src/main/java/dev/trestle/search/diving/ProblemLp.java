package dev.trestle.search.diving;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.Range;
import dev.trestle.real.search.Witness;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.local.BoundPropagation;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The LP relaxation of a linear problem. The bounds of its integers can be changed. */
final class ProblemLp {

  /** Work is counted, and limits are looked at, after so many pivots. */
  private static final int PIVOTS_PER_TURN = 500;

  /**
   * For each number of the problem, the most that the last pivots before an exact solve may take.
   */
  private static final long POLISHING_WORK = 200;

  /**
   * An exact solve costs this much for each number, and one more for so many bits of its fractions.
   */
  private static final long EXACT_WORK = 10;

  private static final long BITS_PER_UNIT = 200;

  final int[] integers;

  /** The values of the variables after the last solve that ended at an optimum. */
  final double[] point;

  private final HeuristicContext context;
  private final FloatIncumbent.Host host;
  private final Engine engine;
  private final Variables variables;
  private final LinearProgram program = new LinearProgram();
  private final FloatSimplex simplex;
  private final double[] costs;
  private final double constant;
  private @Nullable Certifier certifier;
  private long charged;

  /** The problem must {@linkplain #suits suit} it. */
  ProblemLp(HeuristicContext context, FloatIncumbent.Host host, Engine engine) {
    this.host = host;
    this.context = context;
    this.engine = engine;
    Problem problem = context.problem();
    variables = problem.variables();
    integers = IntStream.range(0, variables.size()).filter(variables::isInteger).toArray();
    point = new double[variables.size()];
    costs = new double[point.length];
    BitSet binaries = new BitSet();
    for (int j = 0; j < point.length; j++) {
      program.newVariable(variables.range(j), variables.isInteger(j));
      costs[j] = problem.cost(j);
      binaries.set(j, variables.isBoolean(j));
    }
    LinearForm<Unknown> objective = problem.objective();
    if (objective != null) {
      program.setObjective(objective.rename(unknown -> program.variable(unknown.index())));
    }
    constant = program.objective().constant().doubleValue();
    SparseMatrix matrix = new SparseMatrix(problem.rows().entries());
    for (int i = 0; i < problem.rows().size(); i++) {
      addRow(problem.rows(), i, matrix);
    }
    simplex = new FloatSimplex(matrix, point.length, engine);
    simplex.setBinaries(binaries);
    load();
    context.charge(3 * problem.size());
  }

  /** Whether a problem is nothing but rows that always hold, with numbers of ordinary sizes. */
  static boolean suits(Problem problem) {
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

  private void addRow(Rows source, int i, SparseMatrix matrix) {
    for (int k = source.start(i); k < source.end(i); k++) {
      matrix.add(source.column(k), source.coefficient(k));
    }
    matrix.endLine();
  }

  /** Gives the simplex the costs and all the bounds of the problem. */
  private void load() {
    simplex.setCosts(costs);
    for (int j = 0; j < point.length; j++) {
      simplex.setBounds(j, variables.low(j), variables.high(j));
    }
    Rows source = context.problem().rows();
    for (int i = 0; i < source.size(); i++) {
      double limit = source.limit(i);
      boolean isEquation = source.relation(i) == Relation.EQ;
      simplex.setBounds(point.length + i, isEquation ? limit : Double.NEGATIVE_INFINITY, limit);
    }
    simplex.setPerturbed(true);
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
      ending = simplex.solve(cutoff - constant, PIVOTS_PER_TURN);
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

  /**
   * After a solve, a bound on the objective that holds exactly, or minus infinity. It rests on the
   * duals and on the problem's own ranges, rounded outward, and not on what propagation has found.
   */
  double safeBound() {
    Range[] ranges = ranges();
    for (int j = 0; j < ranges.length; j++) {
      Interval outward = ranges[j].enclosure();
      simplex.setSafeBounds(j, outward.low(), outward.high());
    }
    return Rounding.addDown(
        simplex.safeBound(), Interval.enclosing(program.objective().constant()).low());
  }

  /** Those of the variables, and then those of the rows' sums. */
  private Range[] ranges() {
    Rows source = context.problem().rows();
    Range[] ranges = new Range[point.length + source.size()];
    Arrays.setAll(
        ranges,
        j ->
            j < point.length
                ? variables.range(j)
                : Range.satisfying(
                    source.relation(j - point.length), source.exactLimit(j - point.length)));
    return ranges;
  }

  /** The objective at the last optimum. */
  double objective() {
    return simplex.trueObjective() + constant;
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
    Range[] bounds = ranges();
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
    long size = context.problem().size();
    Ending ending = solve(Double.POSITIVE_INFINITY, context.work() + POLISHING_WORK * size);
    Certifier.Proof proof =
        ending == Ending.OPTIMAL ? certifier().certify(bounds, ending) : Certifier.Plain.NOTHING;
    load();
    context.charge(EXACT_WORK * size);
    if (!(proof instanceof Certifier.Optimal optimal)) {
      return null;
    }
    context.charge(size * optimal.objective().denominator().bitLength() / BITS_PER_UNIT);
    List<Witness.Value> values = new ArrayList<>(point.length);
    for (int j = 0; j < point.length; j++) {
      engine.limits().check();
      values.add(Witness.Value.exactly(optimal.values().get(j)));
    }
    return new FoundSolution(values, true, Score.exactly(optimal.objective()));
  }

  private Certifier certifier() {
    if (certifier == null) {
      Rows source = context.problem().rows();
      List<LinearProgram.Row> rows =
          IntStream.range(0, source.size())
              .mapToObj(
                  i ->
                      new LinearProgram.Row(
                          source.form(i, program::variable).withConstant(Rational.ZERO), Range.ALL))
              .toList();
      certifier = new Certifier(program, rows, simplex, engine.limits());
    }
    return certifier;
  }
}
