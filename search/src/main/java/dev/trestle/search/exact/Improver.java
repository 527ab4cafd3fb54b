package dev.trestle.search.exact;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.mediator.parallel.Summary;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Branch and bound on an integer objective that has a bound on the side that is wanted. */
public final class Improver {
  private final Mediator mediator;
  private final IntVariable objective;
  private final boolean maximize;
  private final SharedIncumbent incumbent;

  // The score that the cut was last made for, and the objectives that beat it.
  private @Nullable Score known;
  private Span better = Span.ALL;
  private long limit;

  public Improver(Mediator mediator, IntVariable objective, SharedIncumbent incumbent) {
    this.mediator = mediator;
    this.objective = objective;
    maximize = incumbent.maximizes();
    this.incumbent = incumbent;
    limit = maximize ? Long.MIN_VALUE : Long.MAX_VALUE;
  }

  /**
   * Returns the explorer of a search that follows a strategy.
   *
   * @param variables those that the strategy branches on
   * @param leaf posts the solution at a leaf with the given score, and says whether there is one
   */
  public Subtrees explorer(
      List<IntVariable> variables, Supplier<Brancher> strategy, Function<Score, Verdict> leaf) {
    return new Subtrees(
        mediator.fd(), () -> variables, strategy, this::cut, () -> improve(strategy.get(), leaf));
  }

  private Summary improve(Brancher brancher, Function<Score, Verdict> leaf) {
    Labeler labeler = new Labeler(mediator, brancher.then(this::bestFirst), this::cut);
    Summary summary = Summary.NOTHING;
    while (labeler.next()) {
      Score score = Score.exactly(maximize ? objective.value().negate() : objective.value());
      summary = leaf.apply(score) == Verdict.UNDECIDED ? Summary.OPEN : summary;
    }
    return summary;
  }

  private @Nullable Choice bestFirst() {
    if (objective.isFixed()) {
      return null;
    }
    Endpoint wanted = maximize ? objective.span().high() : objective.span().low();
    if (!wanted.isFinite()) {
      throw new Refusal("the objective is unbounded even when all the variables are labeled");
    }
    return OpenIntegers.around(objective, wanted);
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean cut() {
    Score best = incumbent.score();
    if (best != known && best != null) {
      known = best;
      Endpoint below = Endpoint.of(best.value().high()).plus(-1);
      better = maximize ? Span.atLeast(below.negate()) : Span.atMost(below);
      limit = (maximize ? below.negate() : below).saturated();
    }
    if (!objective.isSmall()) {
      return objective.restrict(better);
    }
    return maximize ? objective.atLeast(limit) : objective.atMost(limit);
  }
}
