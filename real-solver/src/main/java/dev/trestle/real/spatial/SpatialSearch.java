package dev.trestle.real.spatial;

import dev.trestle.real.convex.Convexity;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Spatial branch and bound, best first, for a programme without integers. Local minima give the
 * solutions. The bounds of a box are tried from cheap to costly: intervals, dominant terms, the
 * mean-value form, the Lagrangian of a local minimum, and a linear relaxation.
 */
final class SpatialSearch {
  /** After so many boxes, and again at each multiple, local searches start from random points. */
  private static final int FIRST_MULTISTART = 8;

  private static final int MULTISTART_GROWTH = 4;

  /** They end once so many in a row have found nothing better. */
  private static final int MULTISTART_PATIENCE = 3;

  /** The search gives up after about this many evaluations of a node of the graph. */
  private static final long MAX_WORK = 60_000_000;

  /** What a linear relaxation costs, in evaluations of the whole graph. */
  private static final int RELAXATION_COST = 10;

  /**
   * A box is doubtful if splitting may never settle it: it is unbounded or at an open end, or a
   * bound is missing. After so many of those, the gap must have shrunk to a share of what it was.
   */
  private static final int PATIENCE = 600;

  private static final double PROGRESS = 0.8;

  /** With no bound and a solution this far below zero, the objective is probably unbounded. */
  private static final double RUNAWAY = 1e50;

  /** Down to this depth, the relaxation is also asked for the range of each variable. */
  private static final int TIGHTENING_DEPTH = 2;

  private static final int MAX_TIGHTENED = 60;

  /** With more variables, a box without a bound is split only where it is unbounded. */
  private static final int MAX_IN_TURN = 5;

  /** The hint is where the parent's relaxation was least. */
  private static final class Box {
    final Interval[] ranges;
    final double bound;
    final int depth;
    final double[] hint;

    Box(Interval[] ranges, double bound, int depth, double[] hint) {
      this.ranges = ranges;
      this.bound = bound;
      this.depth = depth;
      this.hint = hint;
    }
  }

  private final NonlinearProgram program;
  private final Interval[] root;
  private final boolean isEmpty;
  private final Convexity convexity;
  private final GlobalMinimizer minimizer;
  private final BestPoint incumbent;
  private final Contractor contractor;
  private final Asymptotics asymptotics;
  private final LocalMinima minima;
  private final SpatialBranching branching;
  private final PriorityQueue<Box> open =
      new PriorityQueue<>(
          Comparator.comparingDouble((Box box) -> box.bound).thenComparingInt(box -> box.depth));

  /** The least bound of a box that was too small to split. */
  private double setAside = Double.POSITIVE_INFINITY;

  private long work;
  private long nextMultistart = FIRST_MULTISTART;

  SpatialSearch(NonlinearProgram program, GlobalMinimizer minimizer) {
    this.program = program;
    this.minimizer = minimizer;
    incumbent = minimizer.incumbent;
    contractor = new Contractor(program);
    Interval[] box = program.box();
    isEmpty = !contractor.contract(box, incumbent.cutoff());
    root = isEmpty ? program.box() : box;
    convexity = new Convexity(program, root, minimizer.engine.limits());
    asymptotics = new Asymptotics(program, incumbent);
    minima = new LocalMinima(program, root, convexity, incumbent, minimizer.engine.limits());
    branching = new SpatialBranching(program, convexity);
  }

  void run() {
    if (isEmpty) {
      return;
    }
    boolean compact = contractor.isCompact();
    open.add(new Box(root, Double.NEGATIVE_INFINITY, 0, seekAtRoot(compact)));
    double gap = Double.POSITIVE_INFINITY;
    int doubtful = 0;
    for (long boxes = 0;
        !open.isEmpty()
            && !incumbent.isUnbounded()
            && work < MAX_WORK
            && boxes < minimizer.maxBoxes;
        boxes++) {
      minimizer.engine.limits().check();
      double least = Math.min(open.element().bound, setAside);
      if (least == Double.NEGATIVE_INFINITY && incumbent.cutoff() < -RUNAWAY) {
        break;
      }
      if (doubtful == PATIENCE) {
        if (!(incumbent.cutoff() - least < PROGRESS * gap)) {
          break;
        }
        gap = incumbent.cutoff() - least;
        doubtful = 0;
      }
      minimizer.report(least);
      Box box = open.remove();
      if (boxes == nextMultistart) {
        nextMultistart *= MULTISTART_GROWTH;
        minima.seekAround(root, box.hint, MULTISTART_PATIENCE);
      }
      boolean kept = !incumbent.excludes(box.bound) && explore(box);
      minimizer.engine.statistics().countNodes(1, kept ? 0 : 1);
      doubtful +=
          kept
                  && (!contractor.isCompact()
                      || least == Double.NEGATIVE_INFINITY
                      || !incumbent.isWithinGap(setAside))
              ? 1
              : 0;
    }
    double left = open.isEmpty() ? setAside : Math.min(setAside, open.element().bound);
    if (incumbent.isIsolated() || compact || isCompactBelowCutoff()) {
      incumbent.finish(left);
    } else if (!incumbent.excludes(left)) {
      incumbent.leaveOpen(left);
    }
  }

