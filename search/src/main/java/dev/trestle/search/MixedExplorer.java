package dev.trestle.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.Strategy;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Witness;
import dev.trestle.search.lcg.Exchange;
import dev.trestle.search.lcg.LearningSearch;
import dev.trestle.search.lp.LeafProgram;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.minlp.MinlpTerms;
import dev.trestle.search.parallel.Explorer;
import dev.trestle.search.parallel.FoundSolution;
import dev.trestle.search.parallel.PortfolioMember;
import dev.trestle.search.parallel.Prefix;
import dev.trestle.search.parallel.Score;
import dev.trestle.search.parallel.SharedIncumbent;
import dev.trestle.search.parallel.Subtrees;
import dev.trestle.search.parallel.Summary;
import dev.trestle.search.presolve.LinearParts;
import dev.trestle.search.presolve.MixedModel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives a model with reals, or with many linear rows, to a {@link LearningSearch}. It works from
 * the formulas, in solvers of its own, so the exact simplex of a mediator has no part in it.
 */
final class MixedExplorer implements PortfolioMember {
  /** The exact searches do one unit of their dear work for so many of this search. */
  private static final long EXACT_STEP = 64;

  private final Task task;
  private final FdStore owner;
  private final SharedIncumbent incumbent;
  private final MixedModel model;
  private @Nullable Supplier<Explorer> fallback;

  private MixedExplorer(Task task, FdStore owner, SharedIncumbent incumbent, MixedModel model) {
    this.task = task;
    this.owner = owner;
    this.incumbent = incumbent;
    this.model = model;
  }

  /**
   * Returns null if the task is not of that kind. The store lends its limits, and counts the work.
   */
  static @Nullable MixedExplorer of(Task task, FdStore owner, SharedIncumbent incumbent) {
    MixedModel model = flatten(task, task.formulas(), owner);
    return model == null ? null : new MixedExplorer(task, owner, incumbent, model);
  }

  private static @Nullable MixedModel flatten(Task task, List<Term> formulas, FdStore owner) {
    MixedModel model =
        MixedModel.of(
            task.request().unknowns(),
            formulas,
            task.objective(),
            integers -> task.request().guidance(integers).prescribed(),
            new Engine(owner.engine()));
    if (model != null) {
      model.integers().fd().setSeed(owner.random().nextLong());
    }
    return model;
  }

  /** Whether the reals are piecewise linear. */
  boolean isLinear() {
    return model.terms() == null;
  }

  /** Whether a search that takes a smooth programme as a whole may be the better one. */
  boolean mayYield() {
    return model.hasUnboundedTerms() || model.isContinuous();
  }

  /** Whether that one is. A convex programme needs no branching. */
  boolean yieldsTo(NonlinearExplorer smooth) {
    return model.hasUnboundedTerms() || smooth.isConvex();
  }

  /** Names the search that takes over if this one can neither find a solution nor rule them out. */
  Explorer orElse(Supplier<Explorer> other) {
    fallback = other;
    return this;
  }

  @Override
  public Engine engine() {
    return owner.engine();
  }

  private Subtrees depthFirst() {
    Mediator integers = model.integers();
    List<IntVariable> variables = SearchRequest.variables(integers, task.request().integers());
    return new Subtrees(
        integers.fd(),
        () -> variables,
        () ->
            Strategy.AUTO.on(
                integers.fd(), variables.stream().filter(IntVariable::isSmall).toList()),
        () -> true,
        () -> Summary.NOTHING);
  }

  @Override
  public List<Prefix> split(Prefix part, int count) {
    return model.isRefuted() ? List.of() : depthFirst().split(part, count);
  }

  @Override
  public Summary explore(Prefix part) {
    return search(part, 1, null);
  }

  @Override
  public Summary race(int member, Exchange exchange) {
    return search(Prefix.ROOT, member, exchange);
  }

  private Summary search(Prefix part, int member, @Nullable Exchange exchange) {
    searchBounded(part, member, exchange);
    Supplier<Explorer> other = fallback;
    // Another thread must not finish on a summary that this one has forgotten.
    if (other == null
        || exchange != null
        || !part.decisions().isEmpty()
        || !incumbent.summary().isOpen()
        || incumbent.score() != null) {
      return Summary.NOTHING;
    }
    incumbent.forgetSummary();
    return other.get().explore(part);
  }

  private void searchBounded(Prefix part, int member, @Nullable Exchange exchange) {
    Term objective = task.objective();
    // All parts must be parts of one flat model, since its presolve chooses what to keep.
    if (objective == null
        || model.isRefuted()
        || !part.decisions().isEmpty()
        || !model.lacksCells()) {
      searchModel(part, member, exchange, false);
      return;
    }
    if (incumbent.score() == null) {
      searchModel(part, member, null, true);
    }
    Score first = incumbent.score();
    if (first != null && !incumbent.isSettled()) {
      // The objective of any solution bounds the reals that it depends on. Threads that were
      // bounded by different solutions number their cells differently, so they exchange nothing.
      List<Term> formulas = new ArrayList<>(task.formulas());
      formulas.add(
          Formulas.compare(Sort.REAL, objective, Relation.LE, Numeral.of(first.value().high())));
      MixedModel bounded = flatten(task, formulas, owner);
      (bounded == null ? this : new MixedExplorer(task, owner, incumbent, bounded))
          .searchModel(part, member, null, false);
    }
  }

