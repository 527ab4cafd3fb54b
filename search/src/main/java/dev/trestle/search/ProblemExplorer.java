package dev.trestle.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.mediator.parallel.Blueprint;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.PortfolioMember;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.model.expr.Node;
import dev.trestle.number.Rational;
import dev.trestle.real.lp.LpMethod;
import dev.trestle.real.search.Witness;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.lcg.Exchange;
import dev.trestle.search.lcg.LearningOptions;
import dev.trestle.search.lcg.LearningSearch;
import dev.trestle.search.presolve.MixedModel;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Variables;
import dev.trestle.search.quadratic.BinaryQuadratic;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One thread's work on a {@link PresolvedModel}: the primal heuristics, and the search that learns.
 * On a large problem the heuristics start first, since they need no loading.
 */
final class ProblemExplorer implements PortfolioMember {
  /** The exact searches do one unit of their dear work for so many of this search. */
  private static final long EXACT_STEP = 64;

  /** From this size on, loading takes long enough to be worth putting off. */
  private static final long LARGE = 3000;

  /** Stands in for the cost of a first solution. */
  private static final Rational HIGH_COST = Rational.of(1_000_000_000);

  private static final long IDLE_NANOS = 5_000_000;

  private final PresolvedModel presolved;
  private final Problem problem;
  private final Engine owner;
  private final SharedIncumbent incumbent;
  private final long seed;
  private @Nullable ProblemSearch loaded;
  private @Nullable Supplier<Explorer> fallback;

  private ProblemExplorer(
      PresolvedModel presolved, Engine owner, SharedIncumbent incumbent, long seed) {
    this.presolved = presolved;
    this.incumbent = incumbent;
    problem = presolved.problem();
    this.owner = owner;
    this.seed = seed;
  }

  /**
   * Returns null if the search that learns cannot hold the problem. The store lends its limits and
   * its seed, and counts the work.
   */
  static @Nullable ProblemExplorer of(
      PresolvedModel presolved, FdStore store, SharedIncumbent incumbent) {
    ProblemExplorer explorer =
        new ProblemExplorer(presolved, store.engine(), incumbent, store.random().nextLong());
    return explorer.mayLoadLater() || explorer.search() != null ? explorer : null;
  }

  /** Such a problem is refused only if its numbers are extreme, and then the router tries again. */
  private boolean mayLoadLater() {
    BinaryQuadratic quadratic = presolved.quadratic();
    if (quadratic != null && quadratic.products() >= LARGE) {
      return true;
    }
    return problem.size() >= LARGE
        && problem.nonlinearCost() == null
        && problem.formulas().stream().noneMatch(formula -> ((Node) formula).mentionsReals())
        && (problem.isMostlyLinear() || !hasWideIntegers());
  }

  private boolean hasWideIntegers() {
    Variables variables = problem.variables();
    return IntStream.range(0, variables.size())
        .filter(variables::isInteger)
        .anyMatch(j -> Math.max(-variables.low(j), variables.high(j)) >= MixedModel.CLAMP);
  }

  private @Nullable ProblemSearch search() {
    loaded = loaded != null ? loaded : load(null);
    return loaded;
  }

  private @Nullable ProblemSearch load(@Nullable Rational costLimit) {
    return ProblemSearch.load(
        problem, presolved.request(), costLimit, incumbent, new Engine(owner), seed);
  }

  /** Whether the reals are piecewise linear. */
  boolean isLinear() {
    return loaded == null || loaded.model().terms() == null;
  }

  /**
   * Whether it has smooth terms whose variables have no bounds, and so no relaxation. With
   * something to branch on, bounds that the cost of a first solution would give them count.
   */
  boolean hasUnboundedTerms() {
    if (loaded == null || !loaded.model().hasUnboundedTerms()) {
      return false;
    }
    ProblemSearch limited = isContinuous() || problem.objective() == null ? null : load(HIGH_COST);
    return limited == null || limited.model().isRefuted() || limited.model().hasUnboundedTerms();
  }

