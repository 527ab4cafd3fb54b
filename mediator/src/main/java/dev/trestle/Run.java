package dev.trestle;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LongArithmetic;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Board;
import dev.trestle.mediator.parallel.Crew;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Feed;
import dev.trestle.mediator.parallel.Finding;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.mediator.search.Optimum;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.search.Witness;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call that solves a model: it sets a crew to work, and makes a result of what they find. */
final class Run {
  private final Model model;
  private final Problem problem;
  private final Instance instance;
  private final Engine engine;
  private final RunReport report;
  private final Crew crew;
  private final Supervisor supervisor;
  private @Nullable Solution found;

  Run(Model model, Problem problem, Limits limits) {
    this.model = model;
    this.problem = problem;
    instance = new Instance(problem, limits);
    engine = instance.mediator.engine();
    report = new RunReport(problem, instance.mediator);
    crew = report.isOn() ? Threads.ONE : problem.crew;
    supervisor = new Supervisor(problem, engine);
  }

  Engine engine() {
    return engine;
  }

  boolean isShared() {
    return !crew.isAlone();
  }

  /** Starts listing. Gives one solution for each assignment of these integers, and then null. */
  Supplier<@Nullable Solution> list(List<IntVar> listed) {
    Supplier<@Nullable Finding> findings =
        instance.loadToList(listed) ? findings(listed) : () -> null;
    return () -> {
      Finding finding =
          LongArithmetic.within(engine.limits(), () -> Optional.ofNullable(findings.get()))
              .orElse(null);
      Solution solution = finding == null ? null : solution(finding);
      if (solution != null) {
        report.add(() -> solution);
      }
      report.conclude(solution == null ? "complete" : "stopped at a solution");
      return solution;
    };
  }

  private Supplier<@Nullable Finding> findings(List<IntVar> listed) {
    Exploration own = new Exploration(instance);
    if (crew.isAlone()) {
      return own.listing(listed);
    }
    Explorer.Factory others = others((exploration, board) -> exploration.all(listed, board));
    return Feed.start(
            engine.limits(), board -> crew.search(board, own.allLoaded(listed, board), others))
        ::next;
  }

  long count() {
    if (report.isOn()) {
      return Stream.generate(list(problem.integers)).takeWhile(Objects::nonNull).count();
    }
    Board board = new Board(Aim.COUNT, false, engine.statistics(), finding -> {});
    search(board, (exploration, unused) -> exploration.count());
    return board.tally().count();
  }

  Result solve() {
    Board board = new Board(Aim.FIRST, false, engine.statistics(), this::announce);
    Optimum optimum = seek(board, null, Exploration::first);
    Status status = found != null ? Status.FEASIBLE : status(optimum);
    boolean wasStopped = found == null && optimum.kind() == Optimum.Kind.INTERRUPTED;
    return report.conclude(
        supervisor.conclude(new Result(status, found, null, null, engine), wasStopped, null));
  }

  Result optimize(Sort sort, Operand objective, boolean maximize) {
    Board board = new Board(Aim.BEST, maximize, engine.statistics(), this::announce);
    Optimum optimum =
        seek(
            board,
            objective,
            (exploration, shared) -> exploration.best(sort, objective, maximize, shared));
    // Near a pole, the objective at the middle of an enclosure may be far from its score.
    Score score = board.score();
    Witness.Value scored = score != null && score.attained() ? optimum.value() : null;
    Rational value =
        scored != null
            ? scored.middle()
            : found == null ? null : found.value(new RealExpr(objective));
    Result result = new Result(status(optimum), found, value, optimum.bound(), engine);
    Supplier<Duals> duals =
        model.solver.duals(problem, new Objective(sort, objective, maximize), result);
    return report.conclude(
        supervisor.conclude(result, optimum.kind() == Optimum.Kind.INTERRUPTED, duals));
  }

  private Optimum seek(
      Board board, @Nullable Operand objective, BiFunction<Exploration, Board, Explorer> explorer) {
    Runnable route =
        () -> {
          LinearProgram linear =
              LinearExplorer.read(problem, engine.limits(), objective, board.maximizes());
          if (linear != null) {
            new LinearExplorer(linear, problem.names, engine, board).searchWith(crew);
          }
          if (linear == null || (board.tally().isOpen() && !board.isSettled())) {
            board.forgetTally();
            search(board, explorer);
          }
        };
    return Optimum.seek(board, () -> supervisor.run(board, objective, route));
  }

  private void search(Board board, BiFunction<Exploration, Board, Explorer> explorer) {
    LongArithmetic.within(
        engine.limits(),
        () -> {
          crew.search(board, explorer.apply(new Exploration(instance), board), others(explorer));
          return true;
        });
  }

  private Explorer.Factory others(BiFunction<Exploration, Board, Explorer> explorer) {
    return (limits, board) -> explorer.apply(new Exploration(new Instance(problem, limits)), board);
  }

  private Status status(Optimum optimum) {
    return switch (optimum.kind()) {
      case OPTIMAL -> Status.OPTIMAL;
      case NOT_ATTAINED -> Status.NOT_ATTAINED;
      case UNBOUNDED -> Status.UNBOUNDED;
      case INFEASIBLE -> Status.INFEASIBLE;
      case OPEN, INTERRUPTED -> found == null ? Status.UNKNOWN : Status.FEASIBLE;
    };
  }

  private void announce(Finding finding) {
    Solution solution = solution(finding);
    found = solution;
    if (supervisor.count(finding)) {
      report.add(() -> solution);
      problem.listener.accept(solution);
    }
    engine.limits().checkWhole();
  }

  private Solution solution(Finding finding) {
    return new Solution(model, finding.values(), instance.terms, finding.proved());
  }
}
