package dev.trestle.search.lcg;

import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Views.viewOf;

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
 * Core-guided search, which raises the lower bound of a sum (OLL; Andres et al., 2012; Gange et
 * al., 2020). It assumes that every term is at its least. An unsatisfiable core names terms of
 * which one must be higher, and their sum becomes a new term with a higher least value.
 *
 * <p>Heavy terms are assumed first (stratification). New terms wait until the old ones give no more
 * cores (weight-aware core extraction; Berg and Järvisalo, 2017).
 *
 * <p>The objective is always at least the constant plus the weighted terms. A new term is only
 * constrained to be at least the sum of its parts. That loses no solution, since the term can
 * always equal the sum.
 *
 * <p>{@link ObjectiveSum} keeps the magnitude of the sum to a quarter of {@link IntVariable#LIMIT},
 * and a merge only moves weight from some terms to their total. So the checked sums here fit.
 */
final class CoreSearch implements Policy {
  /**
   * The tuning values, all tuned by trial.
   *
   * @param share its work, relative to that of the complete search. Raising it favours the bound
   *     over solutions.
   * @param workPerTurn the work after which a turn looks for no further core. Raising it makes
   *     turns longer and fewer.
   * @param conflictsPerRun the conflicts for one attempt to find a core. Raising it makes restarts
   *     rarer.
   * @param largestMinimizedCore the largest core that is minimised. Raising it gives smaller cores,
   *     for one more run per member.
   * @param conflictsPerMinimization the conflicts for showing that a core can do without one
   *     member. Raising it gives smaller cores at more cost.
   * @param termsPerUnpublishedCore the rewritten objective is posted once there is more than one
   *     new core for so many terms. Raising it posts more of these long rows.
   */
  private record Options(
      double share,
      long workPerTurn,
      int conflictsPerRun,
      int largestMinimizedCore,
      int conflictsPerMinimization,
      int termsPerUnpublishedCore) {}

  private static final Options OPTIONS =
      new Options(
          /* share= */ 0.4,
          /* workPerTurn= */ 100_000,
          /* conflictsPerRun= */ 300,
          /* largestMinimizedCore= */ 40,
          /* conflictsPerMinimization= */ 30,
          /* termsPerUnpublishedCore= */ 16);

  private static final class WeightedTerm {
    final int term;
    long weight;

    /** It is not assumed until the older terms have no core left. */
    boolean waiting;

    WeightedTerm(int term, long weight) {
      this.term = term;
      this.weight = weight;
    }
  }

  private final Runs runs;
  private final Learner learner;
  private final EventLog log;
  private final int view;
  private final long constant;
  private final List<WeightedTerm> terms = new ArrayList<>();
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
      terms.add(new WeightedTerm(objective.terms[i], objective.weights[i]));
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
    return finished || runs.decisions.best() == null ? 0 : OPTIONS.share();
  }

  @Override
  public void step() {
    for (long end = Math.min(log.work() + OPTIONS.workPerTurn(), runs.endOfTurn());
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
    List<WeightedTerm> assumed = new ArrayList<>();
    for (WeightedTerm term : terms) {
      if (!term.waiting
          && term.weight >= stratum
          && least(term) < Inequality.greatest(log, term.term)) {
        assumed.add(term);
      }
    }
    if (assumed.isEmpty()) {
      admitMoreTerms();
      return;
    }
    Learner.Result result = attempt(assumed, OPTIONS.conflictsPerRun());
    if (result == Learner.Result.LEAF) {
      admitMoreTerms();
    } else if (result == Learner.Result.CORE) {
      runs.count(Counter.CORES);
      minimizeAndMerge(assumed);
    }
  }

  private long least(WeightedTerm term) {
    return Inequality.least(log, term.term);
  }

  private int atMost(WeightedTerm term, long bound) {
    return isLiteral(term.term)
        ? (bound < 0 ? Literals.FALSE : bound > 0 ? Literals.TRUE : negate(literalOf(term.term)))
        : log.literals().ofView(opposite(term.term), -bound);
  }

  private Learner.Result attempt(List<WeightedTerm> assumed, int conflicts) {
    int[] assumptions = assumed.stream().mapToInt(term -> atMost(term, least(term))).toArray();
    return runs.run(
        assumptions,
        () -> runs.decisions.byActivity(true),
        restarts.after(conflicts).until(runs.endOfTurn()));
  }

  /** Admits the terms that wait, or if there are none, the next lighter stratum. */
  private void admitMoreTerms() {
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

  /**
   * Adds the learner's core as a clause, and returns its terms, each with the literal that it is
   * above its least value.
   */
  private Map<WeightedTerm, Integer> takeCore(List<WeightedTerm> assumed) {
    UnsatCore core = learner.core();
    Map<WeightedTerm, Integer> members = new LinkedHashMap<>();
    int[] clause = new int[core.size()];
    for (int k = 0; k < clause.length; k++) {
      clause[k] = negate(core.literal(k));
      members.put(assumed.get(core.position(k)), clause[k]);
    }
    if (learner.restart()) {
      learner.addClause(clause);
    }
    return members;
  }

  private void minimizeAndMerge(List<WeightedTerm> assumed) {
    Map<WeightedTerm, Integer> core = takeCore(assumed);
    for (WeightedTerm spared :
        core.size() > OPTIONS.largestMinimizedCore()
            ? List.<WeightedTerm>of()
            : List.copyOf(core.keySet())) {
      List<WeightedTerm> others = new ArrayList<>(core.keySet());
      if (others.size() > 1
          && others.remove(spared)
          && runs.toRoot()
          && attempt(others, OPTIONS.conflictsPerMinimization()) == Learner.Result.CORE) {
        core = takeCore(others);
      }
    }
    if (runs.toRoot() && core.size() > 1) {
      merge(core);
    }
  }

  /**
   * Reformulates the objective: moves the least weight in the core from each member to a new term
   * for their sum. Each member comes with the literal that it is above its least value.
   */
  private void merge(Map<WeightedTerm, Integer> core) {
    long weight = Long.MAX_VALUE;
    long rise = Long.MAX_VALUE;
    long low = 0;
    long high = 0;
    for (Map.Entry<WeightedTerm, Integer> member : core.entrySet()) {
      WeightedTerm term = member.getKey();
      if (log.literals().isTrue(member.getValue())) {
        return;
      }
      weight = Math.min(weight, term.weight);
      rise =
          Math.min(
              rise,
              isLiteral(term.term) || log.literals().isFalse(member.getValue())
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
    Terms sum = new Terms(log).plusTerm(-1, viewOf(total));
    for (WeightedTerm term : core.keySet()) {
      sum.plusTerm(1, term.term);
      term.weight -= weight;
    }
    learner.addInequality(sum.atMostZero());
    terms.removeIf(term -> term.weight == 0);
    WeightedTerm merged = new WeightedTerm(viewOf(total), weight);
    merged.waiting = true;
    terms.add(merged);
    unpublished++;
  }

  /**
   * Hardening: raises the objective to what the terms add up to, and limits each term to what the
   * gap to the best solution allows.
   */
  private void harden() {
    long bound = constant;
    for (WeightedTerm term : terms) {
      bound = Math.addExact(bound, Math.multiplyExact(term.weight, least(term)));
    }
    long gap = Math.subtractExact(-log.bound(opposite(view)), bound);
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
   * At the root, posts the reformulated objective as an inequality, so that other searches
   * propagate with it too.
   */
  private void publish() {
    harden();
    if (unpublished > terms.size() / OPTIONS.termsPerUnpublishedCore() && learner.restart()) {
      unpublished = 0;
      Terms sum = new Terms(log).plus(constant).plusTerm(1, opposite(view));
      terms.forEach(term -> sum.plusTerm(term.weight, term.term));
      Inequality row = sum.atMostZero();
      if (row.size() > 0) {
        learner.addInequality(row);
      }
    }
  }
}