  /** Looks for a first solution and for proof that there is no minimum. Returns where it ended. */
  private double[] seekAtRoot(boolean compact) {
    double[] start = Arrays.stream(root).mapToDouble(SpatialSearch::start).toArray();
    if (!compact) {
      asymptotics.followPaths(start);
    }
    double[] reached = minima.seekFrom(start);
    if (!compact && reached != null) {
      asymptotics.followPaths(reached);
    }
    if (!incumbent.isUnbounded()
        && !minima.hasConverged()
        && !Arrays.stream(root).allMatch(Interval::isFinite)
        && contractor.range(program.objective()).low() == Double.NEGATIVE_INFINITY) {
      new Rays(program, incumbent, minimizer.engine.limits()).seek();
    }
    return reached == null ? start : reached;
  }

  private static double start(Interval range) {
    return range.width() < LocalMinima.MODERATE_WIDTH
        ? range.middle()
        : Math.max(
            range.low(), Math.min(range.high(), range.low() < 0 && range.high() < 1 ? -1 : 1));
  }

  private boolean isCompactBelowCutoff() {
    return contractor.contract(root.clone(), incumbent.cutoff()) && contractor.isCompact();
  }

  /**
   * Whether a bound closes the gap. It does not while the best solution may only be approaching an
   * infimum that is never attained.
   */
  private boolean closes(double bound) {
    boolean closes =
        incumbent.excludes(bound)
            || (incumbent.isWithinGap(bound) && (incumbent.isIsolated() || contractor.isCompact()));
    if (closes) {
      incumbent.finish(bound);
    }
    return closes;
  }

  /** Returns whether anything of the box is left. */
  private boolean explore(Box parent) {
    Interval[] box = parent.ranges;
    BoxBounds derivatives;
    do {
      work += program.nodes().size();
      if (!contractor.contract(box, incumbent.cutoff())) {
        return false;
      }
      derivatives = new BoxBounds(program, box);
    } while (derivatives.fixMonotone());
    Interval approached = derivatives.limitFromAbove();
    if (approached.isTight() && incumbent.isLimitAtMost(approached)) {
      incumbent.enclose(Rounding.exactly(approached.low()));
      return false;
    }
    double bound =
        Math.max(
            parent.bound,
            Math.max(contractor.range(program.objective()).low(), derivatives.meanValue()));
    if (!incumbent.excludes(bound) && (!contractor.isCompact() || incumbent.limit() != null)) {
      bound = Math.max(bound, asymptotics.bound(box));
    }
    if (!incumbent.isWithinGap(bound)) {
      bound = Math.max(bound, minima.bound(box));
    }
    if (closes(bound)) {
      return false;
    }
    double[] hint = Arrays.stream(box).mapToDouble(Interval::middle).toArray();
    double[] scores = derivatives.smears();
    if (!derivatives.isUnconstrained() || box.length > 3) {
      work += (long) RELAXATION_COST * program.nodes().size();
      Envelopes relaxation =
          new Envelopes(program, contractor, convexity, parent.hint, minimizer.engine);
      bound = Math.max(bound, relaxation.least(program.objective(), 1));
      if (closes(bound)) {
        return false;
      }
      relaxation.narrow(box, incumbent.cutoff());
      hint = relaxation.point();
      scores = branching.blend(scores, relaxation.violations());
      if (parent.depth <= TIGHTENING_DEPTH
          && box.length <= MAX_TIGHTENED
          && !tighten(box, relaxation)) {
        return false;
      }
    }
    minima.perhapsSeekFrom(hint);
    List<Interval[]> parts =
        bound == Double.NEGATIVE_INFINITY && box.length <= MAX_IN_TURN
            ? branching.splitInTurn(box, parent.depth)
            : branching.split(box, scores, parent.depth);
    if (parts.isEmpty()) {
      minima.seekIn(box);
      setAside = Math.min(setAside, bound);
    }
    for (Interval[] part : parts) {
      open.add(new Box(part, bound, parent.depth + 1, hint));
    }
    return true;
  }

  private boolean tighten(Interval[] box, Envelopes relaxation) {
    for (int j = 0; j < box.length; j++) {
      Expression variable = program.nodes().get(j);
      if (branching.isNonlinear(j) && !box[j].isPoint()) {
        box[j] =
            box[j].intersect(
                new Interval(relaxation.least(variable, 1), -relaxation.least(variable, -1)));
      }
      if (box[j].isEmpty()) {
        return false;
      }
    }
    return true;
  }
}
