package dev.trestle.real.nlp;

import static dev.trestle.real.nlp.InteriorPointTolerances.ALMOST_EXACT;
import static dev.trestle.real.nlp.InteriorPointTolerances.DIVERGED;
import static dev.trestle.real.nlp.InteriorPointTolerances.FEASIBLE;
import static dev.trestle.real.nlp.InteriorPointTolerances.FIXED_WIDTH;
import static dev.trestle.real.nlp.InteriorPointTolerances.LEAST_BARRIER;
import static dev.trestle.real.nlp.InteriorPointTolerances.LEAST_OBJECTIVE;
import static dev.trestle.real.nlp.InteriorPointTolerances.LEAST_SLOPE;
import static dev.trestle.real.nlp.InteriorPointTolerances.LEAST_STEP;
import static dev.trestle.real.nlp.InteriorPointTolerances.LEAST_STIFFNESS;
import static dev.trestle.real.nlp.InteriorPointTolerances.MAX_ITERATIONS;
import static dev.trestle.real.nlp.InteriorPointTolerances.MAX_QUADRATIC_WEIGHT;
import static dev.trestle.real.nlp.InteriorPointTolerances.MAX_RESTORATIONS;
import static dev.trestle.real.nlp.InteriorPointTolerances.MAX_SHORT_STEPS;
import static dev.trestle.real.nlp.InteriorPointTolerances.MAX_WEIGHT;
import static dev.trestle.real.nlp.InteriorPointTolerances.NEAR;
import static dev.trestle.real.nlp.InteriorPointTolerances.NEAR_IF_QUADRATIC;
import static dev.trestle.real.nlp.InteriorPointTolerances.PATIENCE;
import static dev.trestle.real.nlp.InteriorPointTolerances.SHORT_STEP;

import dev.trestle.kernel.Limits;
import dev.trestle.real.interval.Interval;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A primal-dual interior point method. A convex quadratic programme gets the predictor and
 * corrector of Mehrotra (1992). Any other gets a falling barrier and a line search with a {@link
 * StepFilter}, and ends at a local minimum at best. It only suggests, and ignores integers,
 * disequalities and whether an end is open.
 */
public final class InteriorPoint {

  private final NonlinearProgram program;
  private final boolean quadratic;
  private final Derivatives at;
  private final NewtonSystem system;
  private final int size;

  // Of each line, which is a variable or a row. Only a variable counts as fixed.
  private final Expression[] lines;
  private final Interval[] ranges;
  private final boolean[] fixed;
  private final double[] multipliers;
  private final double[] stiffness;

  // Each finite end of an inequality has sign * (line - end) = slack > 0, and a dual.
  private final int[] owners;
  private final double[] signs;
  private final double[] slacks;
  private final double[] duals;
  private int ends;

  private double[] x = {};
  private final double[] gradient;
  private double weight;
  private double barrier;
  private StepFilter filter = new StepFilter(0);
  private int restorations;

  /** How many steps in a row have been very short. */
  private int shortSteps;

  /** With {@code quadratic}, the rows must be linear and the objective a convex quadratic. */
  public InteriorPoint(NonlinearProgram program, boolean quadratic, Limits limits) {
    this.program = program;
    this.quadratic = quadratic;
    size = program.size();
    at = new Derivatives(program);
    system = new NewtonSystem(program, at, limits);
    lines = new Expression[program.constraints()];
    ranges = new Interval[lines.length];
    Arrays.setAll(lines, i -> program.constraint(i).expression());
    Arrays.setAll(
        ranges,
        i ->
            program.constraint(i).range().isPoint()
                ? Interval.point(program.constraint(i).range().simplest().doubleValue())
                : program.constraint(i).range().enclosure());
    fixed = new boolean[lines.length];
    multipliers = new double[lines.length];
    stiffness = new double[lines.length];
    owners = new int[2 * lines.length];
    signs = new double[owners.length];
    slacks = new double[owners.length];
    duals = new double[owners.length];
    gradient = new double[size];
  }

