package dev.trestle.search.lcg;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Restarts;
import dev.trestle.fd.learning.UnsatCore;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.InRange;
import dev.trestle.model.constraint.Opaque;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds an unsatisfiable core of integer formulas in one search, as a start for a minimal conflict.
 * Each formula is posted under a selector Boolean. The search assumes all selectors, and its final
 * conflict names those that it needs.
 */
public final class AssumptionCore {
  /** The unit of the Luby restarts, in conflicts. */
  private static final int CONFLICTS_PER_RUN = 200;

  private AssumptionCore() {}

  /**
   * The positions of formulas outside the core: without them all, the rest still conflict. Domains
   * and global constraints are always in the core, since they propagate poorly under a selector.
   */
  public static BitSet unneeded(List<Unknown> unknowns, List<TermNode> formulas, Limits limits) {
    Mediator mediator = new Mediator(new Settings(false, false), limits);
    unknowns.forEach(mediator::declare);
    Map<Integer, Unknown> guards = new LinkedHashMap<>();
    BitSet spared = new BitSet();
    for (int i = 0; i < formulas.size(); i++) {
      limits.check();
      if (formulas.get(i) instanceof Node node && node.mentionsReals()) {
        return new BitSet();
      }
      spared.set(i, isSoft(formulas.get(i)));
    }
    boolean consistent =
        IntStream.range(0, formulas.size())
            .allMatch(i -> spared.get(i) || mediator.post(formulas.get(i)));
    for (int i = spared.nextSetBit(0); consistent && i >= 0; i = spared.nextSetBit(i + 1)) {
      Unknown guard = mediator.newUnknown(Sort.INT);
      guards.put(i, guard);
      consistent =
          mediator.post(Formulas.member(guard, IntegerSet.range(0, 1)))
              && mediator.post(Formulas.implies(new Flag(guard), formulas.get(i)));
    }
    if (!consistent) {
      return spared;
    }
    UnsatCore core =
        refute(mediator.fd(), guards.values().stream().map(mediator::integer).toList());
    if (core == null) {
      return new BitSet();
    }
    List<Integer> positions = List.copyOf(guards.keySet());
    IntStream.range(0, core.size()).forEach(k -> spared.clear(positions.get(core.position(k))));
    return spared;
  }

  private static boolean isSoft(TermNode formula) {
    List<Node> nodes = Graphs.bottomUp(formula);
    return nodes.stream().filter(Unknown.class::isInstance).count() > 1
        && nodes.stream()
            .noneMatch(
                node ->
                    node instanceof Global || node instanceof Opaque || node instanceof InRange);
  }

  /** The core, or null if the search reaches a leaf at which all selectors hold. */
  private static @Nullable UnsatCore refute(FdStore store, List<IntVariable> guards) {
    Presolved presolved = new Presolved(store, guards, null, false);
    Decisions decisions = new Decisions(presolved, Guidance.free(List.of()), new int[0]);
    Learner learner = presolved.learner();
    int[] assumptions =
        guards.stream().mapToInt(guard -> learner.log().literals().atLeast(guard, 1)).toArray();
    Restarts restarts = new Restarts();
    for (long run = 1; learner.restart(); run++) {
      Learner.Result result =
          learner.search(
              assumptions,
              () -> decisions.byActivity(false),
              restarts.after(CONFLICTS_PER_RUN * Restarts.luby(run)));
      if (result == Learner.Result.LEAF || result == Learner.Result.CORE) {
        return result == Learner.Result.CORE ? learner.core() : null;
      }
    }
    return new UnsatCore();
  }
}
