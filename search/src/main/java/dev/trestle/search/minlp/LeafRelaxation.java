package dev.trestle.search.minlp;

import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.search.Witness;
import dev.trestle.real.spatial.BestPoint;
import dev.trestle.search.lp.Cutoff;
import dev.trestle.search.lp.LeafProgram.Leaf;
import dev.trestle.search.lp.LeafProgram.Rejected;
import dev.trestle.search.lp.LeafProgram.Solved;
import dev.trestle.search.lp.LeafProgram.Unfinished;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.LpRow;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.lp.SmoothTerms;
import dev.trestle.search.lp.SmoothTerms.SpatialSplit;
import dev.trestle.search.presolve.MixedModel;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tightens the LP of a leaf that has non-linear terms: first by planes, and then by asking the
 * search for a spatial split. What neither decides goes to {@link NonlinearLeaf}.
 */
final class LeafRelaxation implements SmoothTerms.LeafSolver {

  private final NonlinearLeaf leaf;

  private final OuterApproximation approximation;
  private final SpatialSplits splits;
  private final Cutoff cutoff;
  private final boolean isFine;

  /** The rows are those of the model, without the equations of the sums. */
  LeafRelaxation(
      MixedModel model,
      OuterApproximation approximation,
      List<RealConstraints.Half> rows,
      Cutoff cutoff) {
    this.approximation = approximation;
    this.cutoff = cutoff;
    leaf = new NonlinearLeaf(model, approximation, rows, cutoff);
    splits = new SpatialSplits(approximation);
    isFine = model.grid().isFine();
  }

  @Override
  public void addPlanes(Lp lp, double limit) {
    for (int round = 0;
        round < approximation.terms.options.leafPlaneRounds()
            && lp.isOptimal()
            && !lp.seemsPruned(limit);
        round++) {
      if (!solvesWithPlanes(lp, lp.point(), Precision.USUAL)) {
        return;
      }
    }
  }

  @Override
  public @Nullable Leaf decide(Lp lp, double limit) {
    if (!lp.isOptimal()) {
      return null;
    }
    return wantsFineBound(lp, limit) ? refine(lp, limit) : split(lp, limit);
  }

  @Override
  public Leaf solve(Lp lp, @Nullable List<Rational> optimum) {
    return leaf.solve(lp, optimum);
  }

  @Override
  public Witness.Value value(int column) {
    return leaf.point().get(column);
  }

  @Override
  public Witness.Value value(Expression node) {
    return leaf.value(node);
  }

  /** Whether the LP, at its optimum, is next to the cutoff and should close the gap by itself. */
  private boolean wantsFineBound(Lp lp, double limit) {
    return isFine && !approximation.factors.isEmpty() && SpatialSplits.mayTie(lp, limit);
  }

  /**
   * Whether an exact bound is within the optimality gap of the best solution. If so, it records the
   * bound and the leaf is done.
   */
  private boolean closes(Rational bound) {
    Rational best = cutoff.attained();
    boolean closes =
        best != null
            && BestPoint.isWithinGap(
                Interval.enclosing(bound).low(), Interval.enclosing(best).high());
    if (closes) {
      cutoff.enclose(bound);
    }
    return closes;
  }

  /** Splits a real, unless a local search first finds a solution. Null if no split is worth it. */
  private @Nullable Leaf split(Lp lp, double limit) {
    SpatialSplit split = splits.choose(lp, lp.point(), limit, Precision.USUAL);
    if (split != null
        && leaf.isPromising(split, limit - lp.simplex().objective())
        && lp.exact.certify(null) instanceof Certifier.Optimal optimal) {
      Solved solved = leaf.descend(lp.exact.values(optimal));
      if (solved != null) {
        return solved;
      }
    }
    return unfinished(split);
  }

  private @Nullable Leaf unfinished(@Nullable SpatialSplit split) {
    return split == null
        ? null
        : new Unfinished(approximation.columns.side(split.split(), split.isAbove()));
  }

  /**
   * The last digits of a gap lie below the tolerances of the simplex, so here the exact optimum
   * gets the planes and the split. Null if neither helps.
   */
  private @Nullable Leaf refine(Lp lp, double limit) {
    for (int round = 0; lp.exact.certify(null) instanceof Certifier.Optimal optimal; round++) {
      if (closes(optimal.objective())) {
        return new Rejected(lp.exact.reason(), true);
      }
      double[] exact =
          lp.exact.values(optimal).stream().mapToDouble(Rational::doubleValue).toArray();
      if (round == approximation.terms.options.leafPlaneRounds()
          || !solvesWithPlanes(lp, exact, Precision.FINE)) {
        lp.solve(Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
        return lp.isOptimal() ? unfinished(splits.choose(lp, exact, limit, Precision.FINE)) : null;
      }
    }
    lp.solve(Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
    return null;
  }

  /**
   * Cuts off a point and solves again, unless no plane does. Planes go once they are slack, and the
   * rows of the halves stay first, in their order.
   */
  private boolean solvesWithPlanes(Lp lp, double[] at, Precision precision) {
    List<LpRow> planes = approximation.separate(at, precision);
    if (!planes.isEmpty()) {
      lp.setRows(
          Stream.concat(
                  lp.rows().stream().filter(row -> !row.isCut() || !lp.isSlack(row)),
                  planes.stream())
              .toList());
      lp.solve(Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
    }
    return !planes.isEmpty();
  }
}
