package dev.trestle;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.mediator.expr.Exprs;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.parallel.Board;
import dev.trestle.mediator.parallel.Crew;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Finding;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.Tally;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.mediator.search.LinearReading;
import dev.trestle.number.Rational;
import dev.trestle.real.mip.Conclusion;
import dev.trestle.real.mip.MixedSolver;
import dev.trestle.real.mip.Request;
import dev.trestle.real.mip.Sharing;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.Range;
import dev.trestle.real.search.Witness;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives a problem that is wholly linear to branch and cut, which has no use for the mediator. Its
 * subproblems are the open nodes of that search, and their variables are the unknowns.
 */
final class LinearExplorer implements Explorer {
  private final LinearProgram program;
  private final List<String> names;
  private final Engine engine;
  private final Board board;

  LinearExplorer(LinearProgram program, List<String> names, Engine engine, Board board) {
    this.program = program;
    this.names = names;
    this.engine = engine;
    this.board = board;
  }

  /**
   * Returns null if the problem is better left to the other solvers: it is not linear, or it has
   * its own search, or it has neither reals nor an objective.
   */
  static @Nullable LinearProgram read(
      Problem problem, Limits limits, @Nullable Operand objective, boolean maximize) {
    if (!problem.projection || problem.prescribesSearch() || !problem.representations.isEmpty()) {
      return null;
    }
    LinearReading reading = new LinearReading(problem.unknowns);
    for (Problem.Statement statement : problem.statements) {
      limits.check();
      if (!(statement instanceof Problem.Numeric numeric && reading.require(numeric.formula()))) {
        return null;
      }
    }
    boolean suits =
        objective == null
            ? reading.mentionsReals()
            : reading.minimize(
                maximize ? Exprs.negate(Sort.REAL, objective.node()) : objective.node());
    return suits ? reading.program() : null;
  }

  /** Leaves the board's tally open if floating point could not cope. */
  void searchWith(Crew crew) {
    if (crew instanceof Threads threads) {
      // The order of the nodes matters too much for threads to work on parts of their own.
      board.add(explore(Prefix.ROOT, Sharing.among(threads.count(), threads.warmUp())));
    } else {
      crew.search(
          board,
          this,
          (limits, other) -> new LinearExplorer(program, names, new Engine(limits), other));
    }
  }

  @Override
  public Engine engine() {
    return engine;
  }

  @Override
  public Tally explore(Prefix part) {
    return explore(part, Sharing.NONE);
  }

  private Tally explore(Prefix part, Sharing sharing) {
    return switch (solve(part, sharing)) {
      case COMPLETE -> Tally.NOTHING;
      case UNBOUNDED -> confirmUnbounded(part);
      default -> Tally.OPEN;
    };
  }

  @Override
  public List<Prefix> split(Prefix part, int count) {
    List<Prefix> parts = new ArrayList<>();
    Consumer<Map<Integer, Range>> taker =
        bounds -> {
          List<Prefix.Decision> decisions = new ArrayList<>(part.decisions());
          bounds.forEach((j, range) -> decisions.add(new Prefix.Decision(j, range)));
          parts.add(new Prefix(decisions));
        };
    return switch (solve(part, Sharing.handingOver(count, taker))) {
      case COMPLETE, HANDED_OVER -> parts;
      default -> List.of(part);
    };
  }

  private LinearProgram within(Prefix part) {
    LinearProgram restricted = program.copy();
    part.decisions()
        .forEach(decision -> restricted.restrict(decision.variable(), decision.range()));
    return restricted;
  }

  private Conclusion solve(Prefix part, Sharing sharing) {
    Consumer<Rational> bounds = part.decisions().isEmpty() ? board::raiseBound : unused -> {};
    Score best = board.score();
    return MixedSolver.solve(
        within(part),
        Request.of(engine, this::post, bounds, names::get, sharing)
            .below(best == null ? null : best.value().high()));
  }

  private Tally confirmUnbounded(Prefix part) {
    LinearProgram aimless = within(part);
    aimless.setObjective(LinearForm.constant(Rational.ZERO));
    if (board.best() == null
        && MixedSolver.solve(
                aimless, Request.of(engine, this::post, unused -> {}, names::get, Sharing.NONE))
            != Conclusion.COMPLETE) {
      return Tally.OPEN;
    }
    return board.best() == null ? Tally.NOTHING : Tally.UNBOUNDED;
  }

  private void post(List<Rational> solution) {
    board.post(
        new Finding(
            solution.stream().map(Witness.Value::exactly).toList(),
            true,
            Score.exactly(LinearProgram.evaluate(program.objective(), solution))));
  }
}
