package dev.trestle.search.lcg;

import dev.trestle.fd.flat.Probing;

/**
 * Probes for failed literals during the search. The first probing has a fixed budget, which a large
 * model outgrows. This gives it a steady part of the work, and a new round each time that the
 * search has done several times as much, since the cutoff and the learned clauses make more fail.
 */
final class Inprocessing implements Policy {
  /**
   * The tuning values, all found by trial.
   *
   * @param share its work, relative to that of the complete search, while a round lasts
   * @param turn the work of one turn
   * @param start the work of the search before its first turn; most small proofs need less
   * @param growth the factor by which that grows from one round to the next
   */
  private record Options(double share, long turn, long start, int growth) {}

  private static final Options OPTIONS = new Options(0.1, 100_000, 10_000_000, 3);

  private final Runs runs;
  private final Probing probing;
  private long nextRound = OPTIONS.start;

  Inprocessing(Runs runs, Probing probing) {
    this.runs = runs;
    this.probing = probing;
  }

  @Override
  public String name() {
    return "probing";
  }

  @Override
  public double share() {
    return runs.log.work() < nextRound ? 0 : OPTIONS.share;
  }

  @Override
  public void step() {
    if (probing.isFinished()) {
      probing.rewind();
    }
    if (probing.run(OPTIONS.turn) && probing.isFinished()) {
      nextRound = OPTIONS.growth * runs.log.work();
    }
  }
}
