package dev.trestle.real.convex;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Total;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.Certifier;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.lp.SparseMatrix;
import dev.trestle.real.nlp.Estimate;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Solves a convex quadratic programme (QP) exactly, by its KKT conditions. Strict inequalities are
 * taken as weak, and integers as reals.
 *
 * <p>Feasibility and the vanishing of the Lagrangian's gradient are linear in the variables and the
 * multipliers together (Wolfe, 1959). Any solution of that system is a point with a lower bound,
 * and the two differ by the sum of slack times multiplier. An estimate tells which of each pair
 * should be zero, and the certified simplex minimises those.
 */
public final class ExactQuadratic {
  /** Floating point is not trusted to suggest a basis with bounds beyond this. */
  private static final double MAX_BOUND = 1e60;

  /** How many guesses of the active set are tried. */
  private static final int MAX_GUESSES = 8;

  /** What was proved. */
  public sealed interface Outcome {}

  /** A point that satisfies the closed rows. It is optimal if the bound is its objective. */
  public record Bounded(List<Rational> point, Rational objective, Rational bound)
      implements Outcome {}

  /** The outcomes that come with no data. */
  public enum Plain implements Outcome {
    INFEASIBLE,
    UNDECIDED
  }

  /** The objective has no lower bound, and this point satisfies the closed rows. */
  public record Unbounded(List<Rational> point) implements Outcome {}

  /** An end of an inequality, where {@code side * (end - line)} is the slack. */
  private record End(int line, int side, Rational value, LinearProgram.Variable dual) {}

  private final NonlinearProgram program;
  private final Quadratic objective;
  private final Engine engine;
  private final LinearProgram lp = new LinearProgram();
  private final List<LinearProgram.Row> rows = new ArrayList<>();

  /** The left sides of the constraints of the programme. */
  private final List<LinearForm<LinearProgram.Variable>> lines = new ArrayList<>();

  private final List<End> ends = new ArrayList<>();

  /** The sum of each multiplier times its right side. */
  private final LinearForm.Builder<LinearProgram.Variable> dualValue = new LinearForm.Builder<>();

  private ExactQuadratic(NonlinearProgram program, Quadratic objective, Engine engine) {
    this.program = program;
    this.objective = objective;
    this.engine = engine;
  }

  /**
   * Solves a programme whose rows are linear, for its objective as a convex quadratic.
   *
   * @param proposals estimates of the optimum, of which the next is asked for only if a gap is left
   */
  public static Outcome solve(
      NonlinearProgram program,
      Quadratic objective,
      List<Supplier<@Nullable Estimate>> proposals,
      Engine engine) {
    return new ExactQuadratic(program, objective, engine).run(proposals);
  }

  private Outcome run(List<Supplier<@Nullable Estimate>> proposals) {
    program.bounds().forEach(bound -> lp.newVariable(bound.range(), false));
    for (int i = 0; i < program.constraints(); i++) {
      lines.add(translate(program.constraint(i).expression().form()));
      if (i >= program.size()) {
        require(lines.get(i), program.constraint(i).range());
      }
    }
    int primalRows = rows.size();
    addStationarity();
    Outcome best = Plain.UNDECIDED;
    for (Supplier<@Nullable Estimate> proposal : proposals) {
      Outcome outcome = improve(proposal.get(), best);
      if (outcome == Plain.INFEASIBLE) {
        // Without multipliers, a programme that has a solution has no bound (Frank and Wolfe,
        // 1956).
        rows.subList(primalRows, rows.size()).clear();
        Certifier.Proof proof = certify(LinearForm.constant(Rational.ZERO));
        return proof instanceof Certifier.Optimal found
            ? new Unbounded(values(found).subList(0, program.size()))
            : proof == Certifier.Plain.INFEASIBLE ? Plain.INFEASIBLE : Plain.UNDECIDED;
      }
      best = outcome;
      if (best instanceof Bounded found && found.bound.equals(found.objective)) {
        break;
      }
    }
    return best;
  }

  private LinearForm<LinearProgram.Variable> translate(LinearForm<Expression> form) {
    return form.substitute(variable -> LinearForm.of(lp.variable(variable.index())));
  }

  /** The certifier wants whole coefficients. */
  private void require(LinearForm<LinearProgram.Variable> form, Range range) {
    LinearForm<LinearProgram.Variable> sum = form.withConstant(Rational.ZERO).primitive();
    Rational scale =
        sum.isConstant() ? Rational.ONE : sum.coefficient(0).divide(form.coefficient(0));
    rows.add(new LinearProgram.Row(sum, range.plus(form.constant().negate()).times(scale)));
  }

  private void addStationarity() {
    List<LinearForm.Builder<LinearProgram.Variable>> gradient = new ArrayList<>();
    for (int j = 0; j < program.size(); j++) {
      gradient.add(
          new LinearForm.Builder<LinearProgram.Variable>()
              .add(translate(objective.hessianRow(j)), Rational.ONE));
    }
    objective
        .linear()
        .addends()
        .forEach(term -> gradient.get(term.variable().index()).add(term.coefficient()));
    for (int i = 0; i < lines.size(); i++) {
      Range range = program.constraint(i).range();
      for (int side = range.isPoint() ? 1 : -1; side <= 1; side += 2) {
        Rational value = range.end(side);
        if (value == null) {
          continue;
        }
        LinearProgram.Variable dual =
            lp.newVariable(range.isPoint() ? Range.ALL : new Range(Rational.ZERO, null), false);
        Rational sign = Rational.of(side);
        lines
            .get(i)
            .addends()
            .forEach(
                term ->
                    gradient
                        .get(term.variable().index())
                        .add(dual, term.coefficient().multiply(sign)));
        dualValue.add(dual, value.multiply(sign));
        if (!range.isPoint()) {
          ends.add(new End(i, side, value, dual));
        }
      }
    }
    gradient.forEach(entry -> require(entry.build(), Range.point(Rational.ZERO)));
  }

