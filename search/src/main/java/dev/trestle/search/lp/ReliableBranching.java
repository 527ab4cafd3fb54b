package dev.trestle.search.lp;

import dev.trestle.kernel.Statistics;
import dev.trestle.real.lp.Prober;

/**
 * Picks the integer to branch on by its pseudo-costs, and probes those whose costs rest on too few
 * observations (Achterberg, Koch and Martin, 2005).
 */
public final class ReliableBranching {
  private static final int RELIABLE = 4;
  private static final int LOOKAHEAD = 6;
  private static final int FRUITLESS = 20;
  private static final int MAX_PROBED = 40;
  private static final int PROBE_STEPS = 40;

  /** Probing may always take so many pivots, and this part of all. */
  private static final long FREE_PIVOTS = 5000;

  private static final double SHARE = 0.35;

  /** A smaller relative gain may come from the perturbation of the costs. */
  private static final double NOISE = 3e-7;

  final PseudoCosts pseudoCosts;
  private final LpPropagator relaxation;
  private final Statistics statistics;
  private long probingPivots;

  /** How many probes in a row have gained nothing. */
  private int fruitless;

  private int skipped;

  ReliableBranching(LpPropagator relaxation) {
    this.relaxation = relaxation;
    pseudoCosts = new PseudoCosts(relaxation.columns.size());
    statistics = relaxation.log.store().engine().statistics();
  }

  private Split at(int j) {
    return Split.at(j, relaxation.point[j]);
  }

  Split choose(int[] fractional, boolean mayProbe) {
    double[] scores = new double[fractional.length];
    // Branching on an integer without bounds may never end, so it comes last.
    boolean anyBounded = false;
    for (int k = 0; k < scores.length; k++) {
      scores[k] = pseudoCosts.score(fractional[k], at(fractional[k]).distance(false));
      anyBounded |= relaxation.columns.isBounded(fractional[k]);
    }
    for (int k = 0; anyBounded && relaxation.columns.hasClamped() && k < scores.length; k++) {
      scores[k] = relaxation.columns.isBounded(fractional[k]) ? scores[k] : -1;
    }
    double spent =
        (double) (probingPivots - FREE_PIVOTS) / (SHARE * (double) statistics.pivots() + 1);
    // Where the optimum is a wide face, probes move the bound no more than chance does.
    boolean isFutile = fruitless > FRUITLESS && ++skipped % FRUITLESS != 0;
    int wanted = !mayProbe || isFutile || spent > 2 ? 0 : spent < 1 ? RELIABLE : 1;
    return probeBest(fractional, scores, wanted);
  }

  private Split probeBest(int[] fractional, double[] scores, int wanted) {
    Prober prober = null;
    int best = -1;
    double bestScore = -1;
    for (int tried = 0, idle = 0; tried < MAX_PROBED && idle < LOOKAHEAD; tried++) {
      int next = 0;
      for (int k = 1; k < scores.length; k++) {
        next = scores[k] > scores[next] ? k : next;
      }
      int j = fractional[next];
      double score = scores[next];
      if (score < 0 && best >= 0) {
        break;
      }
      scores[next] = -1;
      if (pseudoCosts.observations(j) < wanted) {
        prober = prober == null ? relaxation.lp.simplex.prober(PROBE_STEPS) : prober;
        double up = probe(prober, j, true);
        double down = Double.isInfinite(up) ? 0 : probe(prober, j, false);
        if (Double.isInfinite(down) || Double.isInfinite(up)) {
          return new Split(j, relaxation.point[j], Double.isFinite(down), Double.isFinite(up));
        }
        score = pseudoCosts.score(j, down, up);
      }
      idle = score > bestScore ? 0 : idle + 1;
      best = score > bestScore || best < 0 ? j : best;
      bestScore = Math.max(bestScore, score);
    }
    return at(best);
  }

  /** Returns the gain of one side. */
  private double probe(Prober prober, int j, boolean up) {
    long before = statistics.pivots();
    double floor = Math.floor(relaxation.point[j]);
    double gain =
        prober.probe(
                j,
                up ? floor + 1 : Double.NEGATIVE_INFINITY,
                up ? Double.POSITIVE_INFINITY : floor,
                relaxation.cost.localCutoff(),
                PROBE_STEPS)
            - relaxation.objective;
    probingPivots += statistics.pivots() - before + 1;
    relaxation.lp.charge();
    gain = gain > NOISE * (1 + Math.abs(relaxation.objective)) ? gain : 0;
    fruitless = gain > 0 ? 0 : fruitless + 1;
    double room = relaxation.cost.localCutoff() - relaxation.objective;
    pseudoCosts.record(
        j, up, at(j).distance(up), Double.isInfinite(gain) && room > 0 ? room : gain);
    return gain;
  }
}
