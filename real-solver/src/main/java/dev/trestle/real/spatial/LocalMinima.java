package dev.trestle.real.spatial;

import dev.trestle.kernel.Backoff;
import dev.trestle.kernel.Limits;
import dev.trestle.real.convex.Cones;
import dev.trestle.real.convex.Convexity;
import dev.trestle.real.convex.LagrangianBound;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Estimate;
import dev.trestle.real.nlp.InteriorPoint;
import dev.trestle.real.nlp.KktPoint;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProvedPoint;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The primal heuristic of spatial branch and bound: looks for local minima, proves that they are
 * solutions, and uses their multipliers to bound the boxes around them.
 */
final class LocalMinima {
  /** A minimum this near a box is used to bound it, however small the box is. */
  private static final double NEAR_BOX = 1e-9;

  /** Two estimates this close, relatively, are taken for one minimum. */
  private static final double SAME_POINT = 1e-6;

  /** Keeps that margin from vanishing where the objective is zero. */
  private static final double LEAST_SIZE = 1e-3;

  /** An estimate this far above the cutoff, relatively, may still be a better solution. */
  private static final double CUTOFF_MARGIN = 1e-7;

  /** The error at which the interior point method stops. */
  private static final double TOLERANCE = 1e-13;

  /**
   * An estimate with a greater error is too far from a minimum for its multipliers to be of use.
   */
  private static final double CONVERGED = 1e-7;

  /** An estimate with a smaller error is likely to be next to a solution. */
  private static final double ALMOST_FEASIBLE = 1e-5;

  /** The relative margins by which the inequalities are drawn in, in the order to try them. */
  private static final double[] MARGINS = {1e-12, 1e-8};

  /** A start may lie anywhere in a range that is narrower than this. */
  static final double MODERATE_WIDTH = 1e4;

  /** In a wider one, it lies within so many times the size of the centre from that. */
  private static final double SPREAD = 3;

  private static final int MAX_STARTS = 20;
  private static final int MAX_KEPT = 16;
  private static final int MAX_WAIT = 512;

  private final NonlinearProgram program;

  /** The same with its cones as convex functions. The solver and the bounds work on this one. */
  private final NonlinearProgram restated;

  private final Convexity convexity;
  private final BestPoint incumbent;
  private final Limits limits;
  private final InteriorPoint solver;

  /** Those that were about as good as the incumbent when they were found, newest first. */
  private final Deque<Estimate> kept = new ArrayDeque<>();

  /** A local search costs many boxes. */
  private final Backoff backoff = new Backoff(MAX_WAIT);

  /** So does the one for a point {@link #inside}. */
  private final Backoff retreats = new Backoff(MAX_WAIT);

  private int tinyBoxes;

  /** Bounds are asked for only within the box, which the convexity must be about. */
  LocalMinima(
      NonlinearProgram program,
      Interval[] box,
      Convexity convexity,
      BestPoint incumbent,
      Limits limits) {
    this.program = program;
    this.incumbent = incumbent;
    this.limits = limits;
    restated = new Cones(program, box, limits).restated();
    this.convexity = restated.equals(program) ? convexity : new Convexity(restated, box, limits);
    solver = new InteriorPoint(restated, false, limits);
  }

  void perhapsSeekFrom(double[] start) {
    if (backoff.isDue()) {
      double before = incumbent.cutoff();
      seekFrom(start);
      Interval[] there = Arrays.stream(start).mapToObj(Interval::point).toArray(Interval[]::new);
      // The barrier may have driven the search away from a better start.
      if (!incumbent.isWithinGap(program.enclose(there)[program.objective().index()].low())
          && incumbent.cutoff() == before) {
        incumbent.offer(KktPoint.in(program, there, limits));
      }
      backoff.tried(incumbent.cutoff() < before);
    }
  }

