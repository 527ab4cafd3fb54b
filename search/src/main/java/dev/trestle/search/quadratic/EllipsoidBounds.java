package dev.trestle.search.quadratic;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Comparison;
import dev.trestle.number.Rational;
import dev.trestle.real.convex.Ellipsoid;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.program.Range;
import dev.trestle.search.presolve.MixedModel;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Reduction;
import dev.trestle.search.problem.Restriction;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives bounds to the free integers of strictly convex quadratic constraints. Intervals cannot, and
 * the search that learns needs them.
 */
public final class EllipsoidBounds {
  private final Problem problem;
  private final Limits limits;
  private final Interval[] box;
  private boolean isEmpty;

  private EllipsoidBounds(Problem problem, Limits limits) {
    this.problem = problem;
    this.limits = limits;
    box = new Interval[problem.variables().size()];
    Arrays.setAll(box, j -> problem.variables().range(j).enclosure());
  }

  /** Bounds the problem of a reduction, and returns both steps as one. */
  public static Reduction after(Reduction first, Limits limits) {
    Problem problem = first.problem();
    if (problem.isRefuted()
        || problem.formulas().isEmpty()
        || IntStream.range(0, problem.variables().size()).noneMatch(j -> isFree(problem, j))) {
      return first;
    }
    Restriction bounds = new EllipsoidBounds(problem, limits).find();
    return bounds == null ? first : first.then(problem.restrict(bounds, limits));
  }

  private static boolean isFree(Problem problem, int variable) {
    return problem.variables().isInteger(variable)
        && !problem.variables().range(variable).isFinite();
  }

  /** Null if there are none. */
  private @Nullable Restriction find() {
    for (TermNode formula : problem.formulas()) {
      if (!isEmpty && formula instanceof Comparison test && test.relation() != Relation.NE) {
        narrowBy(test);
      }
    }
    Restriction bounds = new Restriction(problem);
    boolean hasGained = false;
    for (int j = 0; j < box.length; j++) {
      if (isFree(problem, j) && (isEmpty || box[j].isFinite())) {
        // Any bounds hold where there is no solution, and the search then soon shows that.
        bounds.bound(
            j,
            isEmpty
                ? Range.point(problem.variables().range(j).simplest())
                : MixedModel.shortAround(box[j]).roundedInward());
        hasGained = true;
      }
    }
    return hasGained ? bounds : null;
  }

  private void narrowBy(Comparison test) {
    limits.check();
    Polynomials polynomials = new Polynomials(problem.variables());
    LinearForm<Polynomials.Monomial> form =
        polynomials.difference(test.operand(0), test.operand(1));
    if (polynomials.hasFailed()
        || form.variables().stream()
            .noneMatch(term -> term.isProduct() && isFree(problem, term.first()))) {
      return;
    }
    for (int side = -1; side <= 1; side += 2) {
      Ellipsoid ellipsoid = test.relation().holds(side) ? null : of(form.times(Rational.of(side)));
      isEmpty = isEmpty || (ellipsoid != null && !ellipsoid.narrow(box, 0));
    }
  }

  private @Nullable Ellipsoid of(LinearForm<Polynomials.Monomial> form) {
    return Ellipsoid.of(
        form.addends().stream()
            .map(
                term ->
                    new Ellipsoid.Term(
                        term.variable().first(), term.variable().second(), term.coefficient()))
            .toList(),
        form.constant(),
        limits);
  }
}