  private void searchModel(
      Prefix part, int member, @Nullable Exchange exchange, boolean justFirst) {
    if (model.isRefuted()) {
      return;
    }
    Mediator integers = model.integers();
    depthFirst()
        .within(
            part,
            () -> {
              Leaves leaves = new Leaves(part.decisions().isEmpty(), justFirst, member);
              if (integers.engine().propagate()) {
                new LearningSearch(
                        integers.fd(),
                        task.request().guidance(integers),
                        model.goal(),
                        false,
                        leaves,
                        leaves.reals,
                        exchange,
                        member)
                    .run(LinearParts.dominate(task.formulas()), MixedExplorer.this::nameOf);
              }
              return Summary.NOTHING;
            });
  }

  private String nameOf(IntVariable x) {
    List<String> names = task.request().names();
    return task.request().integers().stream()
        .filter(unknown -> unknown.index() < names.size() && model.integers().integer(unknown) == x)
        .map(unknown -> names.get(unknown.index()))
        .findFirst()
        .orElse("an integer");
  }

  private final class Leaves extends ScaledIncumbent {
    final @Nullable RealConstraints reals;
    private final boolean justFirst;
    private final boolean mayShareTime;
    private @Nullable ExactTurns turns;

    /** The work of this search at which those have their next turn. */
    private long nextTurn;

    Leaves(boolean isWhole, boolean justFirst, int member) {
      super(incumbent, isWhole, model.step(), model.offset(), model.realObjective() != null);
      this.justFirst = justFirst;
      mayShareTime = isWhole && member == 1 && isLinear();
      reals =
          isLinear()
                  && model.reals().isEmpty()
                  && model.rows().isEmpty()
                  && model.realObjective() == null
              ? null
              : new RealConstraints(model, this, MinlpTerms::new);
    }

    @Override
    public boolean isFinal() {
      return super.isFinal() || (justFirst && incumbent.score() != null);
    }

    @Override
    public void shareTime(long work) {
      if (mayShareTime
          && work >= nextTurn
          && (!model.clamps().isEmpty() || incumbent.summary().isOpen())) {
        turns = turns == null ? new ExactTurns(task, engine(), incumbent) : turns;
        turns.take(ExactTurns.SHORT + work / EXACT_STEP);
        nextTurn = 4 * work + ExactTurns.SHORT;
      }
    }

    @Override
    public boolean acceptsAll() {
      return true;
    }

    @Override
    public boolean offer(LeafProgram.@Nullable Solved solved) {
      Score score = score(solved);
      boolean isProved = reals == null || !reals.takeGuess();
      if (score != null && !score.beats(incumbent.score())) {
        // A non-linear leaf may hold more than the part that was searched, so it is not rejected.
        return score.attained() || !isLinear();
      }
      List<Witness.Value> values = model.solution(real -> requireNonNull(reals).value(real));
      Evaluation evaluation = evaluationAt(values);
      if (!(isLinear()
          ? SolutionCheck.confirms(task.formulas(), evaluation, engine().limits())
          : SolutionCheck.admits(task.formulas(), evaluation, engine().limits()))) {
        leaveOpen("a solution did not pass the check against the constraints");
        return false;
      }
      incumbent.post(
          new FoundSolution(
              task.wanted().stream()
                  .map(
                      number ->
                          number instanceof Unknown unknown
                              ? values.get(unknown.index())
                              : Witness.Value.exactly(((Numeral) evaluation.of(number)).value()))
                  .toList(),
              isProved,
              score == null || !score.attained() ? score : corrected(score, evaluation)));
      if (score == null) {
        incumbent.add(Summary.UNBOUNDED);
      }
      return true;
    }

    private Evaluation evaluationAt(List<Witness.Value> values) {
      if (!isLinear()) {
        return Evaluation.enclosing(unknown -> values.get(unknown.index()));
      }
      List<Term> numerals = values.stream().map(Exprs::constant).toList();
      return new Evaluation(unknown -> numerals.get(unknown.index()));
    }

    /** A maximum that nothing pushes up may be overstated at the leaf. */
    private Score corrected(Score score, Evaluation evaluation) {
      Term objective = task.objective();
      Term actual = objective == null ? null : evaluation.of(objective);
      if (actual instanceof Numeral exact) {
        return Score.exactly(exact.value());
      }
      Interval range = actual == null ? null : Expr.enclosure(actual);
      return range != null && range.isFinite() && range.high() < score.value().enclosure().low()
          ? new Score(Witness.Value.within(range), true)
          : score;
    }

    /** Null if the objective has no bound at the leaf. */
    private @Nullable Score score(LeafProgram.@Nullable Solved solved) {
      IntVariable goal = model.goal();
      if (solved == null || model.realObjective() == null) {
        return goal == null
            ? Score.ANY
            : Score.exactly(goal.value().multiply(model.step()).add(model.offset()));
      }
      Witness.Value least = solved.least();
      return least == null ? null : new Score(least, solved.attained());
    }
  }
}