  /**
   * The best point on the way from a start, or null if the functions are not defined there.
   *
   * @param box takes the place of the bounds of the variables
   */
  public @Nullable Estimate minimize(Interval[] box, double[] start, double tolerance) {
    restorations = 0;
    if (!begin(box, start) && (quadratic || !begin(box, Restoration.nudged(box, start)))) {
      return null;
    }
    Estimate best = null;
    for (int iteration = 0, idle = 0; iteration < MAX_ITERATIONS && idle < PATIENCE; iteration++) {
      double residual = measure();
      double gap =
          complementarity(null, 0)
              * ends
              / Math.max(LEAST_OBJECTIVE, Math.abs(weight * value(program.objective())));
      Estimate now =
          estimate(
              Math.max(
                  residual, Math.min(gap, 1 / LEAST_OBJECTIVE * complementarity(null, 0) * ends)));

      // Far from the end, the error need not fall at every step.
      idle =
          best == null || now.error() < best.error() / 2
              ? 0
              : idle
                  + (best.error() < ALMOST_EXACT
                      ? 5
                      : best.error() < (quadratic ? NEAR_IF_QUADRATIC : NEAR) ? 1 : 0);
      best = best == null || now.error() < best.error() ? now : best;
      if (now.error() <= tolerance
          || !(now.error() < DIVERGED)
          || !factor()
          || !(quadratic ? predictAndCorrect() : descend(residual))) {
        break;
      }
    }
    return best;
  }

  private double value(Expression node) {
    return at.values[node.index];
  }

  /** The size of a unit of a line after scaling. */
  private double unit(int line) {
    return line < size ? system.scales[line] : 1 / system.scales[line];
  }

  private boolean begin(Interval[] box, double[] start) {
    x = new double[size];
    for (int j = 0; j < size; j++) {
      ranges[j] = box[j];
      fixed[j] = box[j].isFinite() && box[j].width() <= FIXED_WIDTH * box[j].magnitude();
      double inside = Math.max(box[j].low(), Math.min(box[j].high(), start[j]));
      double margin = Math.min(box[j].width(), 1 + Math.abs(inside)) * (quadratic ? 0.5 : 0.01);
      x[j] = Math.max(box[j].low() + margin, Math.min(box[j].high() - margin, inside));
    }
    if (!at.moveTo(x) || !at.differentiate()) {
      return false;
    }
    Arrays.fill(multipliers, 0);
    system.update(0, multipliers);
    system.equilibrate(quadratic);
    double steepest = quadratic ? 0 : Math.abs(value(program.objective())) * LEAST_SLOPE;
    for (int k = 0; k < program.objective().support.length; k++) {
      steepest =
          Math.max(
              steepest,
              Math.abs(at.gradients[program.objective().index][k])
                  * unit(program.objective().support[k]));
    }
    weight =
        steepest > 0 && Double.isFinite(steepest)
            ? Math.min(quadratic ? MAX_QUADRATIC_WEIGHT : MAX_WEIGHT, 1 / steepest)
            : 1;
    system.update(weight, multipliers);
    barrier = 0.01;

    ends = 0;
    for (int i = 0; i < lines.length; i++) {
      for (int sign = -1; sign <= 1 && !fixed[i] && !ranges[i].isPoint(); sign += 2) {
        owners[ends] = i;
        signs[ends] = sign;
        double room = room(ends);
        slacks[ends] =
            i < size && !quadratic
                ? room
                : Math.max(Math.abs(room), unit(i) * (quadratic ? 1 : 0.01));
        duals[ends] = quadratic ? 1 / unit(i) : barrier / slacks[ends];
        multipliers[i] -= Double.isFinite(room) ? sign * duals[ends] : 0;
        ends += Double.isFinite(room) ? 1 : 0;
      }
    }
    filter = new StepFilter(trial(null, 0).violation());
    shortSteps = 0;
    return !quadratic || centre();
  }

  /** Starts from the sizes that one full Newton step gives (Gertz and Wright, 2003). */
  private boolean centre() {
    measure();
    if (!factor()) {
      return false;
    }
    NewtonStep step = direction(0, null);
    double slackShift = 1;
    double dualShift = 1;
    for (int k = 0; k < ends; k++) {
      slackShift = Math.max(slackShift, -1.5 * (slacks[k] + step.slacks[k]) / unit(owners[k]));
      dualShift = Math.max(dualShift, -1.5 * (duals[k] + step.duals[k]) * unit(owners[k]));
    }
    for (int k = 0; k < ends; k++) {
      step.slacks[k] += slackShift * unit(owners[k]);
      step.duals[k] += dualShift / unit(owners[k]);
    }
    return move(step, 1, 1);
  }

  private double room(int end) {
    Interval range = ranges[owners[end]];
    return signs[end] > 0
        ? value(lines[owners[end]]) - range.low()
        : range.high() - value(lines[owners[end]]);
  }

