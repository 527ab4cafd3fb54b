package dev.trestle.benchmarks;

import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.RealVar;
import dev.trestle.Result;
import dev.trestle.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jacop.core.FailException;
import org.jacop.core.Store;
import org.jacop.floats.constraints.LinearFloat;
import org.jacop.floats.constraints.XeqP;
import org.jacop.floats.core.FloatDomain;
import org.jacop.floats.core.FloatVar;
import org.jacop.floats.search.SplitSelectFloat;
import org.jacop.search.DepthFirstSearch;
import org.jacop.search.IndomainMin;
import org.jacop.search.SimpleSelect;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.integer.IntegerStrategy;

/** The time to a proved optimum of mixed linear problems, building the model included. */
final class MixedTable {
  private static final int LIMIT_SECONDS = 3;

  /** The optimum is NaN if it was not proved in time. */
  private record Run(double seconds, double optimum) {
    Object cell() {
      return fails() ? "fails" : timed().cell();
    }

    Object against(Run ours) {
      return fails() || ours.fails() ? "" : timed().against(ours.timed());
    }

    private boolean fails() {
      return Double.isNaN(optimum) && seconds < 0.9 * LIMIT_SECONDS;
    }

    private Launch.Timed timed() {
      return new Launch.Timed(seconds, "", Double.isNaN(optimum));
    }
  }

  private MixedTable() {}

  static void print() {
    System.setProperty("shut.up.ojAlgo", "true");
    List<LinearProblem> problems =
        List.of(
            LinearProblem.facilities(8, 20),
            LinearProblem.facilities(16, 40),
            LinearProblem.distribution(3, 4),
            LinearProblem.distribution(3, 7),
            LinearProblem.unitCommitment(5, 12),
            LinearProblem.unitCommitment(10, 24),
            LinearProblem.blending(12, 4),
            LinearProblem.blending(25, 8));
    problems.forEach(
        problem -> {
          trestle(problem, true);
          ojAlgo(problem);
        });
    ResultTable table =
        new ResultTable(
            "Problem",
            "Trestle, s",
            "Projection off, s",
            "ojAlgo, s",
            "JaCoP, s",
            "Ratio to ojAlgo");
    for (LinearProblem problem : problems) {
      List<Run> runs =
          List.of(
              time(() -> trestle(problem, true)),
              time(() -> trestle(problem, false)),
              time(() -> ojAlgo(problem)),
              time(() -> jacop(problem)));
      if (runs.stream()
          .anyMatch(
              run -> Math.abs(run.optimum - runs.get(0).optimum) > 1e-4 * Math.abs(run.optimum))) {
        throw new IllegalStateException("the optima of " + problem.name + " differ: " + runs);
      }
      table.row(
          problem.name,
          runs.get(0).cell(),
          runs.get(1).cell(),
          runs.get(2).cell(),
          runs.get(3).cell(),
          runs.get(2).against(runs.get(0)));
    }
    table.means();
  }

  private static Run time(DoubleSupplier solver) {
    long start = System.nanoTime();
    double optimum = solver.getAsDouble();
    return new Run(Math.min(LIMIT_SECONDS, (double) (System.nanoTime() - start) / 1e9), optimum);
  }

  static double trestle(LinearProblem problem, boolean projection) {
    Result result = model(problem, projection, Duration.ofSeconds(LIMIT_SECONDS));
    return result.status() == Status.OPTIMAL
        ? result.objective().orElseThrow().doubleValue()
        : Double.NaN;
  }

  static Result model(LinearProblem problem, boolean projection, @Nullable Duration limit) {
    Model model = new Model();
    model.setProjection(projection);
    model.setTimeLimit(limit);
    List<RealVar> x =
        problem.variables.stream()
            .map(
                variable ->
                    variable.whole()
                        ? model.bridge(model.intVar("n", 0, (long) variable.upper()))
                        : model.realVar("x", 0, variable.upper()))
            .toList();
    for (LinearProblem.Row row : problem.rows) {
      RealExpr sum =
          RealExpr.sum(
              row.sum().entrySet().stream()
                  .map(term -> x.get(term.getKey()).times(term.getValue()))
                  .toList());
      if (row.lower() == row.upper()) {
        model.post(sum.eq(row.lower()));
      }
      if (row.lower() < row.upper() && Double.isFinite(row.lower())) {
        model.post(sum.ge(row.lower()));
      }
      if (row.lower() < row.upper() && Double.isFinite(row.upper())) {
        model.post(sum.le(row.upper()));
      }
    }
    return model.minimize(
        RealExpr.sum(
            IntStream.range(0, x.size())
                .mapToObj(j -> x.get(j).times(problem.variables.get(j).cost()))
                .toList()));
  }

