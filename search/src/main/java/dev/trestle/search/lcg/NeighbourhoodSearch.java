package dev.trestle.search.lcg;

import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Views.variableIndex;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.fd.learning.UnsatCore;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Large neighbourhood search (LNS; Shaw, 1998) inside the learner. It fixes most of the best
 * solution by assumptions, so what it learns stays valid for the whole problem.
 *
 * <p>The size adapts: the free part grows when a neighbourhood is proved to hold nothing better,
 * and shrinks when it runs out of conflicts.
 */
final class NeighbourhoodSearch implements Policy {
  /**
   * The tuning values, all tuned by trial. A share is relative to the work of the complete search.
   *
   * @param firstShare the share at the start. Raising it favours good solutions early over a proof.
   * @param leastShare the share after many failures. Raising it slows proofs.
   * @param greatestShare the limit of the share, which doubles at each solution. Raising it favours
   *     LNS while it succeeds.
   * @param shareDecay the factor on the share after a failure. Raising it gives up on LNS later.
   * @param conflicts the conflicts for one run. Raising it leads to fewer and larger
   *     neighbourhoods.
   * @param retries how often part of a core is freed before the neighbourhood counts as exhausted.
   *     Raising it lets a neighbourhood grow further.
   * @param coreMembersPerRelease a retry frees one member of the core, and one more for each so
   *     many. Raising it frees fewer.
   * @param firstFreePart the part of the variables that is free at the start. Raising it makes the
   *     first neighbourhoods larger.
   * @param leastFreePart the lower limit of that part. Raising it keeps neighbourhoods of large
   *     models larger.
   * @param greatestFreePart its upper limit. Raising it lets LNS come closer to a complete search.
   * @param adaptation the factor by which the free part changes after a failure. Raising it adapts
   *     faster and less steadily.
   */
  private record Options(
      double firstShare,
      double leastShare,
      double greatestShare,
      double shareDecay,
      int conflicts,
      int retries,
      int coreMembersPerRelease,
      double firstFreePart,
      double leastFreePart,
      double greatestFreePart,
      double adaptation) {}

  private static final Options OPTIONS =
      new Options(
          /* firstShare= */ 0.2,
          /* leastShare= */ 0.05,
          /* greatestShare= */ 2,
          /* shareDecay= */ 0.95,
          /* conflicts= */ 100,
          /* retries= */ 4,
          /* coreMembersPerRelease= */ 8,
          /* firstFreePart= */ 0.2,
          /* leastFreePart= */ 0.002,
          /* greatestFreePart= */ 0.95,
          /* adaptation= */ 1.15);

  /**
   * A kind of neighbourhood: the terms to fix, and whether the free ones are consecutive or drawn
   * one by one.
   */
  private static final class Kind {
    final int[] terms;
    final boolean contiguous;
    double freePart = OPTIONS.firstFreePart();

    Kind(int[] terms, boolean contiguous) {
      this.terms = terms;
      this.contiguous = contiguous;
    }
  }

  private final Runs runs;
  private final EventLog log;
  private final SplittableRandom random;
  private final List<Kind> kinds = new ArrayList<>();
  private final Restarts restarts = new Restarts();
  private double share = OPTIONS.firstShare();

  NeighbourhoodSearch(Runs runs, Presolved presolve, Guidance guidance, int objectiveView) {
    this.runs = runs;
    log = runs.log;
    random = log.store().random();
    List<IntVariable> variables =
        guidance.phases().isEmpty() ? guidance.variables() : guidance.branched();
    int[] terms =
        variables.stream()
            .filter(x -> presolve.decides(x) && x.index() != variableIndex(objectiveView))
            .mapToInt(presolve::termOf)
            .toArray();
    int[] booleans = Arrays.stream(presolve.booleans()).map(Inequality::asTerm).toArray();
    kinds.addAll(List.of(new Kind(terms, false), new Kind(terms, true)));
    // Fixing only the Booleans keeps orders and choices, and leaves times free to move.
    if (booleans.length > 0) {
      kinds.add(new Kind(booleans, true));
    }
  }

  @Override
  public String name() {
    return "neighbourhood";
  }

  @Override
  public double share() {
    return runs.decisions.best() == null ? 0 : share;
  }

  @Override
  public void step() {
    Snapshot best = requireNonNull(runs.decisions.best());
    runs.count(Counter.NEIGHBOURHOODS);
    Kind kind = kinds.get(random.nextInt(kinds.size()));
    int[] assumptions = draw(kind, best);
    Learner.Result result = Learner.Result.CORE;
    for (int retry = 0; retry <= OPTIONS.retries() && result == Learner.Result.CORE; retry++) {
      if (retry > 0) {
        UnsatCore core = runs.learner.core();
        for (int k = 0;
            k <= core.size() / OPTIONS.coreMembersPerRelease() && k < core.size();
            k++) {
          assumptions[core.position(random.nextInt(core.size()))] = Literals.TRUE;
        }
        if (!runs.toRoot()) {
          return;
        }
      }
      result =
          runs.run(
              assumptions,
              () -> runs.decisions.byActivity(true),
              restarts.after(OPTIONS.conflicts()).until(runs.endOfTurn()));
    }
    adapt(kind, result);
  }

  private void adapt(Kind kind, Learner.Result result) {
    if (result == Learner.Result.LEAF) {
      runs.count(Counter.NEIGHBOURHOOD_SOLUTIONS);
      share = Math.min(OPTIONS.greatestShare(), 2 * share);
      return;
    }
    share = Math.max(OPTIONS.leastShare(), OPTIONS.shareDecay() * share);
    boolean exhausted = result == Learner.Result.CORE;
    double freePart =
        exhausted ? kind.freePart * OPTIONS.adaptation() : kind.freePart / OPTIONS.adaptation();
    kind.freePart =
        Math.max(OPTIONS.leastFreePart(), Math.min(OPTIONS.greatestFreePart(), freePart));
  }

  /** The assumptions that fix all but a random part of the terms to their values in a solution. */
  private int[] draw(Kind kind, Snapshot best) {
    Literals literals = log.literals();
    IntList kept = new IntList();
    int size = kind.terms.length;
    int start = random.nextInt(size + 1);
    for (int k = 0; k < size; k++) {
      int term = kind.terms[(start + k) % size];
      if (kind.contiguous ? k < kind.freePart * size : random.nextDouble() < kind.freePart) {
        continue;
      }
      if (isLiteral(term)) {
        keep(best.agreeing(literalOf(term), literals), kept);
      } else {
        IntVariable x = log.variable(term);
        keep(literals.atLeast(x, best.value(x)), kept);
        keep(literals.atMost(x, best.value(x)), kept);
      }
    }
    return kept.toArray();
  }

  private void keep(int literal, IntList kept) {
    if (log.literals().isOpen(literal)) {
      kept.add(literal);
    }
  }
}