  /** Finds the gradient of the Lagrangian, and returns the greatest relative residual. */
  private double measure() {
    at.differentiate();
    double[] sizes = new double[size];
    Arrays.fill(gradient, 0);
    double worst = 0;
    for (int i = 0; i <= lines.length; i++) {
      Expression line = i < lines.length ? lines[i] : program.objective();
      double factor = i < lines.length ? multipliers[i] : weight;
      double terms = 0;
      for (int k = 0; k < line.support.length; k++) {
        double slope = at.gradients[line.index][k];
        gradient[line.support[k]] += factor * slope;
        sizes[line.support[k]] += Math.abs(factor * slope);
        terms += Math.abs(slope * x[line.support[k]]);
      }
      if (i >= size && i < lines.length) {
        worst =
            Math.max(
                worst,
                Math.max(ranges[i].low() - value(line), value(line) - ranges[i].high())
                    / (unit(i) + terms));
      }
    }
    for (int j = 0; j < size; j++) {
      worst = fixed[j] ? worst : Math.max(worst, Math.abs(gradient[j]) / (1 / unit(j) + sizes[j]));
    }
    for (int k = 0; k < ends; k++) {
      worst =
          owners[k] < size
              ? Math.max(worst, -room(k) / (unit(owners[k]) + Math.abs(x[owners[k]])))
              : worst;
    }
    return worst;
  }

  private Estimate estimate(double error) {
    double[] weights = new double[lines.length];
    double[] activities = new double[lines.length];
    for (int i = 0; i < lines.length; i++) {
      weights[i] = (fixed[i] ? -gradient[i] : multipliers[i]) / weight;
    }
    for (int k = 0; k < ends; k++) {
      double ratio = duals[k] / slacks[k] * unit(owners[k]) * unit(owners[k]);
      activities[owners[k]] =
          ratio > Math.abs(activities[owners[k]]) ? -signs[k] * ratio : activities[owners[k]];
    }
    return new Estimate(
        x,
        weights,
        activities,
        value(program.objective()),
        Double.isNaN(error) ? Double.POSITIVE_INFINITY : error);
  }

  /** The mean product of slack and dual, after a part of a step. */
  private double complementarity(@Nullable NewtonStep step, double length) {
    double sum = 0;
    for (int k = 0; k < ends; k++) {
      sum +=
          step == null
              ? slacks[k] * duals[k]
              : (slacks[k] + length * step.slacks[k]) * (duals[k] + length * step.duals[k]);
    }
    return sum / Math.max(1, ends);
  }

  private boolean factor() {
    Arrays.fill(stiffness, 0);
    for (int k = 0; k < ends; k++) {
      stiffness[owners[k]] += duals[k] / slacks[k];
    }
    double[] diagonal = stiffness.clone();
    for (int i = size; i < lines.length; i++) {
      diagonal[i] = ranges[i].isPoint() ? 0 : -1 / Math.max(stiffness[i], LEAST_STIFFNESS);
    }
    if (!quadratic) {
      system.update(weight, multipliers);
    }
    return system.factor(diagonal, fixed, quadratic);
  }

  /** The Newton step toward products of slack and dual that equal the target. */
  private NewtonStep direction(double target, @Nullable NewtonStep predictor) {
    double[] wanted = new double[ends];
    double[] pulls = new double[lines.length];
    for (int k = 0; k < ends; k++) {
      wanted[k] =
          target
              - slacks[k] * duals[k]
              - (predictor == null ? 0 : predictor.slacks[k] * predictor.duals[k]);
      pulls[owners[k]] += signs[k] * (wanted[k] - duals[k] * (room(k) - slacks[k])) / slacks[k];
    }
    double[] rightSide = new double[lines.length];
    for (int i = 0; i < lines.length; i++) {
      rightSide[i] =
          i < size
              ? pulls[i] - gradient[i]
              : ranges[i].isPoint()
                  ? ranges[i].low() - value(lines[i])
                  : pulls[i] / Math.max(stiffness[i], LEAST_STIFFNESS);
    }
    NewtonStep step = new NewtonStep(system.solve(rightSide), ends);
    for (int k = 0; k < ends; k++) {
      int i = owners[k];
      // Dividing by a great stiffness is more accurate than multiplying by it afterwards.
      double change =
          i >= size && stiffness[i] * unit(i) * unit(i) > 1
              ? (step.lines[i] + pulls[i]) / stiffness[i]
              : change(lines[i], step);
      step.slacks[k] = signs[k] * change + room(k) - slacks[k];
      step.duals[k] = (wanted[k] - duals[k] * step.slacks[k]) / slacks[k];
    }
    return step;
  }