  /** Whether it has smooth terms, and nothing else to branch on. */
  boolean isContinuous() {
    return loaded != null && loaded.model().isContinuous();
  }

  /** Names the search that takes over if this one can neither find a solution nor rule them out. */
  Explorer orElse(Supplier<Explorer> other) {
    fallback = other;
    return this;
  }

  @Override
  public Engine engine() {
    return owner;
  }

  @Override
  public Summary explore(Prefix part) {
    assert part.decisions().isEmpty();
    new MemberSearch(1, ThreadRole.ALONE).run(null);
    Supplier<Explorer> other = fallback;
    if (other == null || !incumbent.summary().isOpen() || incumbent.score() != null) {
      return Summary.NOTHING;
    }
    incumbent.forgetSummary();
    return other.get().explore(part);
  }

  /** No fallback follows here: another thread might finish on a summary that this one forgets. */
  @Override
  public Summary race(int member, int members, Exchange exchange) {
    new MemberSearch(member, role(member, members)).run(exchange);
    return Summary.NOTHING;
  }

  private boolean allowsHeuristics() {
    return !presolved.request().isStrict() && !problem.isRefuted() && !problem.isLinearProgram();
  }

  private ThreadRole role(int member, int members) {
    return ThreadRole.of(member, members, allowsHeuristics() ? problem : null);
  }

  @Override
  public String describe(int member, int members) {
    ThreadRole role = role(member, members);
    return allowsHeuristics() ? role.description : role.describeWithoutHeuristics();
  }

  /** They share the presolved problem, and load nothing until their roles ask for it. */
  @Override
  public Explorer.Factory siblings(Explorer.Factory fromModel) {
    return factory(presolved, seed);
  }

  static Explorer.Factory factory(PresolvedModel presolved, long seed) {
    return (limits, shared) -> new ProblemExplorer(presolved, new Engine(limits), shared, seed);
  }

  /** A small model with wide integers or smooth terms needs searches that read its formulas. */
  @Override
  public @Nullable Shipment ship() {
    boolean isSmall = presolved.task().request().unknowns().size() <= ExactTurns.MAX_UNKNOWNS;
    Blueprint blueprint =
        isSmall && (hasWideIntegers() || !isLinear()) ? null : PortableModel.of(presolved, seed);
    return blueprint == null ? null : new Shipment(blueprint, this::admit);
  }

  /** Checks a solution from another process. It may come just after a limit, and still counts. */
  private void admit(FoundSolution found) {
    if (presolved.post(found.values(), found.proved(), found.score(), incumbent, Limits.none())
        == PresolvedModel.Outcome.WITHHELD) {
      incumbent.add(Summary.OPEN);
      owner.statistics().giveUp("a solution did not pass the check against the constraints");
    }
  }

  /** One member's search of the problem. */
  private final class MemberSearch implements ProblemSearch.Caller {

    private final int member;
    private final ThreadRole role;
    private final SubproblemSolver solver;
    private final @Nullable PrimalHeuristics heuristics;
    private @Nullable Candidate seen;
    private boolean seeksFirst;
    private @Nullable ExactTurns turns;

    /** The work of this search at which the exact ones have their next turn. */
    private long nextTurn;

    private @Nullable SmoothTurns boxes;
    private boolean hasTriedBoxes;

    MemberSearch(int member, ThreadRole role) {
      this.role = role;
      this.member = member;
      solver = new SubproblemSolver(presolved, incumbent, owner, seed + member);
      heuristics =
          allowsHeuristics() && role.hasHeuristics()
              ? new PrimalHeuristics(solver, owner.statistics(), member, role)
              : null;
    }

