package dev.trestle.real.mip;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.WorkerThreads;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Row;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Strengthens the root of a presolved programme, and then runs a {@link TreeSearch} on each thread.
 */
final class BranchAndCut {
  private final LinearProgram program;
  private final Request request;
  private final LocalDomain domain;
  private final Incumbent incumbent;
  private final TreeSearch.Tree tree;
  private final AtomicReference<@Nullable Conclusion> conclusion = new AtomicReference<>();

  BranchAndCut(LinearProgram program, Request request) {
    this.program = program;
    this.request = request;
    domain = new LocalDomain(program);
    incumbent = new Incumbent(program, request.toBeat(), request.reader());
    tree =
        new TreeSearch.Tree(program, new OpenNodes(), incumbent, new PseudoCosts(program.size()));
  }

  /** A longer path branches on integers without bounds, and may never end. */
  static long maxDepth(LocalDomain domain) {
    return 2000 + 64L * domain.lower.length;
  }

  Conclusion run() {
    if (!domain.propagate(incumbent.cutoff())) {
      return Conclusion.COMPLETE;
    }
    Engine engine = request.engine();
    LpRelaxation relaxation = new LpRelaxation(program, program.rows(), domain, engine);
    if (program.hasIntegers()) {
      relaxation = CutRounds.strengthen(program, relaxation, domain, engine, request.isHeuristic());
    }
    TreeSearch first = new TreeSearch(tree, request, domain, relaxation);
    if (program.hasIntegers()) {
      first.heuristics.atRoot();
    }
    if (first.visitRoot() && hasShrunk()) {
      return MixedSolver.solve(restricted(relaxation), request.beating(incumbent, engine));
    }
    Helpers helpers = new Helpers(domain.lower.clone(), domain.upper.clone(), relaxation.rows);
    Duration alone = engine.limits().elapsed().plus(request.sharing().warmUp());
    while (request.sharing().threads() == 1 || engine.limits().elapsed().compareTo(alone) < 0) {
      Conclusion reached = first.step();
      if (reached != null) {
        return reached;
      }
    }
    helpers.workers.lead(() -> helpers.work(first, 1));
    return requireNonNull(conclusion.get());
  }

  /** Whether the root has fixed so many integers that presolve should have another look. */
  private boolean hasShrunk() {
    long integers = IntStream.range(0, program.size()).filter(program::isWhole).count();
    long fixed =
        IntStream.range(0, program.size())
            .filter(j -> domain.whole[j] && domain.isFixed(j))
            .count();
    return !request.isHeuristic() && 5 * fixed > integers;
  }

  private LinearProgram restricted(LpRelaxation relaxation) {
    LinearProgram smaller = program.copy();
    IntStream.range(0, program.size()).forEach(j -> smaller.restrict(j, relaxation.exactBounds(j)));
    return smaller;
  }

  /** Searches on other threads. Each has a simplex of its own, with the root's bounds and cuts. */
  private final class Helpers {
    final WorkerThreads workers = new WorkerThreads(request.engine().limits());
    private final double[] lower;
    private final double[] upper;
    private final List<Row> rows;

    Helpers(double[] lower, double[] upper, List<Row> rows) {
      this.lower = lower;
      this.upper = upper;
      this.rows = rows;
    }

    void work(TreeSearch search, int member) {
      workers.recruit(
          member, request.sharing().threads(), (limits, number) -> work(newSearch(limits), number));
      Conclusion reached = null;
      while (reached == null) {
        reached = search.step();
      }
      // A search that gives up keeps hold of its node, so no other can find the tree complete.
      conclusion.compareAndSet(null, reached);
      workers.dismiss();
    }

    private TreeSearch newSearch(Limits limits) {
      Engine engine = new Engine(limits);
      request.engine().statistics().include(engine.statistics());
      LocalDomain own = new LocalDomain(program);
      System.arraycopy(lower, 0, own.lower, 0, lower.length);
      System.arraycopy(upper, 0, own.upper, 0, upper.length);
      return new TreeSearch(
          tree,
          request.beating(incumbent, engine),
          own,
          new LpRelaxation(program, rows, own, engine));
    }
  }
}
