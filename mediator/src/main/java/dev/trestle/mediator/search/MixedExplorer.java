package dev.trestle.mediator.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.Strategy;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.expr.Evaluation;
import dev.trestle.mediator.expr.Exprs;
import dev.trestle.mediator.expr.Formulas;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.expr.Unknown;
import dev.trestle.mediator.flat.MixedModel;
import dev.trestle.mediator.parallel.Board;
import dev.trestle.mediator.parallel.Finding;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.Racer;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.mediator.parallel.Tally;
import dev.trestle.mediator.policy.Exchange;
import dev.trestle.mediator.policy.Guidance;
import dev.trestle.mediator.policy.LearningSearch;
import dev.trestle.mediator.relax.RealConstraints;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.real.simplex.Bound;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives a model that is piecewise linear in its reals to a {@link LearningSearch}. It works from
 * the formulas, in solvers of its own, so the exact simplex of a mediator has no part in it.
 */
public final class MixedExplorer implements Racer {
  /**
   * What is to be solved.
   *
   * @param unknowns in the order of their indices
   * @param objective a real term to minimise, or null for any one solution
   * @param wanted the numbers whose values a finding has
   * @param guidance says how to search, given the mediator that has the integers
   */
  public record Task(
      List<Unknown> unknowns,
      List<Term> formulas,
      @Nullable Term objective,
      List<? extends Term> wanted,
      Function<Mediator, Guidance> guidance) {}

  private static final double LEAST_ASSIGNMENTS = 1e6;

  private final Task task;
  private final FdStore owner;
  private final Board board;
  private MixedModel model;

  /** Whether the model has been flattened again, under the objective of a first solution. */
  private boolean isBounded;

  private MixedExplorer(Task task, FdStore owner, Board board, MixedModel model) {
    this.task = task;
    this.owner = owner;
    this.board = board;
    this.model = model;
  }

  /**
   * Returns null if the task is not of that kind. The store lends its limits, and counts the work.
   */
  public static @Nullable MixedExplorer of(Task task, FdStore owner, Board board) {
    MixedModel model = flatten(task, task.formulas, owner);
    return model == null ? null : new MixedExplorer(task, owner, board, model);
  }

  /**
   * The same for the present state of a mediator. Returns null too if it has so few assignments
   * left that the mediator's own search would be done before this had started.
   */
  public static @Nullable MixedExplorer of(
      Mediator mediator, Sort sort, Term objective, List<? extends Term> wanted, Board board) {
    double assignments =
        mediator.fd().variables().snapshot().stream()
            .mapToDouble(x -> (double) x.size())
            .reduce(1, (a, b) -> a * b);
    if (assignments < LEAST_ASSIGNMENTS
        || !mediator.projector().isOn()
        || (mediator.reals().delaysNonlinear() && mediator.reals().hasNonlinear())) {
      return null;
    }
    // Labeling and locating narrow the stores without a formula.
    List<Term> formulas =
        new ArrayList<>(
            mediator.unknowns().stream().map(unknown -> domain(mediator, unknown)).toList());
    mediator.log().forEach(posted -> formulas.add(posted.formula()));
    Term cost = sort == Sort.INT ? Exprs.toReal(objective) : objective;
    return of(
        new Task(
            mediator.unknowns(),
            formulas,
            board.maximizes() ? Exprs.negate(Sort.REAL, cost) : cost,
            wanted,
            integers -> Guidance.free(integers.integers())),
        mediator.fd(),
        board);
  }

  private static Term domain(Mediator mediator, Unknown unknown) {
    if (unknown.sort() == Sort.INT) {
      return Formulas.member(unknown, mediator.integer(unknown).domain());
    }
    Bound lower = mediator.real(unknown).lower();
    Bound upper = mediator.real(unknown).upper();
    return Formulas.and(
        lower == null
            ? Compound.TRUE
            : Formulas.compare(
                Sort.REAL,
                unknown,
                lower.strict() ? Relation.GT : Relation.GE,
                Numeral.of(lower.value())),
        upper == null
            ? Compound.TRUE
            : Formulas.compare(
                Sort.REAL,
                unknown,
                upper.strict() ? Relation.LT : Relation.LE,
                Numeral.of(upper.value())));
  }

  private static @Nullable MixedModel flatten(Task task, List<Term> formulas, FdStore owner) {
    MixedModel model =
        MixedModel.of(task.unknowns, formulas, task.objective, new Engine(owner.engine()));
    if (model != null) {
      model.integers().fd().setSeed(owner.random().nextLong());
    }
    return model;
  }

