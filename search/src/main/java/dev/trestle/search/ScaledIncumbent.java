package dev.trestle.search;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.search.lcg.Incumbent;
import dev.trestle.search.lp.Cutoff;
import dev.trestle.search.presolve.Grid;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the best solution that the threads share, and posts bounds beside it, for an objective of
 * {@code offset + step * goal}.
 */
abstract class ScaledIncumbent implements Incumbent, Cutoff {
  private final SharedIncumbent shared;

  private final Rational step;
  private final Rational offset;
  private final boolean isCell;
  private long bound = Long.MIN_VALUE;

  // The score that the cut was last made for, and its limit.
  private @Nullable Score known;
  private long knownLimit = IntVariable.LIMIT;

  /** With a step of zero, the goal tells nothing. */
  ScaledIncumbent(SharedIncumbent shared, Rational step, Rational offset, boolean isCell) {
    this.shared = shared;

    this.step = step;
    this.offset = offset;
    this.isCell = isCell;
  }

  /** It is said at once, since another thread may finish on a clause that leaves this leaf out. */
  @Override
  public final void leaveOpen(String reason) {
    shared.add(Summary.OPEN);
    shared.statistics().giveUp(reason);
  }

  @Override
  public boolean isFinal() {
    return shared.isSettled();
  }

  @Override
  public final long limit() {
    Score best = shared.score();
    if (best == null || step.signum() == 0) {
      return Long.MAX_VALUE;
    }
    Rational goal = best.value().high().subtract(offset).divide(step);
    long last = isCell ? Grid.cellOf(goal) : Endpoint.of(goal.floor()).saturated();
    boolean exact = goal.isInteger() && (!isCell || goal.equals(Rational.of(last & -2)));
    return Math.max(-IntVariable.LIMIT, last) - (exact && best.attained() ? 1 : 0);
  }

  @Override
  public final Witness.@Nullable Value bestEnclosure() {
    Score best = shared.score();
    return best == null ? null : best.value();
  }

  @Override
  public final void enclose(Rational least) {
    shared.add(Summary.enclosedFrom(least));
  }

  @Override
  public final void leaveOpen(double least) {
    shared.add(Summary.openFrom(least));
  }

  @Override
  public final boolean excludes(Rational objective) {
    return !Score.exactly(objective).beats(shared.score());
  }

  @Override
  public final void raiseBound(long least) {
    if (least > bound && step.signum() != 0) {
      bound = least;
      raiseBound(Rational.of(isCell ? least & -2 : least).multiply(step).add(offset));
    }
  }

  @Override
  public final void raiseBound(Rational least) {
    Summary summary = shared.summary();
    if (!summary.isOpen()) {
      shared.raiseBound(
          Stream.of(least, best(), summary.enclosedBound())
              .filter(Objects::nonNull)
              .min(Comparator.naturalOrder())
              .orElseThrow());
    }
  }

  @Override
  public final void announce(double optimum) {
    announce(shared, optimum);
  }

  /** Logs the optimum of an LP while its proof is still to come. */
  static void announce(SharedIncumbent shared, double optimum) {
    double shown = shared.maximizes() ? 0 - optimum : optimum;
    shared
        .statistics()
        .note(String.format(Locale.ROOT, "floating-point optimum, not yet proved: %.10g", shown));
  }

  /** For a depth-first search: demands a goal that is still wanted. False on a conflict. */
  @SuppressWarnings("ReferenceEquality")
  final boolean cut(@Nullable IntVariable goal, boolean maximize) {
    if (goal != null && shared.score() != known) {
      known = shared.score();
      knownLimit = limit();
    }
    return goal == null || (maximize ? goal.atLeast(-knownLimit) : goal.atMost(knownLimit));
  }
}