  /** Returns where the local search ended, if it could start. */
  double @Nullable [] seekFrom(double[] start) {
    Estimate estimate = solver.minimize(program.box(), start, TOLERANCE);
    if (estimate == null) {
      return null;
    }
    double[] point = IntStream.range(0, program.size()).mapToDouble(estimate::value).toArray();
    double margin = CUTOFF_MARGIN * (LEAST_SIZE + Math.abs(estimate.objective()));
    boolean converged = estimate.error() < CONVERGED;
    boolean isNew =
        kept.stream()
            .noneMatch(
                old ->
                    IntStream.range(0, point.length)
                        .allMatch(
                            j ->
                                Math.abs(old.value(j) - point[j])
                                    <= SAME_POINT * (1 + Math.abs(point[j]))));
    if (isNew && estimate.objective() < incumbent.cutoff() + margin) {
      ProvedPoint solution = KktPoint.near(program, estimate, limits);
      if (solution == null && estimate.error() < ALMOST_FEASIBLE && retreats.isDue()) {
        solution = inside(point);
        retreats.tried(solution != null);
      }
      incumbent.offer(solution);
      if (converged) {
        kept.push(estimate);
        kept.removeIf(old -> old.objective() > incumbent.cutoff() + margin && old != estimate);
        if (kept.size() > MAX_KEPT) {
          kept.removeLast();
        }
      }
    } else if (converged && kept.isEmpty()) {
      // It is no better solution, but its multipliers may show that there is none.
      kept.push(estimate);
    }
    return point;
  }

  /**
   * A solution next to a minimum at which more rows are active than can be solved for. With each
   * inequality drawn in by a margin, none of them needs to be an equation.
   */
  private @Nullable ProvedPoint inside(double[] point) {
    if (program.rows().stream().allMatch(row -> row.range().isPoint())) {
      return null;
    }
    for (double margin : MARGINS) {
      NonlinearProgram narrower =
          restated.withRows(restated.rows().stream().map(row -> row.drawnIn(margin)).toList());
      Estimate estimate =
          new InteriorPoint(narrower, false, limits).minimize(program.box(), point, TOLERANCE);
      ProvedPoint solution =
          estimate == null ? null : KktPoint.near(program, estimate.withoutActiveRows(), limits);
      if (solution != null) {
        return solution;
      }
    }
    return null;
  }

  /**
   * Multistart: searches from random points of a box, for as long as one in a few finds a better
   * solution. A range without bounds is taken to lie around a point.
   */
  void seekAround(Interval[] box, double[] centre, int patience) {
    SplittableRandom random = new SplittableRandom(Arrays.hashCode(centre));
    for (int failures = 0, tries = 0; failures < patience && tries < MAX_STARTS; tries++) {
      double[] start = new double[box.length];
      for (int j = 0; j < start.length; j++) {
        double reach = SPREAD * (1 + Math.abs(centre[j]));
        Interval range =
            box[j].width() < MODERATE_WIDTH
                ? box[j]
                : box[j].intersect(new Interval(centre[j] - reach, centre[j] + reach));
        start[j] =
            range.isEmpty() ? box[j].middle() : range.low() + random.nextDouble() * range.width();
      }
      double before = incumbent.cutoff();
      seekFrom(start);
      failures = incumbent.cutoff() < before ? 0 : failures + 1;
    }
  }

  /** Whether some search has ended at an isolated minimum. */
  boolean hasConverged() {
    return !kept.isEmpty() && incumbent.isIsolated();
  }

  /** Looks in a box that is too small to split, where a minimum may be that is not smooth. */
  void seekIn(Interval[] box) {
    tinyBoxes++;
    if (Arrays.stream(box).allMatch(Interval::isFinite)
        && (tinyBoxes < MAX_KEPT || Integer.bitCount(tinyBoxes) == 1)) {
      incumbent.offer(KktPoint.in(program, box, limits));
    }
  }

  /** The Lagrangian bound of a box that holds a local minimum or is next to one. */
  double bound(Interval[] box) {
    for (Estimate estimate : kept) {
      if (IntStream.range(0, box.length)
          .allMatch(
              j ->
                  box[j].minus(Interval.point(estimate.value(j))).abs().low()
                      <= box[j].width() / 2 + NEAR_BOX)) {
        LagrangianBound lagrangian = new LagrangianBound(restated, convexity, box, estimate);
        double bound = lagrangian.firstOrder();
        return incumbent.isWithinGap(bound)
            ? bound
            : Math.max(bound, lagrangian.secondOrder(limits));
      }
    }
    return Double.NEGATIVE_INFINITY;
  }
}
