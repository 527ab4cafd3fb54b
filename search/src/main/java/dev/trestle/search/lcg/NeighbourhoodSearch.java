package dev.trestle.search.lcg;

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
 * Large-neighbourhood search (Shaw, 1998): it assumes that most of the best solution stays as it
 * is. The part left free grows while it is exhausted quickly, and shrinks while it is not.
 */
final class NeighbourhoodSearch implements Policy {
  private static final double LEAST_SHARE = 0.05;
  private static final double GREATEST_SHARE = 2;
  private static final int CONFLICTS = 100;
  private static final double ADAPTATION = 1.15;

  /** How often a member of the core is let go, before a neighbourhood counts as exhausted. */
  private static final int RETRIES = 4;

  /** What is kept, and whether the rest is a run of neighbours or drawn one by one. */
  private static final class Kind {
    final int[] terms;
    final boolean contiguous;
    double freePart = 0.2;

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
  private double share = 4 * LEAST_SHARE;

  /** Keeping literals keeps orders and choices, and leaves times free to move. */
  NeighbourhoodSearch(Runs runs, Presolved presolve, Guidance guidance, int objectiveView) {
    this.runs = runs;
    log = runs.log;
    random = log.store().random();
    List<IntVariable> variables =
        guidance.phases().isEmpty() ? guidance.variables() : guidance.branched();
    int[] terms =
        variables.stream()
            .filter(x -> presolve.decides(x) && x.index() != objectiveView >> 1)
            .mapToInt(presolve::termOf)
            .toArray();
    int[] booleans = Arrays.stream(presolve.booleans()).map(literal -> ~literal).toArray();
    kinds.addAll(List.of(new Kind(terms, false), new Kind(terms, true)));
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
    for (int retry = 0; retry <= RETRIES && result == Learner.Result.CORE; retry++) {
      if (retry > 0) {
        UnsatCore core = runs.learner.core();
        for (int k = 0; k <= core.size() / 8 && k < core.size(); k++) {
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
              restarts.after(CONFLICTS).until(runs.endOfTurn()));
    }
    share =
        result == Learner.Result.LEAF
            ? Math.min(GREATEST_SHARE, 2 * share)
            : Math.max(LEAST_SHARE, 0.95 * share);
    if (result == Learner.Result.LEAF) {
      runs.count(Counter.NEIGHBOURHOOD_SOLUTIONS);
    } else {
      kind.freePart =
          Math.max(
              0.002,
              Math.min(
                  0.95,
                  result == Learner.Result.CORE
                      ? kind.freePart * ADAPTATION
                      : kind.freePart / ADAPTATION));
    }
  }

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
      if (Inequality.isLiteral(term)) {
        keep(best.agreeing(~term, literals), kept);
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