  static double ojAlgo(LinearProblem problem) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    model.options.time_abort = 1000L * LIMIT_SECONDS;
    model.options.time_suffice = model.options.time_abort;
    model.options.integer(IntegerStrategy.DEFAULT.withParallelism(() -> 1));
    problem.variables.forEach(
        variable ->
            model
                .addVariable()
                .lower(0)
                .upper(variable.upper())
                .integer(variable.whole())
                .weight(variable.cost()));
    for (LinearProblem.Row row : problem.rows) {
      Expression sum =
          model
              .addExpression()
              .lower(Double.isFinite(row.lower()) ? row.lower() : null)
              .upper(Double.isFinite(row.upper()) ? row.upper() : null);
      row.sum().forEach((variable, factor) -> sum.set(variable.intValue(), factor.doubleValue()));
    }
    Optimisation.Result result = model.minimise();
    return result.getState().isOptimal() ? result.getValue() : Double.NaN;
  }

  /** Labels the integers, and then splits the reals down to a precision of 0.0001. */
  private static double jacop(LinearProblem problem) {
    try {
      return jacopOrFail(problem);
    } catch (FailException refuted) {
      return Double.NaN;
    }
  }

  private static double jacopOrFail(LinearProblem problem) {
    Store store = new Store();
    FloatDomain.setPrecision(1e-4);
    List<org.jacop.core.IntVar> integers = new ArrayList<>();
    List<FloatVar> x = new ArrayList<>();
    for (LinearProblem.Variable variable : problem.variables) {
      x.add(new FloatVar(store, 0, variable.upper()));
      if (variable.whole()) {
        integers.add(new org.jacop.core.IntVar(store, 0, (int) variable.upper()));
        store.impose(new XeqP(integers.get(integers.size() - 1), x.get(x.size() - 1)));
      }
    }
    for (LinearProblem.Row row : problem.rows) {
      FloatVar[] terms = row.sum().keySet().stream().map(x::get).toArray(FloatVar[]::new);
      double[] factors = row.sum().values().stream().mapToDouble(Double::doubleValue).toArray();
      if (Double.isFinite(row.lower())) {
        store.impose(new LinearFloat(terms, factors, ">=", row.lower()));
      }
      if (Double.isFinite(row.upper())) {
        store.impose(new LinearFloat(terms, factors, "<=", row.upper()));
      }
    }
    FloatVar cost = new FloatVar(store, 0, 1e8);
    double[] costs =
        DoubleStream.concat(
                problem.variables.stream().mapToDouble(LinearProblem.Variable::cost),
                DoubleStream.of(-1))
            .toArray();
    store.impose(
        new LinearFloat(
            Stream.concat(x.stream(), Stream.of(cost)).toArray(FloatVar[]::new), costs, "==", 0));
    DepthFirstSearch<FloatVar> reals = new DepthFirstSearch<>();
    reals.setSelectChoicePoint(new SplitSelectFloat<>(store, x.toArray(new FloatVar[0]), null));
    DepthFirstSearch<org.jacop.core.IntVar> search = new DepthFirstSearch<>();
    search.addChildSearch(reals);
    List.of(reals, search)
        .forEach(
            part -> {
              part.setPrintInfo(false);
              part.setTimeOut(LIMIT_SECONDS);
            });
    long start = System.nanoTime();
    boolean found =
        search.labeling(
            store,
            new SimpleSelect<>(
                integers.toArray(new org.jacop.core.IntVar[0]), null, new IndomainMin<>()),
            cost);
    return found && System.nanoTime() - start < 0.99e9 * LIMIT_SECONDS
        ? search.getCostValueFloat()
        : Double.NaN;
  }
}
