package dev.trestle.lang.machine;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.search.LearnedAnswers;
import dev.trestle.search.exact.Labeler;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Does the searches of a goal. Unless it says otherwise, that is on the goal's own thread. */
public interface Delegate {
  Delegate NONE = new Delegate() {};

  /**
   * Fills an incumbent, and leaves the stores as they were.
   *
   * @param variables those that the search may branch on
   * @param explorer makes an explorer whose root is the present state
   */
  default void optimize(
      Machine machine,
      Supplier<List<IntVariable>> variables,
      SharedIncumbent incumbent,
      Function<SharedIncumbent, Explorer> explorer) {
    machine
        .mediator()
        .engine()
        .tentatively(
            () -> {
              incumbent.add(explorer.apply(incumbent).explore(Prefix.ROOT));
              return true;
            });
  }

  /** The action that succeeds once for each assignment of the variables. */
  default Action label(Machine machine, List<IntVariable> variables, LabelingStrategy strategy) {
    Labeler labeler =
        new Labeler(
            machine.mediator(),
            LearnedAnswers.of(machine.mediator(), variables, strategy),
            () -> true);
    return new Action() {
      @Override
      public @Nullable TermNode run(Machine running) {
        running.beginEffect();
        if (!labeler.next()) {
          return null;
        }
        if (labeler.hasOpenBranches()) {
          running.pushChoice(this);
        }
        return Compound.TRUE;
      }
    };
  }
}
