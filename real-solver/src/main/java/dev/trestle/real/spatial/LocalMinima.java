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
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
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
      incumbent.offer(KktPoint.near(program, estimate, limits));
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
