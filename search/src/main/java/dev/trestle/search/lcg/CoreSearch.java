package dev.trestle.search.lcg;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.flat.ObjectiveSum;
import dev.trestle.fd.flat.Terms;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.fd.learning.UnsatCore;
import dev.trestle.kernel.Counter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Raises the lower bound of a sum by assuming that all its terms are at their least, and merging
 * those that cannot be into a new term (OLL: Andres et al., 2012; Gange et al., 2020). The heavy
 * terms go first, and new terms wait until the old ones give no more cores (Berg and Järvisalo,
 * 2017).
 *
 * <p>The objective is always at least the constant plus the weighted terms. A new term is only said
 * to be at least the sum of its parts, and every solution has one in which it is just that.
 *
 * <p>{@link ObjectiveSum} keeps the magnitude of the sum to a quarter of {@link IntVariable#LIMIT},
 * and a merge only moves weight from some terms to their total. So the checked sums here fit.
 */
final class CoreSearch implements Policy {
  private static final double SHARE = 0.4;
  private static final long SLICE_WORK = 100_000;
  private static final int CONFLICTS_PER_RUN = 300;
  private static final int MAX_SHRUNK = 40;
  private static final int CONFLICTS_TO_SHRINK = 30;

  private static final class Term {
    final int term;
    long weight;

    /** It is not assumed until the older terms have no core left. */
    boolean waiting;

    Term(int term, long weight) {
      this.term = term;
      this.weight = weight;
    }
  }

  private final Runs runs;
  private final Learner learner;
  private final EventLog log;
  private final int view;
  private final long constant;
  private final List<Term> terms = new ArrayList<>();
  private final Restarts restarts = new Restarts();

  /** Only terms of at least this weight are assumed. */
  private long stratum;

  private boolean finished;
  private int unpublished;

  CoreSearch(Runs runs, ObjectiveSum objective) {
    this.runs = runs;
    learner = runs.learner;
    log = runs.log;
    view = objective.view;
    constant = objective.constant;
    for (int i = 0; i < objective.terms.length; i++) {
      terms.add(new Term(objective.terms[i], objective.weights[i]));
    }
    stratum = Long.MAX_VALUE;
    finished = terms.size() < 2;
  }

  @Override
  public String name() {
    return "cores";
  }

  @Override
  public double share() {
    return finished || runs.decisions.best() == null ? 0 : SHARE;
  }

  @Override
  public void step() {
    for (long end = Math.min(log.work() + SLICE_WORK, runs.endOfTurn());
        log.work() < end && !finished && runs.toRoot(); ) {
      seekCore();
    }
    if (runs.toRoot()) {
      publish();
    }
  }

  /** Makes one run from the root. */
  private void seekCore() {
    harden();
    if (!runs.toRoot()) {
      return;
    }
    List<Term> assumed = new ArrayList<>();
    for (Term term : terms) {
      if (!term.waiting
          && term.weight >= stratum
          && least(term) < Inequality.greatest(log, term.term)) {
        assumed.add(term);
      }
    }
    if (assumed.isEmpty()) {
      widen();
      return;
    }
    Learner.Result result = attempt(assumed, CONFLICTS_PER_RUN);
    if (result == Learner.Result.LEAF) {
      widen();
    } else if (result == Learner.Result.CORE) {
      runs.count(Counter.CORES);
      shrinkAndMerge(assumed);
    }
  }

  private long least(Term term) {
    return Inequality.least(log, term.term);
  }

  private int atMost(Term term, long bound) {
    return Inequality.isLiteral(term.term)
        ? (bound < 0 ? Literals.FALSE : bound > 0 ? Literals.TRUE : ~term.term ^ 1)
        : log.literals().ofView(term.term ^ 1, -bound);
  }

  private Learner.Result attempt(List<Term> assumed, int conflicts) {
    int[] assumptions = assumed.stream().mapToInt(term -> atMost(term, least(term))).toArray();
    return runs.run(
        assumptions,
        () -> runs.decisions.byActivity(true),
        restarts.after(conflicts).until(runs.endOfTurn()));
  }

  /** Lets in the terms that wait, or else the next lighter ones. */
  private void widen() {
    boolean anyWaited = terms.stream().anyMatch(term -> term.waiting && term.weight >= stratum);
    terms.forEach(term -> term.waiting = false);
    if (!anyWaited) {
      long next =
          terms.stream()
              .mapToLong(term -> term.weight)
              .filter(weight -> weight < stratum)
              .max()
              .orElse(0);
      finished = next == 0;
      stratum = next - next / 2;
    }
  }

  /** The terms of the learner's core. That they cannot all be so low becomes a clause. */
  private Map<Term, Integer> takeCore(List<Term> assumed) {
    UnsatCore core = learner.core();
    Map<Term, Integer> members = new LinkedHashMap<>();
    int[] clause = new int[core.size()];
    for (int k = 0; k < clause.length; k++) {
      clause[k] = core.literal(k) ^ 1;
      members.put(assumed.get(core.position(k)), clause[k]);
    }
    if (learner.restart()) {
      learner.addClause(clause);
    }
    return members;
  }

  private void shrinkAndMerge(List<Term> assumed) {
    Map<Term, Integer> core = takeCore(assumed);
    for (Term spared : core.size() > MAX_SHRUNK ? List.<Term>of() : List.copyOf(core.keySet())) {
      List<Term> others = new ArrayList<>(core.keySet());
      if (others.size() > 1
          && others.remove(spared)
          && runs.toRoot()
          && attempt(others, CONFLICTS_TO_SHRINK) == Learner.Result.CORE) {
        core = takeCore(others);
      }
    }
    if (runs.toRoot() && core.size() > 1) {
      merge(core);
    }
  }

  /** Each member comes with the literal by which it would rise, and one of those holds. */
  private void merge(Map<Term, Integer> core) {
    long weight = Long.MAX_VALUE;
    long rise = Long.MAX_VALUE;
    long low = 0;
    long high = 0;
    for (Map.Entry<Term, Integer> member : core.entrySet()) {
      Term term = member.getKey();
      if (log.literals().isTrue(member.getValue())) {
        return;
      }
      weight = Math.min(weight, term.weight);
      rise =
          Math.min(
              rise,
              Inequality.isLiteral(term.term) || log.literals().isFalse(member.getValue())
                  ? 1
                  : log.literals().bound(member.getValue()) - least(term));
      low = Math.addExact(low, least(term));
      high = Math.addExact(high, Inequality.greatest(log, term.term));
    }
    if (low + rise > high) {
      return;
    }
    IntVariable total =
        log.store().newVariable(IntegerSet.range(low + rise, Math.max(high, low + rise + 1)));
    log.follow(total);
    Terms sum = new Terms(log).plusTerm(-1, 2 * total.index());
    for (Term term : core.keySet()) {
      sum.plusTerm(1, term.term);
      term.weight -= weight;
    }
    learner.addInequality(sum.atMostZero());
    terms.removeIf(term -> term.weight == 0);
    Term merged = new Term(2 * total.index(), weight);
    merged.waiting = true;
    terms.add(merged);
    unpublished++;
  }

  /**
   * Raises the objective to what the terms add up to, and keeps each within the gap that is left.
   */
  private void harden() {
    long bound = constant;
    for (Term term : terms) {
      bound = Math.addExact(bound, Math.multiplyExact(term.weight, least(term)));
    }
    long gap = Math.subtractExact(-log.bound(view ^ 1), bound);
    int[] units =
        terms.stream()
            .filter(term -> gap / term.weight < Inequality.greatest(log, term.term) - least(term))
            .mapToInt(term -> atMost(term, least(term) + gap / term.weight))
            .toArray();
    learner.addClause(log.literals().ofView(view, bound));
    for (int unit : units) {
      learner.addClause(unit);
    }
  }

  /**
   * Tells the other searches the sum as it now stands, which bounds the objective better. At the
   * root.
   */
  private void publish() {
    harden();
    if (unpublished > terms.size() / 16 && learner.restart()) {
      unpublished = 0;
      Terms sum = new Terms(log).plus(constant).plusTerm(1, view ^ 1);
      terms.forEach(term -> sum.plusTerm(term.weight, term.term));
      Inequality row = sum.atMostZero();
      if (row.size() > 0) {
        learner.addInequality(row);
      }
    }
  }
}
