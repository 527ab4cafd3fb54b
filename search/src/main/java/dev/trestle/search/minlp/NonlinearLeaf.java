package dev.trestle.search.minlp;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.kernel.Backoff;
import dev.trestle.kernel.Engine;
import dev.trestle.number.Rational;
import dev.trestle.real.nlp.ExactValues;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProvedPoint;
import dev.trestle.real.search.Witness;
import dev.trestle.real.spatial.BestPoint;
import dev.trestle.real.spatial.GlobalMinimizer;
import dev.trestle.search.lp.Cutoff;
import dev.trestle.search.lp.LeafProgram;
import dev.trestle.search.lp.Lp;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.lp.SmoothTerms.SpatialSplit;
import dev.trestle.search.presolve.MixedModel;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides a leaf that has non-linear terms and that its LP could not reject. A local search from
 * the LP's point looks for a solution. Once {@link LeafRelaxation} has no split left, a {@link
 * GlobalMinimizer} closes the last of the gap.
 *
 * <p>The reason for a rejection is what put the rows there, as in logic-based Benders decomposition
 * (Hooker and Ottosson, 2003). Fewer rows give a better one, so those that bind the LP are tried
 * alone first.
 */
final class NonlinearLeaf {

  // The work for each node of a programme: to search it at all, and for each box.
  private static final long START_WORK = 800;
  private static final long BOX_WORK = 80;

  /** Ends a search at a solution. */
  private static final class Found extends RuntimeException {
    private static final long serialVersionUID = 1;

    Found() {
      super(null, null, false, false);
    }
  }

  private final OuterApproximation approximation;

  private final MixedModel model;
  private final TermColumns terms;

  private final List<RealConstraints.Half> rows;
  private final Cutoff cutoff;
  private final boolean hasObjective;
  private final boolean hasUnboundedTerms;
  private final EventLog log;

  /** The leaves whose best solutions have been taken. */
  private final Set<List<Object>> finished = new HashSet<>();

  /** Each leaf adds one, and a vain try of the binding rows costs the patience. */
  private int coreCredit;

  private final Backoff localSearches;

  // The last solution.
  private LeafProgram.@Nullable Solved solved;
  private List<Witness.Value> point = List.of();
  private @Nullable ExactValues nodeValues;

  /** The rows are those of the model, without the equations of the sums. */
  NonlinearLeaf(
      MixedModel model,
      OuterApproximation approximation,
      List<RealConstraints.Half> rows,
      Cutoff cutoff) {
    this.model = model;
    this.approximation = approximation;
    this.rows = rows;
    this.cutoff = cutoff;
    terms = approximation.terms;
    coreCredit = 2 * terms.options.corePatience();
    localSearches = new Backoff(terms.options.maxLocalSearchWait());

    hasObjective = model.realObjective() != null;
    hasUnboundedTerms = model.hasUnboundedTerms();
    log = approximation.columns.log;
  }

  /** By column, the last solution. */
  List<Witness.Value> point() {
    return point;
  }

  Witness.Value value(Expression node) {
    return requireNonNull(nodeValues).of(node);
  }

  /**
   * Whether to try a local search before a split. A solution would cost about what the errors are
   * worth, so that must not be far more than the room below the cutoff.
   */
  boolean isPromising(SpatialSplit split, double room) {
    return split.worth() < 2 * room && localSearches.isDue();
  }

  /** A better solution near the exact optimum of the leaf's LP, or null. */
  LeafProgram.@Nullable Solved descend(List<Rational> optimum) {
    return descend(new LeafRows(model, approximation, rows, optimum));
  }

  private LeafProgram.@Nullable Solved descend(LeafRows leaf) {
    NonlinearProgram program = leaf.whole();
    boolean isCompact = program.isClosed() && !hasUnboundedTerms;
    solved = null;
    // A point that is not isolated may only be approaching an infimum that is never attained.
    // Taking it would close the gap and report it as optimal.
    search(
        program,
        0,
        minimizer -> minimizer.descend(program, leaf.start()),
        (solution, score) -> {
          if (!hasObjective || isCompact || solution.isolated()) {
            take(leaf, solution, score);
          }
        });
    localSearches.tried(solved != null);
    return solved;
  }