  @Override
  public Engine engine() {
    return owner.engine();
  }

  private Subtrees depthFirst() {
    Mediator integers = model.integers();
    List<IntVariable> variables =
        task.unknowns.stream()
            .filter(unknown -> unknown.sort() == Sort.INT)
            .map(integers::integer)
            .toList();
    return new Subtrees(
        integers.fd(),
        () -> variables,
        () ->
            Strategy.AUTO.on(
                integers.fd(), variables.stream().filter(IntVariable::isSmall).toList()),
        () -> true,
        () -> Tally.NOTHING);
  }

  @Override
  public List<Prefix> split(Prefix part, int count) {
    return model.isRefuted() ? List.of() : depthFirst().split(part, count);
  }

  @Override
  public Tally explore(Prefix part) {
    return search(part, 1, null);
  }

  @Override
  public Tally race(int member, Exchange exchange) {
    return search(Prefix.ROOT, member, exchange);
  }

  private Tally search(Prefix part, int member, @Nullable Exchange exchange) {
    Term objective = task.objective;
    if (objective != null && !model.isRefuted() && model.lacksCells() && !isBounded) {
      // The objective of any solution bounds the reals that it depends on.
      if (board.score() == null) {
        searchModel(part, member, null, true);
      }
      Score first = board.score();
      if (first == null || board.isSettled()) {
        return Tally.NOTHING;
      }
      isBounded = true;
      List<Term> formulas = new ArrayList<>(task.formulas);
      formulas.add(
          Formulas.compare(Sort.REAL, objective, Relation.LE, Numeral.of(first.value().high())));
      model = Objects.requireNonNullElse(flatten(task, formulas, owner), model);
    }
    // Models that were bounded by different solutions number their cells differently.
    searchModel(part, member, isBounded ? null : exchange, false);
    return Tally.NOTHING;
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
              Leaves leaves = new Leaves(part.decisions().isEmpty(), justFirst);
              if (integers.engine().propagate()) {
                new LearningSearch(
                        integers.fd(),
                        task.guidance.apply(integers),
                        model.goal(),
                        false,
                        leaves,
                        leaves.reals,
                        exchange,
                        member)
                    .run();
              }
              return Tally.NOTHING;
            });
  }

  private final class Leaves extends BoardIncumbent {
    final @Nullable RealConstraints reals;
    private final boolean justFirst;

    Leaves(boolean isWhole, boolean justFirst) {
      super(board, isWhole, model.step(), model.offset(), model.realObjective() != null);
      this.justFirst = justFirst;
      reals =
          model.reals().isEmpty() && model.rows().isEmpty() && model.realObjective() == null
              ? null
              : new RealConstraints(model, this);
    }

    @Override
    public boolean isFinal() {
      return super.isFinal() || (justFirst && board.score() != null);
    }

    @Override
    public boolean acceptsAll() {
      return true;
    }

    @Override
    public boolean offer(RealConstraints.@Nullable Solved solved) {
      Score score = score(solved);
      if (score != null && !score.beats(board.score())) {
        return score.attained();
      }
      List<Numeral> values =
          model.solution(real -> requireNonNull(reals).value(real)).stream()
              .map(Numeral::of)
              .toList();
      Evaluation evaluation = new Evaluation(unknown -> values.get(unknown.index()));
      if (!SolutionCheck.confirms(task.formulas, evaluation, engine().limits())) {
        leaveOpen();
        return false;
      }
      // A maximum that nothing pushes up may be overstated at the leaf.
      Term objective = task.objective;
      Score actual =
          objective != null && score != null && score.attained()
              ? Score.exactly(((Numeral) evaluation.of(objective)).value())
              : score;
      board.post(
          new Finding(
              task.wanted.stream()
                  .map(number -> Witness.Value.exactly(((Numeral) evaluation.of(number)).value()))
                  .toList(),
              true,
              actual));
      if (score == null) {
        board.add(Tally.UNBOUNDED);
      }
      return true;
    }

    /** Null if the objective has no bound at the leaf. */
    private @Nullable Score score(RealConstraints.@Nullable Solved solved) {
      IntVariable goal = model.goal();
      if (solved == null || model.realObjective() == null) {
        return goal == null
            ? Score.ANY
            : Score.exactly(goal.value().multiply(model.step()).add(model.offset()));
      }
      Rational least = solved.least();
      return least == null ? null : new Score(Witness.Value.exactly(least), solved.attained());
    }
  }
}
