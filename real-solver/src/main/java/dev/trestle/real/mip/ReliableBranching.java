package dev.trestle.real.mip;

import dev.trestle.kernel.Statistics;
import dev.trestle.real.lp.FloatSimplex;
import java.util.Arrays;

/**
 * Picks the integer to branch on by its pseudo-costs, and probes those whose costs rest on too few
 * observations (Achterberg, Koch and Martin, 2005).
 */
public final class ReliableBranching {
  private static final int RELIABLE = 4;
  private static final int LOOKAHEAD = 6;
  private static final int MAX_PROBED = 30;
  private static final int PROBE_STEPS = 35;

  /** A split at a value, or what is left of one of whose sides is safely pruned. */
  public record Split(int column, double value, boolean canGoDown, boolean canGoUp) {}

  private final PseudoCosts pseudoCosts;
  private final Statistics statistics;
  private long probingPivots;

  public ReliableBranching(PseudoCosts pseudoCosts, Statistics statistics) {
    this.pseudoCosts = pseudoCosts;
    this.statistics = statistics;
  }

  private static double fraction(FloatSimplex lp, int j) {
    return lp.value(j) - Math.floor(lp.value(j));
  }

  public Split choose(FloatSimplex lp, int[] fractional, double cutoff) {
    double[] scores =
        Arrays.stream(fractional).mapToDouble(j -> pseudoCosts.score(j, fraction(lp, j))).toArray();
    int wanted = probingPivots < 5000 + statistics.pivots() / 3 ? RELIABLE : 1;
    FloatSimplex.Prober prober = null;
    int best = -1;
    double bestScore = -1;
    for (int tried = 0, idle = 0;
        tried < Math.min(MAX_PROBED, scores.length) && idle < LOOKAHEAD;
        tried++) {
      int next = 0;
      for (int k = 1; k < scores.length; k++) {
        next = scores[k] > scores[next] ? k : next;
      }
      int j = fractional[next];
      double score = scores[next];
      scores[next] = -1;
      if (pseudoCosts.observations(j) < wanted && lp.basisStatus(j) == 0) {
        prober = prober == null ? lp.new Prober() : prober;
        double down = probe(lp, prober, j, false, cutoff);
        double up = probe(lp, prober, j, true, cutoff);
        if (Double.isInfinite(down) || Double.isInfinite(up)) {
          return new Split(j, lp.value(j), Double.isFinite(down), Double.isFinite(up));
        }
        score = Math.max(PseudoCosts.LEAST_GAIN, down) * Math.max(PseudoCosts.LEAST_GAIN, up);
      }
      idle = score > bestScore ? 0 : idle + 1;
      best = score > bestScore || best < 0 ? j : best;
      bestScore = Math.max(bestScore, score);
    }
    return new Split(best, lp.value(best), true, true);
  }

  /** Returns the gain of one side. */
  private double probe(
      FloatSimplex lp, FloatSimplex.Prober prober, int j, boolean up, double cutoff) {
    long before = statistics.pivots();
    double floor = Math.floor(lp.value(j));
    double gain =
        prober.probe(
                j,
                up ? floor + 1 : Double.NEGATIVE_INFINITY,
                up ? Double.POSITIVE_INFINITY : floor,
                cutoff,
                PROBE_STEPS)
            - lp.objective();
    probingPivots += statistics.pivots() - before;
    if (Double.isFinite(gain)) {
      pseudoCosts.record(j, up, up ? 1 - fraction(lp, j) : fraction(lp, j), gain);
    }
    return gain == Double.POSITIVE_INFINITY || Double.isFinite(gain) ? gain : 0;
  }
}
