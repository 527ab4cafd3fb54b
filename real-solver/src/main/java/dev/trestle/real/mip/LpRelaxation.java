package dev.trestle.real.mip;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.Ending;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.Range;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The programme with its cuts and without its integrality, in floating point and exactly. */
final class LpRelaxation {
  static final double INTEGRAL = 1e-6;

  final List<Row> rows;
  final SparseMatrix matrix;
  final FloatSimplex lp;

  private final LinearProgram program;
  private final LocalDomain domain;
  private final Limits limits;
  private final double[] costs;

  /** The bounds of the variables in the programme and of the slacks, rounded to the nearest. */
  private final double[] given;

  private @Nullable Certifier certifier;
  private Ending ending = Ending.UNFINISHED;

  LpRelaxation(LinearProgram program, List<Row> rows, LocalDomain domain, Engine engine) {
    this.program = program;
    this.rows = rows;
    this.domain = domain;
    limits = engine.limits();
    matrix = matrix(rows);
    lp = new FloatSimplex(matrix, program.size(), engine);
    costs = new double[program.size()];
    program
        .objective()
        .addends()
        .forEach(addend -> costs[addend.variable().index()] = addend.coefficient().doubleValue());
    given = new double[2 * (program.size() + rows.size())];
    for (int slot = 0; slot < given.length; slot++) {
      Rational end = rangeOf(slot / 2).end(slot % 2);
      given[slot] =
          end != null
              ? end.doubleValue()
              : slot % 2 == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    reload();
  }

  static SparseMatrix matrix(List<Row> rows) {
    SparseMatrix matrix = new SparseMatrix();
    for (Row row : rows) {
      for (int k = 0; k < row.sum().size(); k++) {
        matrix.add(row.sum().variable(k).index(), row.sum().coefficient(k).doubleValue());
      }
      matrix.endLine();
    }
    return matrix;
  }

  private Range rangeOf(int j) {
    return j < program.size() ? program.bounds(j) : rows.get(j - program.size()).range();
  }

  /** Gives the simplex its costs and all its bounds. */
  void reload() {
    lp.setCosts(costs);
    for (int j = 0; j < given.length / 2; j++) {
      lp.setBounds(j, given[2 * j], given[2 * j + 1]);
      lp.setSafeBounds(j, Math.nextDown(given[2 * j]), Math.nextUp(given[2 * j + 1]));
    }
    loadBox();
    if (program.hasIntegers()) {
      lp.perturbCosts();
    }
  }

  /** The implied bounds of reals would only make the simplex degenerate. */
  private void loadBox() {
    for (int j = 0; j < costs.length; j++) {
      if (domain.whole[j]) {
        lp.setBounds(j, domain.lower[j], domain.upper[j]);
      } else {
        lp.setSafeBounds(j, domain.lower[j], domain.upper[j]);
      }
    }
  }

  /** Solves in floating point within the domain. */
  Ending solve(double cutoff) {
    loadBox();
    ending = lp.solve(cutoff + 1e-9 * (1 + Math.abs(cutoff)));
    return ending;
  }

  /** The integers whose values in the last solution are not whole. */
  int[] fractional() {
    int[] found = new int[costs.length];
    int count = 0;
    for (int j = 0; j < costs.length; j++) {
      if (domain.whole[j]
          && Math.abs(lp.value(j) - Math.rint(lp.value(j))) > INTEGRAL
          && lp.value(j) > domain.lower[j]
          && lp.value(j) < domain.upper[j]) {
        found[count++] = j;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** The exact bounds of a variable within the domain. */
  Range exactBounds(int j) {
    Range range = rangeOf(j);
    if (j >= costs.length || !domain.whole[j]) {
      return range;
    }
    return new Range(
        domain.lower[j] > given[2 * j] ? Rounding.exactly(domain.lower[j]) : range.lower(),
        domain.upper[j] < given[2 * j + 1] ? Rounding.exactly(domain.upper[j]) : range.upper());
  }

  /** Proves what the last solve suggests. The floating-point values are stale afterwards. */
  Certifier.Proof certify() {
    if (certifier == null) {
      certifier = new Certifier(program, rows, lp, limits);
    }
    Certifier.Proof proof =
        certifier.certify(
            IntStream.range(0, given.length / 2).mapToObj(this::exactBounds).toArray(Range[]::new),
            ending);
    if (certifier.hasDisturbed()) {
      reload();
    }
    return proof;
  }

  List<Rational> solution(Certifier.Optimal optimal) {
    return IntStream.range(0, costs.length)
        .mapToObj(
            j -> {
              // Each value is brought to lowest terms, and may have thousands of digits.
              limits.check();
              return optimal.values().get(j);
            })
        .toList();
  }

  /** Rounds the integers of the last solution, and offers the best exact solution that has them. */
  void offerRounded(Incumbent incumbent) {
    double[] rounded = new double[costs.length];
    Arrays.setAll(rounded, j -> Math.rint(lp.value(j)));
    if (!Arrays.stream(rounded).allMatch(Double::isFinite)) {
      return;
    }
    if (IntStream.range(0, costs.length).allMatch(program::isWhole)) {
      List<Rational> values = Arrays.stream(rounded).mapToObj(Rounding::exactly).toList();
      if (program.admits(values)) {
        incumbent.offer(values);
      }
      return;
    }
    int mark = domain.mark();
    if (IntStream.range(0, costs.length)
            .allMatch(
                j ->
                    !domain.whole[j]
                        || (domain.restrict(j, rounded[j], rounded[j]) && domain.isFixed(j)))
        && solve(incumbent.cutoff()) == Ending.OPTIMAL
        && certify() instanceof Certifier.Optimal optimal
        && incumbent.isWanted(optimal.objective())) {
      incumbent.offer(solution(optimal));
    }
    domain.undoTo(mark);
  }
}
