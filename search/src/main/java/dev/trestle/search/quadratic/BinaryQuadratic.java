package dev.trestle.search.quadratic;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem as a binary quadratic programme. Its variables are some 0/1 variables of the problem,
 * numbered anew, and the others follow from them. The constraints have whole coefficients.
 */
public final class BinaryQuadratic {
  /** With the 0/1 variables fixed, the rest may take this much work for each term. */
  private static final long COMPLETION_WORK = 300;

  /** A programme counts as having at least so many terms. */
  private static final long FEW_TERMS = 3000;

  /** Grids and chip graphs have fewer products than this for each variable. */
  private static final int SPARSE = 5;

  final QuadraticFunction objective;
  final List<QuadraticFunction> constraints;

  /** Any two values of the objective differ by a multiple of this. */
  final Rational step;

  /** For each variable, its number in the problem. */
  private final int[] origins;

  private final int[] places;
  private final LinearForm<Polynomials.Monomial> exactObjective;
  private final long terms;
  private final long products;

  BinaryQuadratic(
      int[] places,
      LinearForm<Polynomials.Monomial> cost,
      List<QuadraticFunction> constraints,
      long products) {
    this.places = places;
    this.constraints = constraints;
    origins = IntStream.range(0, places.length).filter(j -> places[j] >= 0).toArray();
    exactObjective = cost;
    objective = new QuadraticFunction(cost, false, places);
    step =
        cost.isConstant()
            ? Rational.ONE
            : cost.coefficient(0).divide(cost.primitive().coefficient(0));
    this.products = products;
    terms = objective.terms() + constraints.stream().mapToLong(QuadraticFunction::terms).sum();
  }

  /** Null unless the problem is one, and has a product. */
  public static @Nullable BinaryQuadratic of(Problem problem, Limits limits) {
    return BinaryQuadraticReader.read(problem, limits);
  }

  int size() {
    return origins.length;
  }

  /** How many terms the objective and the constraints have. */
  long terms() {
    return terms;
  }

  /** How many products the problem has, before they are multiplied out. */
  public long products() {
    return products;
  }

  /** Whether it has so many products for each variable that its LP is slow and weak. */
  public boolean isDense() {
    return products > (long) SPARSE * size();
  }

  Rational exactCost(boolean[] point) {
    return exactObjective.valueAt(
        term ->
            point[places[term.first()]] && (!term.isProduct() || point[places[term.second()]])
                ? Rational.ONE
                : Rational.ZERO);
  }

  boolean[] pointOf(Candidate solution) {
    boolean[] point = new boolean[size()];
    for (int j = 0; j < point.length; j++) {
      point[j] = solution.values()[origins[j]] > 0.5;
    }
    return point;
  }

  /** Has a point completed, checked and posted. Returns whether it is a new best solution. */
  boolean offer(boolean[] point, HeuristicContext context) {
    Restriction restriction = new Restriction(context.problem());
    for (int j = 0; j < point.length; j++) {
      restriction.fix(origins[j], point[j] ? 1 : 0);
    }
    context.charge(10 * terms);
    return context.solve(restriction, COMPLETION_WORK * (terms + FEW_TERMS)).improved();
  }
}