  /**
   * Solves the leaf to the end.
   *
   * @param optimum the exact one of its LP, if that has one
   */
  LeafProgram.Leaf solve(Lp lp, @Nullable List<Rational> optimum) {
    LeafRows leaf = new LeafRows(model, approximation, rows, optimum);
    BitSet binding = new BitSet();
    IntStream.range(0, rows.size())
        .filter(i -> optimum != null && lp.exact.isBinding(lp.rows().get(i)))
        .forEach(binding::set);
    BitSet core = leaf.core(binding);
    if (optimum != null && !core.equals(leaf.connected) && isRefuted(leaf, core)) {
      return new LeafProgram.Rejected(leaf.reason(core, binding), true);
    }
    LeafProgram.Solved found = null;
    if (!finished.contains(leaf.key())) {
      // Look for a local minimum without the cells first. Within them, the search might stop at
      // the edge of a cell, just short of that minimum.
      found = optimum == null || approximation.factors.isEmpty() ? null : descend(leaf);
      found = found != null ? found : minimize(leaf);
    }
    return found != null
        ? found
        : new LeafProgram.Rejected(leaf.reason(leaf.connected, binding), true);
  }

  private LeafProgram.@Nullable Solved minimize(LeafRows leaf) {
    NonlinearProgram program = leaf.withinCells(leaf.connected);
    solved = null;
    BestPoint end =
        search(
            program,
            hasUnboundedTerms ? Long.MAX_VALUE : terms.options.maxBoxes(),
            minimizer -> minimizer.minimize(program),
            (solution, score) -> {
              take(leaf, solution, score);
              if (!hasObjective) {
                throw new Found();
              }
            });
    if (end != null) {
      report(end);
    }
    if (end == null || solved == null) {
      return solved;
    }
    finished.add(leaf.key());
    return end.isUnbounded() ? new LeafProgram.Solved(null, false) : solved;
  }

  /** Whether some of the rows are proved to leave no wanted solution. */
  private boolean isRefuted(LeafRows leaf, BitSet core) {
    if ((hasObjective && cutoff.best() == null) || ++coreCredit < terms.options.corePatience()) {
      return false;
    }
    NonlinearProgram program = leaf.withinCells(core);
    BestPoint end =
        search(
            program,
            terms.options.maxCoreBoxes(),
            minimizer -> minimizer.minimize(program),
            (solution, score) -> {
              throw new Found();
            });
    if (end == null || end.openBound() < Double.POSITIVE_INFINITY) {
      coreCredit -= terms.options.corePatience();
      return false;
    }
    coreCredit = 2 * terms.options.corePatience();
    report(end);
    return true;
  }

  /** Returns how the search ended, or null if the reader stopped it. */
  private @Nullable BestPoint search(
      NonlinearProgram program,
      long maxBoxes,
      Consumer<GlobalMinimizer> method,
      BiConsumer<ProvedPoint, LeafProgram.Solved> reader) {
    Witness.Value best = hasObjective ? cutoff.bestEnclosure() : null;
    BestPoint incumbent =
        new BestPoint(
            best,
            best == null || cutoff.excludes(best.high()),
            (solution, score, attained) ->
                reader.accept(solution, new LeafProgram.Solved(score, attained)));
    Engine engine = log.store().engine();
    long before = engine.statistics().nodes();
    try {
      GlobalMinimizer minimizer = new GlobalMinimizer(engine, incumbent, bound -> {}, maxBoxes);
      method.accept(minimizer);
      return incumbent;
    } catch (Found found) {
      return null;
    } finally {
      log.charge(
          program.nodes().size()
              * (START_WORK + BOX_WORK * (engine.statistics().nodes() - before)));
    }
  }

  private void take(LeafRows leaf, ProvedPoint solution, LeafProgram.Solved score) {
    List<Witness.Value> values = leaf.point(solution.outputs());
    ExactValues exact =
        new ExactValues(
            terms.graph,
            terms.graph.variables().stream().map(node -> values.get(terms.column(node))).toList());
    if (!terms.graph.nodes().stream().allMatch(exact::isKnown)) {
      cutoff.leaveOpen(Double.NEGATIVE_INFINITY);
      return;
    }
    terms.terms.relaxed().forEach(node -> values.set(terms.column(node), exact.of(node)));
    point = values;
    nodeValues = exact;
    solved = score;
  }

  /**
   * Passes on the bounds of what a search left open or closed by the gap. They bound the objective
   * only if that is real.
   */
  private void report(BestPoint end) {
    Rational enclosed = end.enclosedBound();
    if (end.openBound() < Double.POSITIVE_INFINITY) {
      cutoff.leaveOpen(hasObjective ? end.openBound() : Double.NEGATIVE_INFINITY);
    }
    if (enclosed != null && hasObjective) {
      cutoff.enclose(enclosed);
    }
  }
}
