package dev.trestle.search.mip;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.real.cuts.CutRound;
import dev.trestle.real.cuts.Separator;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.RealConstraints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Implied-bound cuts and clique cuts from probing (Savelsbergh, 1994). Probing sets a fractional
 * 0/1 column to each of its values, propagates, and remembers what follows. So the cuts draw on
 * every constraint of the model, linear or not.
 *
 * <p>A <em>side</em> is a 0/1 column with a value: twice the column for 1, and one more for 0.
 */
final class ProbingCuts {
  /** An implied-bound cut must be violated by this part of its coefficient. */
  private static final double LEAST_VIOLATION = 1e-4;

  /** A larger coefficient would make the simplex unstable. */
  private static final double MAX_DROP = 1e9;

  /** A column is at most a bound, or for the sign -1 its negation is. */
  private record Bound(int column, int sign, double limit) {}

  /** The lower or the upper end of a column's range. */
  private record End(int column, boolean isUpper) {}

  /**
   * What follows from a side.
   *
   * @param excluded the sides that cannot hold with it
   */
  private record Implied(BitSet excluded, List<Bound> bounds) {}

  private final Learner learner;
  private final EventLog log;
  private final LpPropagator relaxation;
  private final CutLoopOptions options;
  private final Columns columns;
  private final @Nullable RealConstraints reals;
  private final Map<Integer, Implied> known = new HashMap<>();

  /** The probed sides of this round's fractional columns, those nearest to holding first. */
  private List<Integer> sides = List.of();

  ProbingCuts(
      Learner learner,
      LpPropagator relaxation,
      @Nullable RealConstraints reals,
      CutLoopOptions options) {
    this.learner = learner;
    this.relaxation = relaxation;
    this.reals = reals;
    this.options = options;
    columns = relaxation.columns;
    log = learner.log();
  }

  /** They must run in this order, since the first does the probing for both. */
  List<Separator> separators() {
    return List.of(
        Separator.of(
            "implied-bound cuts",
            round -> {
              sides = probeFractional();
              sides.forEach(side -> addImpliedBounds(side, relaxation.point, round));
            }),
        Separator.of("clique cuts", round -> addCliques(relaxation.point, round)));
  }

  /** It probes only at the root, which may fix more there or refute the problem. */
  private List<Integer> probeFractional() {
    List<Integer> probed = new ArrayList<>();
    long end = log.level() == 0 ? log.work() + options.probingWork() : 0;
    for (int j : relaxation.fractional()) {
      for (int side = side(j, true); side <= side(j, false) && columns.isBinary(j); side++) {
        if (!known.containsKey(side) && log.work() < end) {
          probe(side);
        }
        if (known.containsKey(side)) {
          probed.add(side);
        }
      }
    }
    probed.sort(Comparator.comparingDouble(side -> -value(side, relaxation.point)));
    return probed;
  }

  private static double value(int side, double[] point) {
    return isOne(side) ? point[column(side)] : 1 - point[column(side)];
  }

  private void probe(int side) {
    int literal = isOne(side) ? columns.atLeast(column(side), 1) : columns.atMost(column(side), 0);
    if (!learner.restart() || !log.literals().isOpen(literal)) {
      return;
    }
    int start = log.size();
    if (learner.probe(literal)) {
      BitSet excluded = new BitSet();
      Set<End> others = new LinkedHashSet<>();
      log.allTermsSince(
          start,
          term -> {
            int j = columns.findWithCells(term);
            if (j >= 0 && (Inequality.isLiteral(term) || columns.isBinary(j))) {
              excluded.set(side(j, Columns.isNegated(term)));
            } else if (j >= 0) {
              others.add(new End(j, Columns.isNegated(term)));
            }
            return true;
          });
      known.put(side, new Implied(excluded, others.stream().map(this::presentBound).toList()));
    }
    learner.restart();
  }

  private Bound presentBound(End end) {
    int j = end.column;
    Interval range =
        columns.term(j) == Columns.REAL
            ? requireNonNull(reals).presentRange(columns.program.variable(j)).enclosure()
            : new Interval(columns.low(j), columns.high(j));
    return end.isUpper ? new Bound(j, 1, range.high()) : new Bound(j, -1, -range.low());
  }

  /** If {@code x <= u} always and {@code x <= u - d} on a side s, then {@code x + d s <= u}. */
  private void addImpliedBounds(int side, double[] point, CutRound cuts) {
    for (Bound bound : requireNonNull(known.get(side)).bounds) {
      Interval root = columns.atRoot(bound.column);
      double usual = bound.sign > 0 ? root.high() : -root.low();
      double drop = Rounding.addDown(usual, -bound.limit);
      if (drop > 0
          && drop < MAX_DROP
          && bound.sign * point[bound.column] + drop * value(side, point) - usual
              > LEAST_VIOLATION * drop) {
        cuts.offer(
            new int[] {bound.column, column(side)},
            new double[] {bound.sign, isOne(side) ? drop : -drop},
            isOne(side) ? usual : -Rounding.addDown(drop, -usual));
      }
    }
  }

  /**
   * At most one of some sides that exclude each other holds. Grows such a clique greedily from each
   * side.
   */
  private void addCliques(double[] point, CutRound cuts) {
    BitSet[] neighbours = new BitSet[sides.size()];
    int[] all = sides.stream().mapToInt(Integer::intValue).toArray();
    for (int a = 0; a < all.length; a++) {
      neighbours[a] = new BitSet();
    }
    for (int a = 0; a < all.length; a++) {
      BitSet excluded = requireNonNull(known.get(all[a])).excluded;
      for (int b = 0; b < all.length; b++) {
        if (excluded.get(all[b]) && column(all[a]) != column(all[b])) {
          neighbours[a].set(b);
          neighbours[b].set(a);
        }
      }
    }
    log.charge((long) all.length * all.length / 32);
    Set<BitSet> seen = new HashSet<>();
    for (int a = 0; a < all.length && seen.size() < options.maxCliques(); a++) {
      BitSet clique = new BitSet();
      BitSet candidates = (BitSet) neighbours[a].clone();
      double weight = 0;
      for (int b = a; b >= 0; b = candidates.nextSetBit(0)) {
        clique.set(b);
        weight += value(all[b], point);
        candidates.and(neighbours[b]);
      }
      if (weight > 1 + options.minCliqueViolation() && seen.add(clique)) {
        int[] members = clique.stream().map(b -> all[b]).toArray();
        cuts.offer(
            Arrays.stream(members).map(ProbingCuts::column).toArray(),
            Arrays.stream(members).mapToDouble(side -> isOne(side) ? 1 : -1).toArray(),
            1 - (double) Arrays.stream(members).filter(side -> !isOne(side)).count());
      }
    }
  }

  private static int side(int column, boolean isOne) {
    return 2 * column + (isOne ? 0 : 1);
  }

  private static int column(int side) {
    return side / 2;
  }

  private static boolean isOne(int side) {
    return side % 2 == 0;
  }
}
