package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.CdclOptions.OPTIONS;
import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Observer;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The CDCL loop (conflict-driven clause learning) of lazy clause generation: decide, propagate, and
 * on a conflict learn a clause and backjump to the level at which it propagates. The caller picks
 * the decisions, and says when to restart.
 *
 * <p>All assumptions share level 1. A clause that depends on an assumption contains its negation,
 * so what is learned under one set of assumptions holds under any other.
 */
public final class Learner {
  /** What a source of decisions gives when everything is set. */
  public static final int DONE = -1;

  private static final int LIMIT_CHECK_MASK = 0x3F;

  /** How a run ended. */
  public enum Result {
    /** The stores are at a fixpoint with nothing left to decide. */
    LEAF,
    /** There is no solution, whatever is assumed. */
    REFUTED,
    /** There is none under the assumptions. See {@link #core}. */
    CORE,
    RESTART
  }

  /** Receives each clause as it is learned, with its LBD. */
  @FunctionalInterface
  public interface Listener {
    void learned(IntList clause, int lbd);
  }

  private final EventLog log;
  private final Engine engine;
  private final Literals literals;
  private final Clauses clauses;
  private final ClauseDeletion deletion;
  private final Differences differences;
  private final Inequalities inequalities;
  private final Explanations explanations;
  private final Analysis analysis;
  private final Reason conflict;
  private final IntList open = new IntList();
  private Listener listener = (clause, lbd) -> {};
  private UnsatCore core = new UnsatCore();
  private @Nullable IntPredicate planted;
  private boolean refuted;
  private boolean rejected;

  private int collectAt = OPTIONS.literalsBeforeCollection();

  public Learner(EventLog log) {
    this.log = log;
    engine = log.store().engine();
    literals = log.literals;
    clauses = new Clauses(log);
    deletion = new ClauseDeletion(clauses);
    differences = new Differences(log);
    inequalities = new Inequalities(log);
    explanations = new Explanations(log);
    analysis = new Analysis(log, explanations);
    conflict = new Reason(log);
    List.of(clauses, differences, inequalities).forEach(engine::post);
    clauses.start();
  }

  public EventLog log() {
    return log;
  }

  public void setListener(Listener newListener) {
    listener = newListener;
  }

  /**
   * For tests: makes an assertion fail at the first learned clause that excludes a known solution.
   * The predicate tells which literals are true in it.
   */
  public void plant(IntPredicate solution) {
    planted = solution;
  }

  private boolean sparesPlanted(IntList clause) {
    IntPredicate solution = planted;
    return solution == null || Arrays.stream(clause.toArray()).anyMatch(solution);
  }

  public boolean isRefuted() {
    return refuted;
  }

  /** Adds a clause of the problem at the root, as the other constraints are added too. */
  public void addClause(int... clause) {
    add(clause, 0);
  }

  /** Adds a clause that follows from the problem, and so may be deleted again. */
  public void addLemma(int[] clause, int lbd) {
    add(clause, lbd);
  }

  private void add(int[] clause, int lbd) {
    assert log.level() == 0;
    open.clear();
    int[] sorted = clause.clone();
    Arrays.sort(sorted);
    int before = Literals.FALSE;
    for (int literal : sorted) {
      if (literals.isTrue(literal) || literal == negate(before)) {
        return;
      }
      if (literals.isOpen(literal) && literal != before) {
        open.add(literal);
      }
      before = literal;
    }
    if (open.isEmpty()) {
      refuted = true;
    } else if (open.size() == 1) {
      log.assign(open.get(0), EventLog.UNKNOWN, 0);
    } else if (open.size() == 2 && lbd == 0) {
      literals.pin(open.get(0));
      literals.pin(open.get(1));
      clauses.addBinary(open.get(0), open.get(1));
    } else {
      clauses.add(open, lbd);
      if (lbd > 0) {
        deletion.learned(open.size());
      }
    }
  }

  /** Adds that at most one of some literals holds. They must be open, and have distinct ids. */
  public void addAtMostOne(int[] group) {
    for (int literal : group) {
      literals.pin(literal);
    }
    clauses.addAtMostOne(group);
  }

  /** Adds {@code guard -> from + gap <= to}, on views of two different variables. */
  public void addDifference(int guard, int from, long gap, int to) {
    literals.pin(guard);
    refuted |= !differences.add(guard, from, gap, to);
  }

  public void addInequality(Inequality inequality) {
    literals.pin(inequality.guard());
    for (int term : inequality.terms()) {
      if (isLiteral(term)) {
        literals.pin(literalOf(term));
      }
    }
    inequalities.add(inequality);
  }

  /** Goes back to the root and propagates there. Returns false if the problem is refuted. */
  public boolean restart() {
    assert !rejected;
    log.backjump(0);
    refuted = refuted || !engine.propagate();
    return !refuted;
  }

  /**
   * At the root, frees the literals that no clause mentions any more. The caller must not keep an
   * unpinned literal across this call.
   */
  public void collectLiterals() {
    if (literals.inUse() > collectAt) {
      literals.collect(deletion.literalsInUse(), log.activity::forget);
      collectAt =
          literals.inUse() + Math.max(OPTIONS.literalsBeforeCollection(), literals.inUse() / 2);
    }
  }

  /** Says that the present leaf is not wanted, for a reason from {@link EventLog#newReason}. */
  public void rejectLeaf(Reason reason) {
    rejected = true;
    conflict.reset(log.size);
    conflict.givenUp = reason.givenUp;
    for (int i = 0; i < reason.size; i++) {
      conflict.add(reason.events[i], reason.needs[i]);
    }
    explanations.fallBack(conflict);
  }

  /** The assumptions to blame for the last {@link Result#CORE}. */
  public UnsatCore core() {
    return core;
  }

