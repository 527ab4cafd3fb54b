package dev.trestle.real.convex;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Estimate;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.Row;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.ExpressionsBasedModel;

/**
 * Asks ojAlgo's active-set solver where a convex quadratic programme is least. It ends on a face,
 * so it can tell which ends are active where an interior point leaves that unclear.
 */
public final class ActiveSetProposal {
  /** The solver is dense, so larger programmes are not given to it. */
  private static final int MAX_CONSTRAINTS = 1500;

  /** A value this near a bound, relatively, counts as active. */
  private static final double ON_END = 1e-9;

  private ActiveSetProposal() {}

  /** Null if the programme is too large for its dense algebra, or if it fails. */
  public static @Nullable Estimate of(
      NonlinearProgram program, Quadratic objective, Limits limits) {
    if (program.constraints() > MAX_CONSTRAINTS) {
      return null;
    }
    ExpressionsBasedModel model = OjAlgo.newModel();
    program
        .bounds()
        .forEach(bound -> model.addVariable().lower(end(bound, -1)).upper(end(bound, 1)));
    for (Row row : program.rows()) {
      var sum = model.addExpression().lower(end(row, -1)).upper(end(row, 1));
      row.expression()
          .form()
          .addends()
          .forEach(term -> sum.set(term.variable().index(), term.coefficient().doubleValue()));
    }
    var goal = model.addExpression().weight(1);
    objective
        .linear()
        .addends()
        .forEach(term -> goal.set(term.variable().index(), term.coefficient().doubleValue()));
    for (int i = 0; i < program.size(); i++) {
      for (LinearForm.Addend<Expression> entry : objective.hessianRow(i).addends()) {
        goal.set(i, entry.variable().index(), entry.coefficient().doubleValue() / 2);
      }
    }
    double[] point = OjAlgo.minimize(model, limits);
    if (point == null) {
      return null;
    }
    Interval[] values =
        program.enclose(Arrays.stream(point).mapToObj(Interval::point).toArray(Interval[]::new));
    double[] activities = new double[program.constraints()];
    for (int i = 0; i < activities.length; i++) {
      double value = values[program.constraint(i).expression().index()].middle();
      Interval range = program.constraint(i).range().enclosure();
      double near = ON_END * (1 + Math.abs(value));
      activities[i] = range.high() - value < near ? 10 : value - range.low() < near ? -10 : 0;
    }
    return new Estimate(
        point,
        new double[activities.length],
        activities,
        values[program.objective().index()].middle(),
        0);
  }

  private static @Nullable Double end(Row row, int side) {
    Rational end = row.range().end(side);
    return end == null || Double.isInfinite(end.doubleValue()) ? null : end.doubleValue();
  }
}
