package dev.trestle.search.lp;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.real.cuts.Separator;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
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
 * Probes the 0/1 columns that are fractional, and remembers what each side implies. That gives
 * implied-bound cuts and clique cuts (Savelsbergh, 1994), from whatever constraints the model has.
 */
final class Implications {
  /** The work of probing in one round. */
  private static final long PROBING_WORK = 150_000;

  private static final int MAX_CLIQUES = 100;
  private static final double LEAST_VIOLATION = 0.02;

  /** A column is at most a bound, or for the sign -1 its negation is. */
  private record Bound(int column, int sign, double limit) {}

  /**
   * What a side implies. A side is twice a column if that is 1, and one more if it is 0.
   *
   * @param excluded the sides that cannot hold with it
   */
  private record Implied(BitSet excluded, List<Bound> bounds) {}

  private final Learner learner;
  private final EventLog log;
  private final Columns columns;
  private final @Nullable RealConstraints reals;
  private final Map<Integer, Implied> known = new HashMap<>();

  Implications(Learner learner, Columns columns, @Nullable RealConstraints reals) {
    this.learner = learner;
    this.columns = columns;
    this.reals = reals;
    log = learner.log();
  }

  /** Only at the root does it probe, which may fix more there or refute the problem. */
  void separate(int[] fractional, double[] point, Separator.Sink cuts) {
    List<Integer> sides = new ArrayList<>();
    long end = log.level() == 0 ? log.work() + PROBING_WORK : 0;
    for (int j : fractional) {
      for (int side = 2 * j; side < 2 * j + 2 && isBinary(j); side++) {
        if (!known.containsKey(side) && log.work() < end) {
          probe(side);
        }
        if (known.containsKey(side)) {
          sides.add(side);
        }
      }
    }
    sides.sort(Comparator.comparingDouble(side -> -value(side, point)));
    sides.forEach(side -> addImpliedBounds(side, point, cuts));
    addCliques(sides, point, cuts);
  }

  private boolean isBinary(int j) {
    return columns.term(j) != Columns.REAL
        && columns.atRoot(j).low() == 0
        && columns.atRoot(j).high() == 1;
  }

  private static double value(int side, double[] point) {
    return side % 2 == 0 ? point[side >> 1] : 1 - point[side >> 1];
  }

  private void probe(int side) {
    int literal = columns.atLeast(side >> 1, 1) ^ (side & 1);
    if (!learner.restart() || !log.literals().isOpen(literal)) {
      return;
    }
    int start = log.size();
    if (learner.probe(literal)) {
      BitSet excluded = new BitSet();
      Set<Integer> others = new LinkedHashSet<>();
      log.allTermsSince(
          start,
          term -> {
            int j = columnOf(term);
            if (j >= 0 && (Inequality.isLiteral(term) || isBinary(j))) {
              excluded.set(2 * j + (Columns.isNegated(term) ? 0 : 1));
            } else if (j >= 0) {
              others.add(2 * j + (term & 1));
            }
            return true;
          });
      known.put(side, new Implied(excluded, others.stream().map(this::presentBound).toList()));
    }
    learner.restart();
  }

  private int columnOf(int term) {
    return !Inequality.isLiteral(term) && log.isCell(term) && reals != null
        ? reals.columnOfCell(log.variable(term))
        : columns.find(term);
  }

  private Bound presentBound(int slot) {
    int j = slot >> 1;
    Interval range =
        columns.term(j) == Columns.REAL
            ? requireNonNull(reals).presentRange(columns.program.variable(j)).enclosure()
            : new Interval(columns.low(j), columns.high(j));
    return slot % 2 == 1 ? new Bound(j, 1, range.high()) : new Bound(j, -1, -range.low());
  }

  /** A column is at most its bound at the root, less what the side takes off that. */
  private void addImpliedBounds(int side, double[] point, Separator.Sink cuts) {
    for (Bound bound : requireNonNull(known.get(side)).bounds) {
      Interval root = columns.atRoot(bound.column);
      double usual = bound.sign > 0 ? root.high() : -root.low();
      double drop = Rounding.addDown(usual, -bound.limit);
      if (drop > 0
          && drop < 1e9
          && bound.sign * point[bound.column] + drop * value(side, point) - usual > 1e-4 * drop) {
        cuts.offer(
            new int[] {bound.column, side >> 1},
            new double[] {bound.sign, side % 2 == 0 ? drop : -drop},
            side % 2 == 0 ? usual : -Rounding.addDown(drop, -usual));
      }
    }
  }

  /** Grows a clique from each side, the heaviest first. */
  private void addCliques(List<Integer> sides, double[] point, Separator.Sink cuts) {
    BitSet[] neighbours = new BitSet[sides.size()];
    int[] all = sides.stream().mapToInt(Integer::intValue).toArray();
    for (int a = 0; a < all.length; a++) {
      neighbours[a] = new BitSet();
    }
    for (int a = 0; a < all.length; a++) {
      BitSet excluded = requireNonNull(known.get(all[a])).excluded;
      for (int b = 0; b < all.length; b++) {
        if (excluded.get(all[b]) && all[a] >> 1 != all[b] >> 1) {
          neighbours[a].set(b);
          neighbours[b].set(a);
        }
      }
    }
    log.charge((long) all.length * all.length / 32);
    Set<BitSet> seen = new HashSet<>();
    for (int a = 0; a < all.length && seen.size() < MAX_CLIQUES; a++) {
      BitSet clique = new BitSet();
      BitSet candidates = (BitSet) neighbours[a].clone();
      double weight = 0;
      for (int b = a; b >= 0; b = candidates.nextSetBit(0)) {
        clique.set(b);
        weight += value(all[b], point);
        candidates.and(neighbours[b]);
      }
      if (weight > 1 + LEAST_VIOLATION && seen.add(clique)) {
        int[] members = clique.stream().map(b -> all[b]).toArray();
        cuts.offer(
            Arrays.stream(members).map(side -> side >> 1).toArray(),
            Arrays.stream(members).mapToDouble(side -> side % 2 == 0 ? 1 : -1).toArray(),
            1 - Arrays.stream(members).map(side -> side % 2).sum());
      }
    }
  }
}
