package dev.trestle.lang;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.lang.machine.Action;
import dev.trestle.lang.machine.Delegate;
import dev.trestle.lang.machine.Frame;
import dev.trestle.lang.machine.Machine;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.search.exact.Labeler;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a copy of a goal as far as its {@link SharedSearch}, and makes an explorer of the state
 * there. A goal without input always takes the same way, so it is enough to count its searches.
 */
final class Replay implements Delegate {
  /** Leaves the machine at the search, with its stores as they are. */
  private static final class Arrival extends RuntimeException {
    private static final long serialVersionUID = 1;

    Arrival() {
      super(null, null, false, false);
    }
  }

  private final Execution copy;
  private final SharedIncumbent incumbent;
  private long toSkip;
  private @Nullable Explorer explorer;

  Replay(Execution copy, long toSkip, SharedIncumbent incumbent) {
    this.copy = copy;
    this.toSkip = toSkip;
    this.incumbent = incumbent;
  }

  Explorer arrive() {
    copy.machine.context().setDelegate(this);
    try {
      copy.perform(() -> Stream.generate(copy::next).allMatch(found -> found));
    } catch (Arrival arrival) {
      return requireNonNull(explorer);
    }
    throw new IllegalStateException("a copy of the goal did not come to the same search");
  }

  @Override
  public void optimize(
      Machine machine,
      Supplier<List<IntVariable>> variables,
      SharedIncumbent own,
      Function<SharedIncumbent, Explorer> maker) {
    if (toSkip-- == 0) {
      explorer = maker.apply(incumbent);
      throw new Arrival();
    }
    Delegate.super.optimize(machine, variables, own, maker);
  }

  @Override
  public Action label(Machine machine, List<IntVariable> variables, LabelingStrategy strategy) {
    if (toSkip-- != 0) {
      return Delegate.super.label(machine, variables, strategy);
    }
    Mediator mediator = machine.mediator();
    Frame rest = machine.continuation();
    explorer =
        new Subtrees(
            mediator.fd(),
            () -> variables,
            () -> strategy.on(mediator.fd(), variables),
            () -> true,
            () ->
                copy.perform(
                    () -> follow(new Labeler(mediator, variables, strategy), variables, rest)));
    throw new Arrival();
  }

  /** Runs the rest of the goal from each assignment. */
  private Summary follow(Labeler labeler, List<IntVariable> variables, @Nullable Frame rest) {
    long count = 0;
    while (labeler.next()) {
      if (incumbent.aim() == Aim.COUNT) {
        count += copy.countAnswers(rest, Long.MAX_VALUE);
      } else if (copy.countAnswers(rest, 1) > 0) {
        incumbent.post(FoundSolution.of(variables, null));
      }
    }
    return Summary.counted(count);
  }
}
