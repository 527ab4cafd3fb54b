package dev.trestle.search.lp;

import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Literals.negate;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.lp.LpMethod;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import dev.trestle.real.search.Witness;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves the linear programme that is left at a leaf of the search, where every integer and guard
 * is fixed, in exact arithmetic. If that rejects the leaf, its duals name the guards and bounds to
 * blame, as in Benders decomposition. With non-linear terms the programme is only a relaxation, and
 * a {@link SmoothTerms.LeafSolver} decides what it lets pass.
 */
public final class LeafProgram {
  /** With so many rows, the exact solution may take long enough for a reader of the log to wait. */
  private static final int MANY_ROWS = 100;

  /** What came of solving a leaf. */
  public sealed interface Leaf {}

  /**
   * The leaf has no solution that is still wanted.
   *
   * @param proved false if floating point could not cope, so that the leaf is given up without a
   *     proof
   */
  public record Rejected(Reason reason, boolean proved) implements Leaf {}

  /**
   * A solution.
   *
   * @param least the least objective at the leaf, or null if it has no bound; of a non-linear leaf,
   *     the least so far
   * @param attained whether this solution has it, and not just comes near
   */
  public record Solved(Witness.@Nullable Value least, boolean attained) implements Leaf {
    static Solved exactly(@Nullable Rational least, boolean attained) {
      return new Solved(least == null ? null : Witness.Value.exactly(least), attained);
    }
  }

  /** It is no leaf yet: the search should take this open literal, which splits a real. */
  public record Unfinished(int literal) implements Leaf {}

  private final Columns columns;
  private final Literals literals;
  private final List<RealConstraints.Half> halves;

  /** Null if the objective does not depend on the reals. */
  private final @Nullable Cutoff cutoff;

  /** The LP of the rows, with strict ones closed. It is built at the first leaf. */
  private @Nullable Lp closure;

  private List<Rational> point = List.of();
  private List<Rational> closureOptimum = List.of();
  private LpMethod method = LpMethod.AUTOMATIC;

  /** Null if the model is piecewise linear. */
  private final SmoothTerms.@Nullable LeafSolver nonlinear;

  LeafProgram(
      Columns columns,
      List<RealConstraints.Half> halves,
      @Nullable Cutoff cutoff,
      SmoothTerms.@Nullable LeafSolver nonlinear) {
    this.nonlinear = nonlinear;
    this.columns = columns;
    this.halves = halves;
    this.cutoff = cutoff;
    literals = columns.log.literals();
  }

  public void setMethod(LpMethod method) {
    this.method = method;
  }

  /** Whether the solution that a leaf gives is always the best one there. */
  public boolean givesBest() {
    return nonlinear == null;
  }

  /** The value of a column at the leaf that was last solved. */
  Witness.Value value(Variable column) {
    return nonlinear != null
        ? nonlinear.value(column.index())
        : Witness.Value.exactly(point.get(column.index()));
  }

  /** The same for a node, which need not have a column. */
  Witness.Value value(Expression node) {
    return requireNonNull(nonlinear).value(node);
  }

  /** Solves the leaf that the search is at. */
  public Leaf examine() {
    Lp lp =
        closure != null
            ? closure
            : new Lp(columns, halves.stream().map(RealConstraints.Half::closure).toList(), false);
    closure = lp;
    lp.simplex.setMethod(method);
    Leaf leaf = solve(lp, cutoff);
    if (!columns.hasClamped()) {
      return leaf;
    }
    // If the objective falls without end along a ray, any solution shows that it is unbounded,
    // even one that is worse than the best.
    if (leaf instanceof Rejected
        && cutoff != null
        && cutoff.best() != null
        && lp.exact.hasRayOfWideIntegers()) {
      if (solve(lp, null) instanceof Solved && isWhole()) {
        return new Solved(null, false);
      }
      // That solve has overwritten the reason for the rejection.
      leaf = solve(lp, cutoff);
    }
    if (!(leaf instanceof Solved solved)) {
      return leaf;
    }
    if (!isWhole() || (solved.least != null && !solved.attained && !keepsIntegers())) {
      return everything(false);
    }
    // A rational ray from a solution passes through ever better solutions (Meyer, 1974).
    return cutoff != null && lp.exact.hasRayOfWideIntegers() ? new Solved(null, false) : leaf;
  }

  /**
   * Whether the point has the wide integers of the closure's optimum. Only then is each point
   * between those two a solution, so that solutions come as near to that optimum as one likes.
   */
  private boolean keepsIntegers() {
    return IntStream.range(0, closureOptimum.size())
        .allMatch(j -> !columns.isClamped(j) || point.get(j).equals(closureOptimum.get(j)));
  }

  private boolean isWhole() {
    return IntStream.range(0, point.size())
        .allMatch(j -> !columns.isClamped(j) || point.get(j).isInteger());
  }

