package dev.trestle;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.model.matrix.Matrix.Column;
import dev.trestle.model.matrix.Matrix.Entry;
import dev.trestle.model.matrix.Matrix.Row;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the duals of a known optimum by complementary slackness: only the rows and bounds that are
 * tight there have multipliers, and those must add up to the objective. That is a linear programme
 * without an objective, so the duals are as exact as any solution, whatever presolve has done.
 */
final class DualSearch {
  private final Model model;
  private final ModelData problem;
  private final Matrix matrix;
  private final List<Rational> point;
  private final Model dual = new Model();

  DualSearch(ModelData problem, Objective objective, Solution optimum) {
    this.problem = problem;
    model = optimum.model();
    point = optimum.point();
    try {
      matrix = Internals.matrix(problem, Map.of(), objective);
      requireLinear("the objective", matrix.objective());
      matrix.rows().forEach(row -> requireLinear(row.label(), row.entries()));
    } catch (IllegalArgumentException misfit) {
      throw new IllegalStateException("there are no duals: " + misfit.getMessage(), misfit);
    }
  }

  private static void requireLinear(String label, List<Entry> entries) {
    if (!entries.stream().allMatch(Entry::isLinear)) {
      throw new IllegalArgumentException(label + " is not linear");
    }
  }

  Duals find(Limits limits) {
    List<List<RealExpr>> terms = new ArrayList<>();
    point.forEach(unused -> terms.add(new ArrayList<>()));
    matrix.objective().forEach(entry -> terms.get(entry.column()).add(RealExpr.of(entry.factor())));
    Map<RealVar, String> labels = new LinkedHashMap<>();
    for (Row row : matrix.rows()) {
      Rational activity = Rational.ZERO;
      for (Entry entry : row.entries()) {
        activity = activity.add(entry.factor().multiply(point.get(entry.column())));
      }
      if (isInForce(row) && (activity.equals(row.lower()) || activity.equals(row.upper()))) {
        RealVar multiplier = dual.realVar(row.label());
        labels.put(multiplier, row.label());
        restrict(multiplier, activity.equals(row.lower()), activity.equals(row.upper()));
        row.entries()
            .forEach(
                entry -> terms.get(entry.column()).add(multiplier.times(entry.factor().negate())));
      }
    }
    List<RealExpr> reducedCosts = terms.stream().map(RealExpr::sum).toList();
    for (int j = 0; j < point.size(); j++) {
      Column column = matrix.columns().get(j);
      if (!column.isWhole()) {
        restrict(
            reducedCosts.get(j),
            point.get(j).equals(column.lower()),
            point.get(j).equals(column.upper()));
      }
    }
    Solution found = solve(limits);
    Map<String, Rational> values = new LinkedHashMap<>();
    problem.statements.stream()
        .map(ModelData.Statement::label)
        .filter(label -> !label.startsWith(Matrix.BOUNDS_OF))
        .forEach(label -> values.put(label, Rational.ZERO));
    labels.forEach(
        (multiplier, label) -> values.merge(label, found.value(multiplier), Rational::add));
    return new Duals(model, values, reducedCosts.stream().map(cost -> found.value(cost)).toList());
  }

  /** A row of integers alone is a constant once they are held. */
  private boolean isInForce(Row row) {
    Matrix.Literal indicator = row.indicator();
    return (indicator == null || point.get(indicator.column()).signum() == indicator.value())
        && row.entries().stream()
            .anyMatch(entry -> !matrix.columns().get(entry.column()).isWhole());
  }

  /**
   * Raising a lower bound cannot improve the objective, and raising an upper one cannot harm it.
   */
  private void restrict(RealExpr rate, boolean atLower, boolean atUpper) {
    if (atLower != atUpper) {
      dual.post(atLower != matrix.maximize() ? rate.ge(0) : rate.le(0));
    } else if (!atLower) {
      dual.post(rate.eq(0));
    }
  }

  private Solution solve(Limits limits) {
    Result result = new Run(dual, dual.problem, limits).solve();
    try {
      if (result.solution().isEmpty()) {
        limits.check();
      }
    } catch (LimitReached limit) {
      throw new SearchStoppedException(limit);
    }
    return result
        .solution()
        .orElseThrow(() -> new IllegalStateException("no duals were found for the optimum"));
  }
}