  private double change(Expression node, NewtonStep step) {
    double change = 0;
    for (int k = 0; k < node.support.length; k++) {
      change +=
          fixed[node.support[k]] ? 0 : at.gradients[node.index][k] * step.lines[node.support[k]];
    }
    return change;
  }

  /** The longest step, up to 1, that uses no more than a fraction of any value. */
  private double reach(double[] values, double[] changes, double fraction) {
    double length = 1;
    for (int k = 0; k < ends; k++) {
      length = changes[k] < 0 ? Math.min(length, -fraction * values[k] / changes[k]) : length;
    }
    return length;
  }

  private boolean predictAndCorrect() {
    NewtonStep predictor = direction(0, null);
    double now = complementarity(null, 0);
    double length = Math.min(reach(slacks, predictor.slacks, 1), reach(duals, predictor.duals, 1));
    double ratio = ends == 0 ? 0 : Math.min(1, complementarity(predictor, length) / now);
    // The second-order term of a very short predictor misleads.
    NewtonStep step = direction(now * ratio * ratio * ratio, length < 0.02 ? null : predictor);
    length = Math.min(reach(slacks, step.slacks, 0.99), reach(duals, step.duals, 0.99));
    return move(step, length, length);
  }

  private boolean move(NewtonStep step, double primal, double dual) {
    x = moved(step, primal);
    for (int i = 0; i < lines.length; i++) {
      multipliers[i] =
          ranges[i].isPoint() ? multipliers[i] + (i < size ? 0 : primal * step.lines[i]) : 0;
    }
    for (int k = 0; k < ends; k++) {
      slacks[k] += primal * step.slacks[k];
      duals[k] += dual * step.duals[k];
      multipliers[owners[k]] -= signs[k] * duals[k];
    }
    return at.moveTo(x);
  }

  private double[] moved(NewtonStep step, double length) {
    double[] point = x.clone();
    for (int j = 0; j < size; j++) {
      point[j] += length * step.lines[j];
    }
    return point;
  }

  /** One step with backtracking. If that is stuck, it starts again from nearer to the rows. */
  private boolean descend(double residual) {
    double error = Math.max(residual, Math.abs(complementarity(null, 0) - barrier));
    if (error <= 10 * barrier || (residual < FEASIBLE && error <= 1e3 * barrier)) {
      barrier = Math.max(LEAST_BARRIER, Math.min(barrier / 5, Math.pow(barrier, 1.3)));
      filter.clear();
    }
    NewtonStep step = direction(barrier, null);
    double length = lineSearch(step, error < NEAR);
    shortSteps = length < SHORT_STEP ? shortSteps + 1 : 0;
    if (length == 0 || (shortSteps > MAX_SHORT_STEPS && restorations < MAX_RESTORATIONS)) {
      return error > NEAR
          && restorations++ < MAX_RESTORATIONS
          && begin(ranges.clone(), new Restoration(program, at, system, ranges).from(x));
    }
    boolean isDefined = move(step, length, reach(duals, step.duals, 0.99));
    for (int k = 0; k < ends; k++) {
      // A row with more room than its slack says is no fault.
      slacks[k] = owners[k] < size ? slacks[k] : Math.max(slacks[k], room(k));
    }
    return isDefined;
  }

  /** The part of a step that the filter accepts, or 0. */
  private double lineSearch(NewtonStep step, boolean isNear) {
    StepFilter.Trial from = trial(null, 0);
    double slope = weight * change(program.objective(), step);
    for (int k = 0; k < ends; k++) {
      slope -= barrier * step.slacks[k] / slacks[k];
    }
    for (double length = reach(slacks, step.slacks, 0.99); length > LEAST_STEP; length /= 2) {
      StepFilter.Trial to = at.moveTo(moved(step, length)) ? trial(step, length) : null;
      // Near the end, progress is lost in rounding and in the curvature of the rows.
      if (to != null
          && ((isNear && to.isHardlyWorse(from)) || filter.accepts(from, to, -slope * length))) {
        return length;
      }
    }
    return 0;
  }

  private StepFilter.Trial trial(@Nullable NewtonStep step, double length) {
    double cost = weight * value(program.objective());
    double violation = 0;
    for (int k = 0; k < ends; k++) {
      double slack = slacks[k] + (step == null ? 0 : length * step.slacks[k]);
      violation += Math.max(0, slack - room(k)) / unit(owners[k]);
      cost -= barrier * Math.log(slack);
    }
    for (int i = size; i < lines.length; i++) {
      violation += ranges[i].isPoint() ? Math.abs(value(lines[i]) - ranges[i].low()) / unit(i) : 0;
    }
    return new StepFilter.Trial(violation, cost);
  }
}
