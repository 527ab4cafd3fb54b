package dev.trestle;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.search.Strategy;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.expr.Exprs;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.parallel.Board;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Finding;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.mediator.parallel.Tally;
import dev.trestle.mediator.search.Improver;
import dev.trestle.mediator.search.Labeler;
import dev.trestle.mediator.search.LearningExplorer;
import dev.trestle.mediator.search.MixedExplorer;
import dev.trestle.mediator.search.Optimizer;
import dev.trestle.mediator.search.Prover;
import dev.trestle.real.search.Witness;
import dev.trestle.real.search.WitnessSearch;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The searches of an {@link Instance}. Each method that gives an explorer loads it. */
final class Exploration {
  private final Instance instance;
  private final Problem problem;
  private final Mediator mediator;

  Exploration(Instance instance) {
    this.instance = instance;
    this.problem = instance.problem;
    this.mediator = instance.mediator;
  }

  /** Posts one solution for each assignment of the listed integers that cannot be refuted. */
  Explorer all(List<IntVar> listed, Board board) {
    return instance.loadToList(listed) ? allLoaded(listed, board) : Subtrees.none(mediator.fd());
  }

  Explorer allLoaded(List<IntVar> listed, Board board) {
    return subtrees(
        listed,
        () -> {
          Stream.generate(listing(listed)).takeWhile(Objects::nonNull).forEach(board::post);
          return Tally.NOTHING;
        });
  }

  /** Gives those solutions one by one, and then null. The instance must be loaded. */
  Supplier<@Nullable Finding> listing(List<IntVar> listed) {
    Labeler labeler = labeler(listed);
    return () -> {
      Finding finding = null;
      while (finding == null && labeler.next()) {
        finding = listed.size() == problem.integers.size() ? examineLeaf(null) : complete();
      }
      return finding;
    };
  }

  Explorer count() {
    return instance.loadToList(problem.integers)
        ? subtrees(problem.integers, this::countLeaves)
        : Subtrees.none(mediator.fd());
  }

  private Tally countLeaves() {
    Labeler labeler = labeler(problem.integers);
    // What is not listed is almost always fixed by what is, so only that is looked at.
    Set<IntVariable> unlisted = new LinkedHashSet<>(mediator.fd().variables().snapshot());
    instance.variables(problem.integers).forEach(unlisted::remove);
    IntVariable[] others = unlisted.toArray(new IntVariable[0]);
    int known = mediator.fd().variables().size();
    long count = 0;
    while (labeler.next()) {
      boolean plain =
          mediator.reals().variables().isEmpty() && mediator.fd().variables().size() == known;
      for (int i = 0; plain && i < others.length; i++) {
        plain = others[i].isFixed();
      }
      count += plain || Prover.verdict(mediator) != Verdict.REFUTED ? 1 : 0;
    }
    return Tally.counted(count);
  }

  /** Posts the first solution that is proved. */
  Explorer first(Board board) {
    Explorer mixed = mixed(null, false, board);
    if (mixed != null) {
      return mixed;
    }
    if (!instance.load() || !Labeler.seekBounds(mediator, instance.variables(problem.integers))) {
      return Subtrees.none(mediator.fd());
    }
    Subtrees depthFirst =
        subtrees(
            problem.integers, () -> post(firstOf(labeler(problem.integers), Score.ANY), board));
    return learning(null, board, depthFirst);
  }

  /** Null unless the problem has reals, and is piecewise linear in them. */
  private @Nullable Explorer mixed(
      dev.trestle.herbrand.@Nullable Term cost, boolean isReal, Board board) {
    if (!problem.projection
        || !problem.representations.isEmpty()
        || !(isReal || problem.hasReals())
        || (cost == null && !problem.learns())) {
      return null;
    }
    List<dev.trestle.herbrand.Term> formulas = problem.formulas();
    Explorer explorer =
        formulas == null
            ? null
            : MixedExplorer.of(
                new MixedExplorer.Task(
                    problem.unknowns, formulas, cost, problem.unknowns, problem::guidance),
                mediator.fd(),
                board);
    // A report shows what crosses each bridge, which only the instance's own mediator can tell it.
    return explorer == null || problem.report == null || instance.load()
        ? explorer
        : Subtrees.none(mediator.fd());
  }