  /** The open literal with the highest VSIDS score, in its saved phase, or {@link #DONE}. */
  public int mostActive() {
    int id = log.activity.mostActive(literals);
    return id < 0 ? DONE : log.activity.savedPhase(id);
  }

  /**
   * Searches on from the present state.
   *
   * @param decisions gives an open literal at each fixpoint, or {@link #DONE}
   */
  public Result search(int[] assumptions, IntSupplier decisions, Restarts restarts) {
    return search(assumptions, decisions, restarts, null);
  }

  /** The same with a relaxation, as in {@link #propagate}. */
  public Result search(
      int[] assumptions,
      IntSupplier decisions,
      Restarts restarts,
      @Nullable Propagator relaxation) {
    boolean assuming = assumptions.length > 0;
    Result result = null;
    if (rejected) {
      rejected = false;
      result = resolve(assuming);
      restarts.count();
    }
    while (result == null) {
      if (refuted) {
        return Result.REFUTED;
      }
      if (!((assuming && log.level() == 0) ? engine.propagate() : propagate(relaxation))) {
        explainConflict();
        result = resolve(assuming);
        restarts.count();
      } else if (restarts.isDue(log.work())) {
        engine.statistics().add(Counter.RESTARTS, 1);
        result = Result.RESTART;
      } else if (assuming && log.level() == 0) {
        result = assume(assumptions);
      } else {
        deletion.reduceIfDue();
        int decision = decisions.getAsInt();
        if (decision == DONE) {
          return Result.LEAF;
        }
        decide(decision);
      }
    }
    return result;
  }

  /**
   * Assigns one literal at level 1 and propagates. On a conflict it learns a clause and returns
   * false. Otherwise the search stays at that level.
   */
  public boolean probe(int literal) {
    assert log.level() == 0;
    log.openLevel();
    log.assign(literal, EventLog.DECISION, 0);
    if (engine.propagate()) {
      return true;
    }
    explainConflict();
    resolve(false);
    return false;
  }

  /**
   * For a search that keeps its own tree: opens a level with an open literal, and propagates
   * without the relaxation. After false, it must {@link #learn} or {@link #backjump}.
   */
  public boolean branch(int literal) {
    log.openLevel();
    log.assign(literal, EventLog.DECISION, 0);
    return engine.propagate();
  }

  /** Makes an open literal true that is known to follow from the decisions. */
  public void imply(int literal) {
    log.assign(literal, EventLog.UNKNOWN, 0);
  }

  public void backjump(int level) {
    log.backjump(level);
  }

  /**
   * Learns from the conflict that propagation has just met, and from those that follow, until there
   * is a fixpoint or the problem is refuted. Returns the size of the first clause.
   */
  public int learn() {
    int size = -1;
    do {
      explainConflict();
      resolve(false);
      size = size < 0 ? analysis.clause.size() : size;
    } while (!refuted && !engine.propagate());
    return size;
  }

  /**
   * Propagates to a fixpoint, and returns false on a conflict.
   *
   * @param relaxation a costly propagator, posted at the root, that runs only once all the others
   *     are at their fixpoint
   */
  public boolean propagate(@Nullable Propagator relaxation) {
    for (int seen = -1; engine.propagate(); engine.wake(relaxation)) {
      if (relaxation == null || seen == log.size) {
        return true;
      }
      seen = log.size;
    }
    return false;
  }

  private void decide(int literal) {
    Statistics statistics = engine.statistics();
    statistics.countNodes(1, 0);
    // This puts the events since the last decision on the clock.
    log.charge(0);
    if ((statistics.nodes() & LIMIT_CHECK_MASK) == 0) {
      engine.limits().check();
    }
    log.openLevel();
    log.assign(literal, EventLog.DECISION, 0);
    Observer observer = statistics.observer();
    if (observer != null) {
      observer.entered(literals.variable(literal), true);
    }
  }

  private @Nullable Result assume(int[] assumptions) {
    log.openLevel();
    for (int i = 0; i < assumptions.length; i++) {
      int literal = assumptions[i];
      if (literals.isOpen(literal)) {
        log.assign(literal, EventLog.DECISION, i);
      } else if (literals.isFalse(literal)) {
        conflict.reset(log.size);
        conflict.literal(negate(literal));
        core = new UnsatCore();
        core.add(i, literal);
        analysis.collectCore(conflict, core);
        return Result.CORE;
      }
    }
    return null;
  }

  private void explainConflict() {
    conflict.reset(log.size);
    if (log.level() > 0) {
      explanations.explainConflict(conflict);
    }
  }

  /** Learns from the present conflict and backjumps. Returns null if the search can go on. */
  private @Nullable Result resolve(boolean assuming) {
    Statistics statistics = engine.statistics();
    statistics.add(Counter.CONFLICTS, 1);
    int level = analysis.levelOf(conflict);
    if (level == 0) {
      refuted = true;
      return Result.REFUTED;
    }
    if (level == 1 && assuming) {
      core = new UnsatCore();
      analysis.collectCore(conflict, core);
      return Result.CORE;
    }
    statistics.countNodes(0, 1);
    statistics.add(Counter.LEARNED_CLAUSES, 1);
    Observer observer = statistics.observer();
    if (observer != null) {
      observer.failed();
    }
    analysis.learn(conflict, level);
    IntList clause = analysis.clause;
    assert sparesPlanted(clause) : "a learned clause cuts off the planted solution";
    listener.learned(clause, analysis.lbd);

    log.backjump(analysis.backjumpLevel);
    int position = 0;
    if (clause.size() > 1) {
      position = clauses.add(clause, analysis.lbd);
      deletion.learned(clause.size());
    }
    log.assign(clause.get(0), clauses.id(), position);
    return null;
  }
}
