package dev.trestle.search.lcg;

import static dev.trestle.fd.learning.Inequality.asTerm;
import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Views.isPositiveView;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.search.Labeling;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.TrailedLong;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The branching heuristics of the CDCL search: the user's search phases, or VSIDS with phase saving
 * or solution-guided phases. When those have nothing left to offer, the remaining variables are
 * fixed in order.
 */
final class Decisions {
  private final Learner learner;
  private final EventLog log;
  private final Literals literals;
  private final List<Labeling> phases;

  /** The terms of all that must be fixed at a leaf. Each is tried at its least first. */
  private final int[] order;

  private final TrailedLong firstOpen;
  private @Nullable Snapshot best;

  /** The costs are the terms of the objective. Their variables are first tried at the cheap end. */
  Decisions(Presolved presolve, Guidance guidance, int[] costs) {
    learner = presolve.learner();
    log = learner.log();
    literals = log.literals();
    FdStore store = log.store();
    phases =
        guidance.phases().stream()
            .map(phase -> new Labeling(store, phase.variables(), phase.strategy()))
            .toList();
    firstOpen = new TrailedLong(store.engine().trail(), 0);
    IntList terms = new IntList();
    Set<Integer> costly = new HashSet<>();
    Arrays.stream(costs).forEach(costly::add);
    BitSet listed = new BitSet();
    for (Iterable<IntVariable> group :
        List.of(guidance.branched(), guidance.variables(), store.variables())) {
      for (IntVariable x : group) {
        if (!listed.get(x.index()) && presolve.decides(x)) {
          listed.set(x.index());
          int term = presolve.termOf(x);
          if (isLiteral(term) ? presolve.mentions(literalOf(term)) : !log.isCell(term)) {
            terms.add(costly.contains(opposite(term)) ? opposite(term) : term);
          }
        }
      }
    }
    for (int literal : presolve.booleans()) {
      terms.add(asTerm(literal));
    }
    order = terms.toArray();
  }

  /**
   * Starts the order at a random place. VSIDS draws nothing, so this is what sets threads apart.
   */
  void rotate(SplittableRandom random) {
    int[] before = order.clone();
    int start = random.nextInt(order.length + 1);
    Arrays.setAll(order, k -> before[(start + k) % before.length]);
  }

  boolean hasPhases() {
    return !phases.isEmpty();
  }

  @Nullable Snapshot best() {
    return best;
  }

  void setBest(Snapshot solution) {
    best = solution;
  }

  /** Follows the user's phases. */
  int byPhases() {
    for (Labeling phase : phases) {
      int suggested = phase.suggestLiteral(literals);
      if (suggested != Learner.DONE) {
        return suggested;
      }
    }
    return byActivity(true);
  }

  /**
   * The literal with the highest VSIDS score. It takes its saved phase, or if {@code towardBest}
   * its value in the best solution (solution-guided search; Demirović, Chu and Stuckey, 2018).
   */
  int byActivity(boolean towardBest) {
    int literal = learner.mostActive();
    Snapshot guide = towardBest ? best : null;
    if (literal == Learner.DONE) {
      return firstOpen(guide);
    }
    return guide == null ? literal : guide.agreeing(literal, literals);
  }

  private int firstOpen(@Nullable Snapshot guide) {
    int position = firstOpen.getInt();
    while (position < order.length
        && Inequality.least(log, order[position]) == Inequality.greatest(log, order[position])) {
      position++;
    }
    firstOpen.set(position);
    if (position == order.length) {
      return Learner.DONE;
    }
    int term = order[position];
    if (isLiteral(term)) {
      return guide == null
          ? negate(literalOf(term))
          : guide.agreeing(negate(literalOf(term)), literals);
    }
    IntVariable x = log.variable(term);
    long wanted = guide != null ? guide.value(x) : isPositiveView(term) ? x.min() : x.max();
    if (x.contains(wanted) && requireNonNull(x.history()).hasValueLiterals()) {
      return literals.equal(x, wanted);
    }
    return wanted <= x.min()
        ? literals.atMost(x, x.min())
        : literals.atLeast(x, Math.min(wanted, x.max()));
  }
}