  /** Tries the active set of an estimate, and then changes it where a product was left. */
  private Outcome improve(@Nullable Estimate estimate, Outcome known) {
    // What a unit of each slack, and of each multiplier, costs.
    long[] onSlack = new long[ends.size()];
    long[] onDual = new long[ends.size()];
    for (int k = 0; k < onSlack.length; k++) {
      End end = ends.get(k);
      double activity = estimate == null ? 0 : end.side * estimate.activity(end.line);
      // What the estimate is sure of weighs more.
      double certainty = activity <= 0 ? 8 : Math.min(8, Math.abs(Math.log10(activity)));
      (activity > 1 ? onSlack : onDual)[k] = 1L << (int) certainty;
    }
    Outcome best = known;
    for (int guess = 0; guess < MAX_GUESSES; guess++) {
      LinearForm.Builder<LinearProgram.Variable> cost = new LinearForm.Builder<>();
      for (int k = 0; k < onSlack.length; k++) {
        cost.add(slack(ends.get(k)), Rational.of(onSlack[k]))
            .add(ends.get(k).dual, Rational.of(onDual[k]));
      }
      Certifier.Proof proof = certify(cost.build());
      if (!(proof instanceof Certifier.Optimal optimal)) {
        return proof == Certifier.Plain.INFEASIBLE ? Plain.INFEASIBLE : best;
      }
      List<Rational> values = values(optimal);
      Total gap = new Total(Rational.ZERO);
      for (int k = 0; k < onSlack.length; k++) {
        Rational dual = values.get(ends.get(k).dual.index());
        Rational slack =
            dual.signum() == 0 ? dual : LinearProgram.evaluate(slack(ends.get(k)), values);
        if (slack.signum() != 0) {
          // The other of the pair is tried, and a pair that keeps failing comes to outweigh the
          // rest.
          long weight = Math.max(onSlack[k], onDual[k]) * (guess == 0 ? 1 : 8);
          boolean wasActive = onSlack[k] > 0;
          onSlack[k] = wasActive ? 0 : weight;
          onDual[k] = wasActive ? weight : 0;
        }
        gap.add(dual, slack);
      }
      best = better(best, bounded(values, gap.value()));
      if (gap.value().signum() == 0) {
        break;
      }
    }
    return best;
  }

  private LinearForm<LinearProgram.Variable> slack(End end) {
    return lines.get(end.line).plus(end.value.negate()).times(Rational.of(-end.side));
  }

  /**
   * Stationarity times {@code x} gives {@code x' H x}, which spares the products of long fractions.
   */
  private Bounded bounded(List<Rational> values, Rational gap) {
    Rational value =
        LinearProgram.evaluate(translate(objective.linear()), values)
            .add(objective.linear().constant())
            .add(gap)
            .subtract(LinearProgram.evaluate(dualValue.build(), values))
            .divide(Rational.of(2));
    return new Bounded(values.subList(0, program.size()), value, value.subtract(gap));
  }

  private static Bounded better(Outcome known, Bounded found) {
    if (!(known instanceof Bounded old)) {
      return found;
    }
    Bounded lower = found.objective.compareTo(old.objective) <= 0 ? found : old;
    return new Bounded(
        lower.point, lower.objective, Collections.max(List.of(old.bound, found.bound)));
  }

  private List<Rational> values(Certifier.Optimal optimal) {
    List<Rational> values = new ArrayList<>();
    for (int j = 0; j < lp.size(); j++) {
      engine.limits().check();
      values.add(optimal.values().get(j));
    }
    return values;
  }

  private Certifier.Proof certify(LinearForm<LinearProgram.Variable> cost) {
    lp.setObjective(cost);
    SparseMatrix matrix = new SparseMatrix();
    for (LinearProgram.Row row : rows) {
      for (LinearForm.Addend<LinearProgram.Variable> term : row.sum().addends()) {
        if (!FloatSimplex.isOrdinary(term.coefficient())) {
          return Certifier.Plain.NOTHING;
        }
        matrix.add(term.variable().index(), term.coefficient().doubleValue());
      }
      matrix.endLine();
    }
    FloatSimplex simplex = new FloatSimplex(matrix, lp.size(), engine);
    Range[] bounds = new Range[lp.size() + rows.size()];
    for (int j = 0; j < bounds.length; j++) {
      bounds[j] = j < lp.size() ? lp.bounds(j) : rows.get(j - lp.size()).range();
      Interval range = bounds[j].enclosure();
      if (range.abs().low() > MAX_BOUND) {
        return Certifier.Plain.NOTHING;
      }
      simplex.setBounds(j, range.low(), bounds[j].isPoint() ? range.low() : range.high());
    }
    double[] costs = new double[lp.size()];
    cost.addends()
        .forEach(term -> costs[term.variable().index()] = term.coefficient().doubleValue());
    simplex.setCosts(costs);
    return new Certifier(lp, rows, simplex, engine.limits())
        .certify(bounds, simplex.solve(Double.POSITIVE_INFINITY));
  }
}
