package dev.trestle.search;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.Membership;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.logic.Clause;
import dev.trestle.fd.logic.Literal;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.search.lcg.Guidance;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lists solutions for a caller that may want just one. Each is found by a search that learns, and
 * is then forbidden. Once they come easily, depth-first search lists the rest, which is far quicker
 * at that.
 */
public final class LearnedAnswers implements Brancher {
  /** The first answer is the usual wish, and the second tells whether it is the only one. */
  private static final int ALWAYS_LEARNED = 2;

  private static final int EASY_CONFLICTS = 1000;

  private final Mediator mediator;
  private final FdStore fd;
  private final List<IntVariable> variables;
  private @Nullable Brancher rest;
  private int answers;
  private boolean wasEasy;

  private LearnedAnswers(Mediator mediator, List<IntVariable> variables) {
    this.mediator = mediator;
    this.fd = mediator.fd();
    this.variables = variables;
  }

  /** The strategy at work, with learning if it leaves all to the solver. */
  public static Brancher of(
      Mediator mediator, List<IntVariable> variables, LabelingStrategy strategy) {
    return strategy.equals(LabelingStrategy.AUTO)
            && LearningExplorer.suits(mediator, variables, null, false)
        ? new LearnedAnswers(mediator, variables)
        : strategy.on(mediator.fd(), variables);
  }

  @Override
  public @Nullable Choice choose() {
    if (rest != null) {
      return rest.choose();
    }
    if (variables.stream().allMatch(IntVariable::isFixed)) {
      return null;
    }
    if (wasEasy && answers >= ALWAYS_LEARNED) {
      rest = LabelingStrategy.AUTO.on(fd, variables);
      return rest.choose();
    }
    Statistics statistics = fd.engine().statistics();
    long conflicts = statistics.get(Counter.CONFLICTS);
    FoundSolution found = find();
    wasEasy = statistics.get(Counter.CONFLICTS) - conflicts < EASY_CONFLICTS;
    answers++;
    return found == null
        ? Choice.deadEnd()
        : Choice.among(() -> found.restore(variables, fd.engine()), () -> forbid(found));
  }

  private @Nullable FoundSolution find() {
    SharedIncumbent incumbent =
        new SharedIncumbent(Aim.FIRST, false, fd.engine().statistics(), solution -> {});
    // The goal goes on from the answer, and has the last word on what is not labeled.
    Function<Score, Verdict> leaf =
        score -> {
          incumbent.post(FoundSolution.of(variables, score));
          return Verdict.PROVED;
        };
    Subtrees root =
        new Subtrees(fd, () -> variables, () -> this, () -> true, () -> Summary.NOTHING);
    new LearningExplorer(mediator, incumbent, () -> Guidance.free(variables), null, leaf, root)
        .explore(Prefix.ROOT);
    return incumbent.best();
  }

  private boolean forbid(FoundSolution found) {
    List<Literal> differences = new ArrayList<>();
    for (int i = 0; i < variables.size(); i++) {
      IntVariable same = fd.newBoolean();
      Membership.reify(
          variables.get(i),
          IntegerSet.of(Span.point(Endpoint.of(found.values().get(i).low()))),
          same);
      differences.add(new Literal(same, 0));
    }
    return Clause.post(differences);
  }
}
