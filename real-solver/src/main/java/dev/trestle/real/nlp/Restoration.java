package dev.trestle.real.nlp;

import dev.trestle.real.interval.Interval;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The restoration phase of {@link InteriorPoint}, for when its line search is stuck. It forgets the
 * objective, and lowers the sum of the squared violations by the method of Levenberg and Marquardt,
 * projected onto the bounds.
 */
final class Restoration {
  private static final int MAX_STEPS = 40;

  /** A sum of squares below this is close enough for the interior point method. */
  private static final double ENOUGH = 1e-10;

  // The weight of the length of a step: at first, and when no step helps any more.
  private static final double FIRST_DAMPING = 1e-2;
  private static final double MAX_DAMPING = 1e8;

  /** A row that holds counts this much less than one that does not. */
  private static final double IDLE = 1e12;

  /**
   * A variable stays this part of its size away from a bound, where a function may be undefined.
   */
  private static final double MARGIN = 1e-6;

  /** A start moves by up to this part of its size. */
  private static final double NUDGE = 0.1;

  private final NonlinearProgram program;
  private final Derivatives at;
  private final NewtonSystem system;

  /** Of the variables, and after them of the rows. */
  private final Interval[] ranges;

  Restoration(NonlinearProgram program, Derivatives at, NewtonSystem system, Interval[] ranges) {
    this.program = program;
    this.at = at;
    this.system = system;
    this.ranges = ranges;
  }

  /** A point that is nearer to the rows than a start at which the functions are defined. */
  double[] from(double[] start) {
    double[] x = start;
    double violation = violation(x);
    double damping = FIRST_DAMPING;
    for (int k = 0; k < MAX_STEPS && violation > ENOUGH && damping < MAX_DAMPING; k++) {
      double[] next = step(x, damping);
      double reached = violation(next);
      damping *= reached < violation ? 0.2 : 10;
      x = reached < violation ? next : x;
      violation = Math.min(violation, reached);
    }
    return x;
  }

  /** A start next to one at which a function has no slope, as a norm has none at zero. */
  static double[] nudged(Interval[] box, double[] start) {
    SplittableRandom random = new SplittableRandom(1);
    double[] point = new double[box.length];
    for (int j = 0; j < point.length; j++) {
      double value = inside(box[j], start[j]);
      point[j] =
          value + NUDGE * random.nextDouble() * Math.min(box[j].width(), 1 + Math.abs(value));
    }
    return point;
  }

  /** How much a row must rise to hold at the present point. */
  private double shortfall(int line) {
    double value = at.values[program.constraint(line).expression().index];
    return Math.max(ranges[line].low(), Math.min(ranges[line].high(), value)) - value;
  }

  private double violation(double[] x) {
    if (!at.moveTo(x)) {
      return Double.POSITIVE_INFINITY;
    }
    double sum = 0;
    for (int i = x.length; i < ranges.length; i++) {
      double scaled = shortfall(i) * system.scales[i];
      sum += scaled * scaled;
    }
    return sum;
  }

  private double[] step(double[] x, double damping) {
    at.moveTo(x);
    at.differentiate();
    system.update(0, new double[ranges.length]);
    double[] diagonal = new double[ranges.length];
    double[] rightSide = new double[ranges.length];
    double[] descent = new double[x.length];
    for (int i = x.length; i < ranges.length; i++) {
      double weight = system.scales[i] * system.scales[i];
      rightSide[i] = shortfall(i);
      diagonal[i] = -(rightSide[i] != 0 || ranges[i].isPoint() ? 1 : IDLE) / weight;
      Expression row = program.constraint(i).expression();
      for (int k = 0; k < row.support.length; k++) {
        descent[row.support[k]] += weight * rightSide[i] * at.gradients[row.index][k];
      }
    }
    boolean[] held = new boolean[ranges.length];
    for (int j = 0; j < x.length; j++) {
      double size = Math.min(ranges[j].width(), 1 + Math.abs(x[j]));
      double room = descent[j] > 0 ? ranges[j].high() - x[j] : x[j] - ranges[j].low();
      held[j] = descent[j] != 0 ? room <= 2 * MARGIN * size : size == 0;
      diagonal[j] = held[j] ? 1 : damping / (size * size);
    }
    if (!system.factor(diagonal, held, true)) {
      return x;
    }
    double[] change = system.solve(rightSide);
    double[] next = new double[x.length];
    Arrays.setAll(next, j -> inside(ranges[j], x[j] + change[j]));
    return next;
  }

  private static double inside(Interval range, double value) {
    double clipped = Math.max(range.low(), Math.min(range.high(), value));
    double margin = MARGIN * Math.min(range.width(), 1 + Math.abs(clipped));
    return Math.max(range.low() + margin, Math.min(range.high() - margin, clipped));
  }
}
