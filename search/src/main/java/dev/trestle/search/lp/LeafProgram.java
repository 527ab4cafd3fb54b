package dev.trestle.search.lp;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.interval.Interval;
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
 * Solves what is left at a leaf, where every integer and guard is set: a linear programme, exactly.
 * If that rejects the leaf, its duals name the guards and bounds to blame, as in Benders's
 * decomposition. With non-linear terms that programme is only a relaxation, and a {@link
 * NonlinearLeaf} gets what it lets pass.
 */
public final class LeafProgram {
  /** What a leaf holds. */
  public sealed interface Leaf {}

  /**
   * No solution that is wanted, for a reason. Unless it is proved, floating point could not cope.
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

  private @Nullable Lp closure;
  private List<Rational> point = List.of();

  private @Nullable LeafRelaxation nonlinear;

  LeafProgram(Columns columns, List<RealConstraints.Half> halves, @Nullable Cutoff cutoff) {
    this.columns = columns;
    this.halves = halves;
    this.cutoff = cutoff;
    literals = columns.log.literals();
  }

  void setNonlinear(LeafRelaxation relaxation) {
    nonlinear = relaxation;
  }

  /** Whether a leaf has no better solution than the one that it gives. */
  public boolean givesBest() {
    return nonlinear == null;
  }

  /** Its value at the leaf that was last solved. */
  Witness.Value value(Variable column) {
    return nonlinear != null
        ? nonlinear.leaf.point().get(column.index())
        : Witness.Value.exactly(point.get(column.index()));
  }

  /** The same for a node, which need not have a column. */
  Witness.Value value(Expression node) {
    return requireNonNull(nonlinear).leaf.value(node);
  }

  /** Solves the leaf that the search is at. */
  public Leaf examine() {
    Lp lp =
        closure != null
            ? closure
            : new Lp(columns, halves.stream().map(RealConstraints.Half::closure).toList(), false);
    closure = lp;
    Leaf leaf = solve(lp, cutoff);
    if (!columns.hasClamped()) {
      return leaf;
    }
    // Along a ray, a solution that the cutoff rejects is as good a start as any.
    if (leaf instanceof Rejected
        && cutoff != null
        && cutoff.best() != null
        && lp.exact.hasRayOfWideIntegers()) {
      if (solve(lp, null) instanceof Solved && isWhole()) {
        return new Solved(null, false);
      }
      // The first reason has been overwritten.
      leaf = solve(lp, cutoff);
    }
    if (!(leaf instanceof Solved)) {
      return leaf;
    }
    if (!isWhole()) {
      return everything(false);
    }
    // From a solution, a rational ray leads to ever better ones (Meyer, 1974).
    return cutoff != null && lp.exact.hasRayOfWideIntegers() ? new Solved(null, false) : leaf;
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
      return new Rejected(lp.reason(excess, -1), true);
    }
    Leaf early = nonlinear == null ? null : nonlinear.decide(lp, limit);
    if (early != null) {
      return early;
    }
    Certifier.Proof proof = lp.exact.certify(null);
    if (proof instanceof Certifier.Optimal optimal) {
      if (wanted != null && wanted.excludes(optimal.objective())) {
        return new Rejected(lp.exact.reason(), true);
      }
      point = lp.exact.values(optimal);
      if (nonlinear != null) {
        return nonlinear.leaf.solve(lp, point);
      }
      return keepsStrictRows()
          ? Solved.exactly(optimal.objective(), true)
          : moveInside(optimal.objective());
    }
    if (nonlinear != null && proof != Certifier.Plain.INFEASIBLE) {

      return nonlinear.leaf.solve(lp, null);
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
   * Blames the values of all the integers and the guards that hold, which make the programme what
   * it is.
   */
  public Rejected everything(boolean proved) {
    Reason reason = columns.log.newReason();
    for (int j = 0; j < columns.size(); j++) {
      int term = columns.term(j);
      if (term >= 0) {
        reason.value(columns.log.variable(term));
      } else if (term != Columns.REAL) {
        reason.literal(literals.isTrue(~term) ? ~term : ~term ^ 1);
      }
    }
    halves.stream()
        .filter(half -> literals.isTrue(half.guard()))
        .forEach(half -> reason.literal(half.guard()));
    return new Rejected(reason, proved);
  }

  /**
   * Looks for a point off the boundaries of the strict rows: with the least objective, or else any.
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
