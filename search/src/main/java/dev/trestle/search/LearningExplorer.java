package dev.trestle.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.PortfolioMember;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.number.Rational;
import dev.trestle.search.lcg.Exchange;
import dev.trestle.search.lcg.Guidance;
import dev.trestle.search.lcg.LearningOptions;
import dev.trestle.search.lcg.LearningSearch;
import dev.trestle.search.lp.LeafProgram;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives a search for one solution, or for the least or greatest integer, to a {@link
 * LearningSearch}.
 */
final class LearningExplorer implements PortfolioMember {
  /** An objective without a small bound is first looked for within this distance of its best. */
  private static final long REACH = 1L << 40;

  private final Mediator mediator;
  private final SharedIncumbent incumbent;
  private final Supplier<Guidance> guidance;
  private final @Nullable IntVariable objective;
  private final Function<Score, Verdict> leaf;
  private final Subtrees depthFirst;

  /**
   * Makes an explorer whose root is the present state.
   *
   * @param objective null for any one solution; otherwise it has a bound on the side that is wanted
   * @param leaf posts the solution at a leaf with the given score, and says whether there is one
   * @param depthFirst the same search without learning, which can do with any numbers
   */
  LearningExplorer(
      Mediator mediator,
      SharedIncumbent incumbent,
      Supplier<Guidance> guidance,
      @Nullable IntVariable objective,
      Function<Score, Verdict> leaf,
      Subtrees depthFirst) {
    this.mediator = mediator;
    this.incumbent = incumbent;
    this.guidance = guidance;
    this.objective = objective;
    this.leaf = leaf;
    this.depthFirst = depthFirst;
  }

  /**
   * Whether a search on these variables can learn. The objective may lack a bound on the other
   * side.
   */
  static boolean suits(
      Mediator mediator,
      List<IntVariable> variables,
      @Nullable IntVariable objective,
      boolean maximize) {
    return mediator.reals().variables().isEmpty()
        && variables.stream().allMatch(x -> x.isSmall() || x == objective)
        && (objective == null
            || (maximize ? objective.span().high() : objective.span().low()).isFinite());
  }

  @Override
  public Engine engine() {
    return mediator.engine();
  }

  @Override
  public Summary explore(Prefix part) {
    return depthFirst.within(
        part, () -> search(LearningSearch.Role.alone(LearningOptions.DEFAULT)));
  }

  @Override
  public Summary race(int member, int members, Exchange exchange) {
    LearningSearch.Emphasis emphasis =
        requireNonNull(ThreadRole.of(member, members, null).emphasis);
    LearningSearch.Role role =
        new LearningSearch.Role(member, exchange, null, LearningOptions.DEFAULT, emphasis);
    return depthFirst.within(Prefix.ROOT, () -> search(role));
  }

  @Override
  public String describe(int member, int members) {
    return ThreadRole.of(member, members, null).describeWithoutHeuristics();
  }

  private Summary search(LearningSearch.Role role) {
    IntVariable goal = objective;
    if (goal == null || goal.isSmall()) {
      learn(role);
      return Summary.NOTHING;
    }
    Span range = goal.span();
    Span near =
        incumbent.maximizes()
            ? Span.atLeast(range.high().plus(-REACH))
            : Span.atMost(range.low().plus(REACH));
    boolean found =
        engine()
            .tentatively(
                () -> goal.restrict(near) && engine().propagate() && goal.isSmall() && learn(role));
    return found ? Summary.NOTHING : depthFirst.explore(Prefix.ROOT);
  }

  /** Returns whether the best solution lies in the range that the objective has now. */
  private boolean learn(LearningSearch.Role role) {
    IntVariable goal = objective;
    long worst = goal == null ? 0 : incumbent.maximizes() ? -goal.min() : goal.max();
    Leaves leaves = new Leaves();
    Guidance advice = guidance.get();
    PuzzleSearch puzzle = new PuzzleSearch(mediator.fd(), advice.variables(), goal);

    if (!(role.triesDepthFirst(advice)
        && puzzle.run(
            () -> leaves.cut(goal, incumbent.maximizes()),
            () -> leaves.offer(null),
            leaves::isDone))) {
      LearningSearch search =
          new LearningSearch(
              mediator.fd(), advice, goal, incumbent.maximizes(), leaves, null, role);
      search.startFrom(puzzle.solution);
      search.run(false, x -> "an integer");
    }
    return leaves.limit() < worst;
  }

  private final class Leaves extends ScaledIncumbent {
    Leaves() {
      super(incumbent, Rational.ONE, Rational.ZERO, false);
    }

    @Override
    public boolean offer(LeafProgram.@Nullable Solved reals) {
      IntVariable goal = objective;
      Verdict verdict =
          leaf.apply(
              goal == null
                  ? Score.ANY
                  : Score.exactly(incumbent.maximizes() ? goal.value().negate() : goal.value()));
      if (verdict == Verdict.UNDECIDED) {
        leaveOpen("a solution could be neither proved nor refuted");
      }
      return verdict == Verdict.PROVED;
    }

    boolean isDone() {
      return isFinal() || (objective == null && incumbent.score() != null);
    }

    @Override
    public boolean acceptsAll() {
      return mediator.reals().variables().isEmpty() && mediator.herbrand().pending().isEmpty();
    }
  }
}
