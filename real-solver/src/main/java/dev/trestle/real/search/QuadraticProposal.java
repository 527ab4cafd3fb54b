package dev.trestle.real.search;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.simplex.Bound;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

/**
 * Asks ojAlgo's convex solver where a quadratic objective is least under the linear constraints. It
 * is only a proposal, so constraints that do not fit are left out.
 */
final class QuadraticProposal {
  private static final int MAX_VARIABLES = 500;
  private static final long MAX_MILLIS = 2000;
  private static final long POLL_MILLIS = 50;

  private QuadraticProposal() {}

  /** A value for each variable, or nothing. */
  static Map<RealVariable, Rational> find(RealStore store, LinearForm<RealVariable> objective) {
    List<Nonlinear> products = store.pending();
    List<RealVariable> variables = store.variables().snapshot();
    if (variables.size() > MAX_VARIABLES || !products.stream().allMatch(Convexity::isProduct)) {
      return Map.of();
    }
    OjAlgo.silence();
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    model.options.time_abort = MAX_MILLIS;
    Map<RealVariable, LinearForm<RealVariable>> quadratic = Splitting.computed(store);
    variables.forEach(
        variable -> model.addVariable().lower(end(variable.lower())).upper(end(variable.upper())));
    for (RealVariable slack : variables) {
      LinearForm<RealVariable> sum = slack.definition();
      if (sum != null && sum.variables().stream().noneMatch(quadratic::containsKey)) {
        add(model.addExpression().lower(end(slack.lower())).upper(end(slack.upper())), sum);
      }
    }
    LinearForm<RealVariable> cost = Splitting.expand(objective, quadratic);
    Expression goal = model.addExpression().weight(1);
    add(
        goal,
        cost.substitute(
            variable ->
                quadratic.containsKey(variable)
                    ? LinearForm.constant(Rational.ZERO)
                    : LinearForm.of(variable)));
    products.forEach(
        product ->
            goal.add(
                model.getVariable(product.operands().get(0).index()),
                model.getVariable(Convexity.secondFactor(product).index()),
                cost.coefficientOf(product.result()).doubleValue()));
    Optimisation.Result result = minimize(model, store.engine().limits());
    boolean usable =
        result.getState().isFeasible()
            && variables.stream()
                .allMatch(variable -> Double.isFinite(result.doubleValue(variable.index())));
    return usable
        ? variables.stream()
            .collect(
                Collectors.toMap(
                    variable -> variable,
                    variable -> Rounding.exactly(result.doubleValue(variable.index()))))
        : Map.of();
  }

  /** ojAlgo knows nothing of the limits, so it runs on a thread that can be left behind. */
  private static Optimisation.Result minimize(ExpressionsBasedModel model, Limits limits) {
    FutureTask<Optimisation.Result> task = new FutureTask<>(model::minimise);
    Thread thread = new Thread(task, "trestle-quadratic");
    thread.setDaemon(true);
    thread.start();
    try {
      while (true) {
        try {
          return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException stillRunning) {
          limits.check();
        } catch (InterruptedException interrupted) {
          Thread.currentThread().interrupt();
          limits.check();
        } catch (ExecutionException failed) {
          throw new IllegalStateException("the quadratic solver failed", failed);
        }
      }
    } finally {
      task.cancel(true);
    }
  }

  private static @Nullable Double end(@Nullable Bound bound) {
    return bound == null || Double.isInfinite(bound.value().doubleValue())
        ? null
        : bound.value().doubleValue();
  }

  private static void add(Expression expression, LinearForm<RealVariable> form) {
    form.addends()
        .forEach(
            addend ->
                expression.set(addend.variable().index(), addend.coefficient().doubleValue()));
  }
}
