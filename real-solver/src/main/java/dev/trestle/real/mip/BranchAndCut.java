package dev.trestle.real.mip;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Team;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Strengthens the root of a presolved programme, and then sends {@link Walker}s through its tree.
 */
final class BranchAndCut {
  private final LinearProgram program;
  private final Request request;
  private final Box box;
  private final Incumbent incumbent;
  private final Walker.Tree tree;
  private final AtomicReference<@Nullable Conclusion> conclusion = new AtomicReference<>();

  BranchAndCut(LinearProgram program, Request request) {
    this.program = program;
    this.request = request;
    box = new Box(program);
    incumbent = new Incumbent(program, request.toBeat(), request.reader());
    tree = new Walker.Tree(program, new OpenNodes(), incumbent, new PseudoCosts(program.size()));
  }

  /** A longer path branches on integers without bounds, and may never end. */
  static long maxDepth(Box box) {
    return 2000 + 64L * box.lower.length;
  }

  Conclusion run() {
    if (!box.propagate(incumbent.cutoff())) {
      return Conclusion.COMPLETE;
    }
    Engine engine = request.engine();
    Relaxed relaxed = new Relaxed(program, program.rows(), box, engine);
    if (program.hasIntegers()) {
      relaxed = CutRounds.strengthen(program, relaxed, box, engine, request.isHeuristic());
    }
    Walker first = new Walker(tree, request, box, relaxed);
    if (program.hasIntegers()) {
      first.heuristics.atRoot();
    }
    if (first.visitRoot() && hasShrunk()) {
      return MixedSolver.solve(restricted(relaxed), request.beating(incumbent, engine));
    }
    Helpers helpers = new Helpers(box.lower.clone(), box.upper.clone(), relaxed.rows);
    Duration alone = engine.limits().elapsed().plus(request.sharing().warmUp());
    while (request.sharing().threads() == 1 || engine.limits().elapsed().compareTo(alone) < 0) {
      Conclusion reached = first.step();
      if (reached != null) {
        return reached;
      }
    }
    helpers.team.lead(() -> helpers.walk(first, 1));
    return requireNonNull(conclusion.get());
  }

  /** Whether the root has fixed so many integers that presolve should have another look. */
  private boolean hasShrunk() {
    long integers = IntStream.range(0, program.size()).filter(program::isWhole).count();
    long fixed =
        IntStream.range(0, program.size()).filter(j -> box.whole[j] && box.isFixed(j)).count();
    return !request.isHeuristic() && 5 * fixed > integers;
  }

  private LinearProgram restricted(Relaxed relaxed) {
    LinearProgram smaller = program.copy();
    IntStream.range(0, program.size()).forEach(j -> smaller.restrict(j, relaxed.exactBounds(j)));
    return smaller;
  }

  /** Walkers on other threads. Each has a simplex of its own, with the root's bounds and cuts. */
  private final class Helpers {
    final Team team = new Team(request.engine().limits());
    private final double[] lower;
    private final double[] upper;
    private final List<Row> rows;

    Helpers(double[] lower, double[] upper, List<Row> rows) {
      this.lower = lower;
      this.upper = upper;
      this.rows = rows;
    }

    void walk(Walker walker, int member) {
      team.recruit(
          member, request.sharing().threads(), (limits, number) -> walk(newWalker(limits), number));
      Conclusion reached = null;
      while (reached == null) {
        reached = walker.step();
      }
      // A walker that gives up keeps hold of its node, so no other can find the tree complete.
      conclusion.compareAndSet(null, reached);
      team.dismiss();
    }

    private Walker newWalker(Limits limits) {
      Engine engine = new Engine(limits);
      request.engine().statistics().include(engine.statistics());
      Box own = new Box(program);
      System.arraycopy(lower, 0, own.lower, 0, lower.length);
      System.arraycopy(upper, 0, own.upper, 0, upper.length);
      return new Walker(
          tree, request.beating(incumbent, engine), own, new Relaxed(program, rows, own, engine));
    }
  }
}
