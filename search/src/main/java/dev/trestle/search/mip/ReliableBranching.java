package dev.trestle.search.mip;

import dev.trestle.kernel.Statistics;
import dev.trestle.real.lp.Prober;
import dev.trestle.search.lp.LpPropagator;
import dev.trestle.search.lp.Split;

/**
 * Reliability branching (Achterberg, Koch and Martin, 2005): picks the integer to branch on by its
 * pseudocosts, and uses strong branching on those whose pseudocosts rest on too few observations.
 */
final class ReliableBranching {

  /** A smaller relative gain may come from the perturbation of the costs. */
  private static final double NOISE = 3e-7;

  final PseudoCosts pseudoCosts;
  private final LpPropagator relaxation;
  private final BranchingOptions options;
  private final Statistics statistics;
  private long probingPivots;

  /** How many probes in a row have gained nothing. */
  private int fruitless;

  private int skipped;

  ReliableBranching(LpPropagator relaxation, BranchingOptions options) {
    this.options = options;
    this.relaxation = relaxation;
    pseudoCosts = new PseudoCosts(relaxation.columns.size(), options);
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
    // Past its share of pivots it probes only unknown columns, and past twice that none.
    double spent =
        (double) (probingPivots - options.freePivots())
            / (options.pivotShare() * (double) statistics.pivots() + 1);
    // On a very degenerate LP strong branching gains nothing, so it is then tried only now and
    // then.
    boolean isFutile =
        fruitless > options.maxFruitless() && ++skipped % options.maxFruitless() != 0;
    int wanted = !mayProbe || isFutile || spent > 2 ? 0 : spent < 1 ? options.reliability() : 1;
    return probeBest(fractional, scores, wanted);
  }

  /**
   * Goes through the candidates from the best score down, and probes those with fewer observations
   * than are wanted.
   */
  private Split probeBest(int[] fractional, double[] scores, int wanted) {
    Prober prober = null;
    int best = -1;
    double bestScore = -1;
    for (int tried = 0, idle = 0;
        tried < options.maxCandidates() && idle < options.lookahead();
        tried++) {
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
        prober = prober == null ? relaxation.lp.simplex().prober(options.pivotsPerProbe()) : prober;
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

  /**
   * Strong branching on one side: returns the rise of the objective, which is infinite if the side
   * is safely pruned.
   */
  private double probe(Prober prober, int j, boolean up) {
    long before = statistics.pivots();
    double floor = Math.floor(relaxation.point[j]);
    double gain =
        prober.probe(
                j,
                up ? floor + 1 : Double.NEGATIVE_INFINITY,
                up ? Double.POSITIVE_INFINITY : floor,
                relaxation.cost.localCutoff(),
                options.pivotsPerProbe())
            - relaxation.objective();
    probingPivots += statistics.pivots() - before + 1;
    relaxation.lp.charge();
    gain = gain > NOISE * (1 + Math.abs(relaxation.objective())) ? gain : 0;
    fruitless = gain > 0 ? 0 : fruitless + 1;
    double room = relaxation.cost.localCutoff() - relaxation.objective();
    pseudoCosts.record(
        j, up, at(j).distance(up), Double.isInfinite(gain) && room > 0 ? room : gain);
    return gain;
  }
}