  private Leaf solve(Lp lp, @Nullable Cutoff wanted) {
    double limit =
        wanted == null
            ? Double.POSITIVE_INFINITY
            : wanted.above(columns.program.objective().constant());
    lp.solve(Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
    if (nonlinear != null) {
      nonlinear.addPlanes(lp, limit);
    }
    double excess = lp.seemsPruned(limit) ? lp.safeExcess(limit) : 0;
    if (excess > 0) {
      return new Rejected(lp.reason(excess, Lp.NO_VIEW), true);
    }
    Leaf early = nonlinear == null ? null : nonlinear.decide(lp, limit);
    if (early != null) {
      return early;
    }
    if (wanted != null
        && nonlinear == null
        && lp.isOptimal()
        && columns.log.level() == 0
        && halves.size() >= MANY_ROWS) {
      wanted.announce(
          lp.simplex.trueObjective() + columns.program.objective().constant().doubleValue());
    }
    Certifier.Proof proof = lp.exact.certify(null);
    if (proof instanceof Certifier.Optimal optimal) {
      if (wanted != null && wanted.excludes(optimal.objective())) {
        return new Rejected(lp.exact.reason(), true);
      }
      point = lp.exact.values(optimal);
      closureOptimum = point;
      if (nonlinear != null) {
        return nonlinear.solve(lp, point);
      }
      return keepsStrictRows()
          ? Solved.exactly(optimal.objective(), true)
          : moveInside(optimal.objective());
    }
    if (nonlinear != null && proof != Certifier.Plain.INFEASIBLE) {

      return nonlinear.solve(lp, null);
    }
    return proof == Certifier.Plain.RAY ? moveInside(null) : rejection(lp, proof);
  }

  private boolean keepsStrictRows() {
    return halves.stream()
        .noneMatch(
            half ->
                half.relation() == Relation.LT
                    && literals.isTrue(half.guard())
                    && LinearProgram.evaluate(half.form(), point).signum() >= 0);
  }

  private Rejected rejection(Lp lp, Certifier.Proof proof) {
    return proof == Certifier.Plain.NOTHING || proof == Certifier.Plain.RAY
        ? everything(false)
        : new Rejected(lp.exact.reason(), true);
  }

  /**
   * Rejects the leaf with the weakest reason: the values of all the integers, and all the guards
   * that hold.
   */
  public Rejected everything(boolean proved) {
    Reason reason = columns.log.newReason();
    for (int j = 0; j < columns.size(); j++) {
      int term = columns.term(j);
      if (term >= 0) {
        reason.value(columns.log.variable(term));
      } else if (term != Columns.REAL) {
        int literal = literalOf(term);
        reason.literal(literals.isTrue(literal) ? literal : negate(literal));
      }
    }
    halves.stream()
        .filter(half -> literals.isTrue(half.guard()))
        .forEach(half -> reason.literal(half.guard()));
    return new Rejected(reason, proved);
  }

  /**
   * The optimum lies on the boundary of a strict row. Looks for a point strictly inside: one with
   * the same objective if there is one, or else any.
   */
  private Leaf moveInside(@Nullable Rational least) {
    if (least != null && !columns.program.objective().isConstant()) {
      Leaf attained = widestMargin(least, Solved.exactly(least, true));
      if (!(attained instanceof Rejected rejected && rejected.proved)) {
        return attained;
      }
    }
    return widestMargin(
        null, Solved.exactly(least, least != null && columns.program.objective().isConstant()));
  }

  /**
   * Maximises the margin by which all strict rows hold. They have a solution exactly if that is
   * positive.
   */
  private Leaf widestMargin(@Nullable Rational greatestObjective, Solved success) {
    Columns wider = new Columns(columns);
    LinearForm<Variable> margin =
        LinearForm.of(wider.addReal(new Range(Rational.ZERO, Rational.ONE), new Interval(0, 1)));
    wider.program.setObjective(margin.negate());
    List<LpRow> rows = new ArrayList<>();
    for (RealConstraints.Half half : halves) {
      if (literals.isTrue(half.guard())) {
        rows.add(
            new LpRow(
                half.relation() == Relation.LT
                    ? LpRow.normal(half.form().plus(margin), Relation.LE)
                    : LpRow.normal(half.form(), half.relation()),
                half.guard()));
      }
    }
    if (greatestObjective != null) {
      rows.add(
          new LpRow(
              LpRow.normal(
                  columns.program.objective().plus(greatestObjective.negate()), Relation.LE),
              Literals.TRUE));
    }
    Lp lp = new Lp(wider, rows, false);
    lp.solve(Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
    Certifier.Proof proof = lp.exact.certify(null);
    if (proof instanceof Certifier.Optimal optimal && optimal.objective().signum() < 0) {
      point = lp.exact.values(optimal).subList(0, columns.size());
      return success;
    }
    return rejection(lp, proof);
  }
}