  private Explorer learning(@Nullable IntVariable goal, Board board, Subtrees depthFirst) {
    if (!problem.learns()
        || !LearningExplorer.suits(
            mediator, instance.open(problem.integers), goal, board.maximizes())) {
      return depthFirst;
    }
    return new LearningExplorer(
        mediator,
        board,
        () -> problem.guidance(mediator),
        goal,
        score -> {
          Finding finding = examineLeaf(score);
          post(finding, board);
          return finding == null
              ? Verdict.REFUTED
              : finding.proved() ? Verdict.PROVED : Verdict.UNDECIDED;
        },
        depthFirst);
  }

  /** Posts ever better solutions. */
  Explorer best(Sort sort, Operand objective, boolean maximize, Board board) {
    dev.trestle.herbrand.Term cost =
        sort == Sort.INT ? Exprs.toReal(objective.node()) : objective.node();
    Explorer mixed =
        mixed(maximize ? Exprs.negate(Sort.REAL, cost) : cost, sort == Sort.REAL, board);
    if (mixed != null) {
      return mixed;
    }
    if (!instance.load()) {
      return Subtrees.none(mediator.fd());
    }
    if (sort == Sort.INT && mediator.reals().variables().isEmpty()) {
      IntVariable goal = mediator.integerFor(objective.node());
      if (goal == null) {
        return Subtrees.none(mediator.fd());
      }
      Endpoint least = maximize ? goal.span().high().negate() : goal.span().low();
      if (least.isFinite() && needsNoSimplex(goal)) {
        board.raiseBound(least.toRational());
        return learning(
            goal,
            board,
            new Improver(mediator, goal, maximize, board)
                .explorer(
                    instance.variables(problem.integers),
                    () ->
                        instance.search(
                            instance.open(problem.integers).stream()
                                .filter(variable -> variable != goal)
                                .toList()),
                    score -> post(examineLeaf(score), board)));
      }
    }
    return new Optimizer(mediator, maximize, board, instance::read)
        .explorer(sort, objective.node(), instance::phases);
  }

  /** Without the simplex, only the user's own search can be trusted with unbounded variables. */
  private boolean needsNoSimplex(IntVariable goal) {
    return mediator.reals().variables().isEmpty()
        && (!problem.phases.isEmpty()
            || instance.variables(problem.integers).stream()
                .allMatch(variable -> variable == goal || Labeler.isBounded(variable)));
  }

  private Subtrees subtrees(List<IntVar> listed, Supplier<Tally> search) {
    return new Subtrees(
        mediator.fd(),
        () ->
            instance.variables(
                Stream.concat(
                        problem.prescribed().stream().flatMap(phase -> phase.variables().stream()),
                        listed.stream())
                    .toList()),
        () -> instance.search(instance.open(listed)),
        () -> true,
        search);
  }

  private Labeler labeler(List<IntVar> listed) {
    return new Labeler(mediator, instance.search(instance.open(listed)), () -> true);
  }

  private static Tally post(@Nullable Finding finding, Board board) {
    if (finding != null && finding.proved()) {
      board.post(finding);
    }
    return finding == null || finding.proved() ? Tally.NOTHING : Tally.OPEN;
  }

  /** A proved solution at this node, or else one that cannot be refuted, or null. */
  private @Nullable Finding examineLeaf(@Nullable Score score) {
    List<Witness.Value> values = new ArrayList<>();
    return switch (Prover.prove(mediator, witness -> values.addAll(instance.read(witness)))) {
      case PROVED -> new Finding(values, true, score);
      case UNDECIDED ->
          new Finding(instance.read(WitnessSearch.linearPart(mediator.reals())), false, score);
      case REFUTED -> null;
    };
  }

  /** Like {@link #examineLeaf}, after a search over the integers that are still open. */
  private @Nullable Finding complete() {
    return mediator
        .engine()
        .tentatively(
            () ->
                firstOf(
                    new Labeler(mediator, instance.open(problem.integers), Strategy.AUTO), null));
  }

  private @Nullable Finding firstOf(Labeler search, @Nullable Score score) {
    Finding unproved = null;
    while (search.next()) {
      Finding finding = examineLeaf(score);
      if (finding != null && finding.proved()) {
        return finding;
      }
      unproved = finding != null ? finding : unproved;
    }
    return unproved;
  }
}