    void run(@Nullable Exchange exchange) {
      boolean isRepeatable = owner.limits().clock().isRunning();
      if (role.emphasis == null || (!isRepeatable && ThreadRole.lacksMemory(member, problem))) {
        runWithoutSearch();
      } else if (heuristics != null) {
        heuristics.open(incumbent::isSettled);
      }
      if (loaded == null && !incumbent.isSettled() && isSolvedAsLp(exchange != null)) {
        return;
      }
      ProblemSearch search = incumbent.isSettled() ? null : search();
      if (search == null) {
        giveUpUnlessSettled();
      } else if (problem.objective() == null
          || search.model().isRefuted()
          || !search.model().lacksCells()) {
        search.run(this, role(exchange));
      } else {
        runBounded(search);
      }
    }

    private boolean isSolvedAsLp(boolean isRace) {
      return LinearProgramSolver.suits(problem)
          && new LinearProgramSolver(
                  problem, incumbent, new Engine(owner), LpMethod.of(member, isRace))
              .prove(this);
    }

    /** Runs the heuristics until another thread has finished, and waits while none applies. */
    private void runWithoutSearch() {
      while (!incumbent.isSettled()) {
        owner.limits().check();
        if (heuristics == null || !heuristics.stepAlone(owner.limits())) {
          LockSupport.parkNanos(IDLE_NANOS);
        }
      }
    }

    private void giveUpUnlessSettled() {
      if (!incumbent.isSettled()) {
        incumbent.add(Summary.OPEN);
        owner.statistics().giveUp("the numbers of the model are beyond floating point");
      }
    }

    /**
     * The objective of any solution bounds the reals that it depends on, which gives them cells.
     * Threads that were bounded by different solutions number those differently, so they exchange
     * nothing.
     */
    private void runBounded(ProblemSearch search) {
      if (incumbent.score() == null) {
        seeksFirst = true;
        search.run(this, role(null));
        seeksFirst = false;
      }
      Score first = incumbent.score();
      if (first != null && !incumbent.isSettled()) {
        seen = null;
        Objects.requireNonNullElse(load(first.value().high()), search).run(this, role(null));
      }
    }

    private LearningSearch.Role role(@Nullable Exchange exchange) {
      return new LearningSearch.Role(
          member, exchange, heuristics, LearningOptions.DEFAULT, requireNonNull(role.emphasis));
    }

    @Override
    public boolean favoursLp() {
      BinaryQuadratic quadratic = presolved.quadratic();
      return quadratic != null && !quadratic.isDense() && problem.objective() != null;
    }

    @Override
    public boolean hasEnough() {
      return seeksFirst && incumbent.score() != null;
    }

    @Override
    public boolean accept(List<Witness.Value> values, boolean isProved, @Nullable Score score) {
      PresolvedModel.Outcome outcome = solver.post(values, isProved, score);
      seen = outcome == PresolvedModel.Outcome.IMPROVED ? incumbent.pool().best() : seen;
      return outcome != PresolvedModel.Outcome.WITHHELD;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public double @Nullable [] takeGuide() {
      Candidate best = incumbent.pool().best();
      boolean isNew = best != seen;
      seen = best;
      return isNew && best != null && allowsHeuristics() ? best.values() : null;
    }

    @Override
    public void relaxed(double[] point) {
      incumbent.pool().setRelaxation(point);
    }

    @Override
    public void shareTime(long work) {
      if (member > 1 || presolved.isCopy()) {
        return;
      }
      if (!isLinear() && work >= SmoothTurns.HEAD_START) {
        boxes = hasTriedBoxes ? boxes : SmoothTurns.of(presolved, owner, incumbent);
        hasTriedBoxes = true;
        if (boxes != null) {
          boxes.catchUp(work);
        }
      }
      boolean mayNeverEnd =
          !requireNonNull(loaded).model().clamps().isEmpty() || incumbent.summary().isOpen();
      if (isLinear() && work >= nextTurn && mayNeverEnd) {
        turns = turns == null ? new ExactTurns(presolved.task(), owner, incumbent) : turns;
        turns.take(ExactTurns.SHORT + work / EXACT_STEP);
        nextTurn = 4 * work + ExactTurns.SHORT;
      }
    }
  }
}
