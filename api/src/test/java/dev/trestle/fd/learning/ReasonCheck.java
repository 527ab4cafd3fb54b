package dev.trestle.fd.learning;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.kernel.Engine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Walks the whole tree of a presolved store in a random order, and has every event and every
 * conflict explained. Each reason must then hold in every leaf.
 */
public final class ReasonCheck {
  private static final int MAX_NODES = 400;

  private record Leaf(long[] bounds, byte[] truth) {}

  private record Claim(List<Predicate<Leaf>> premises, Predicate<Leaf> conclusion, String cause) {}

  private final Presolved presolve;
  private final EventLog log;
  private final Engine engine;
  private final Explanations explanations;
  private final Random random;
  private final Runnable atLeaf;
  private final List<Leaf> leaves = new ArrayList<>();
  private final List<Claim> claims = new ArrayList<>();
  private int nodes;

  private ReasonCheck(FdStore store, Random random, Runnable atLeaf) {
    presolve = new Presolved(store, List.of(), null, false);
    log = presolve.learner().log();
    engine = store.engine();
    explanations = new Explanations(log);
    this.random = random;
    this.atLeaf = atLeaf;
  }

  /**
   * Runs the action at each leaf, with all variables fixed. Returns whether it came to them all.
   */
  public static boolean run(FdStore store, Random random, Runnable atLeaf) {
    return store.engine().tentatively(() -> new ReasonCheck(store, random, atLeaf).run());
  }

  private boolean run() {
    if (presolve.learner().restart()) {
      walk();
    }
    for (Claim claim : claims) {
      for (Leaf leaf : leaves) {
        assertTrue(
            claim.conclusion.test(leaf)
                || !claim.premises.stream().allMatch(premise -> premise.test(leaf)),
            claim.cause);
      }
    }
    return nodes < MAX_NODES;
  }

  private void walk() {
    int literal = pick();
    if (literal == Learner.DONE) {
      leaves.add(new Leaf(log.bound.clone(), log.literals.truth.clone()));
      engine.tentatively(
          () -> {
            assertTrue(presolve.complete());
            atLeaf.run();
            return true;
          });
      return;
    }
    int level = log.level();
    for (int side = 0; side < 2 && ++nodes < MAX_NODES; side++) {
      log.openLevel();
      int first = log.size;
      log.assign(literal ^ side, EventLog.DECISION, 0);
      boolean consistent = engine.propagate();
      Reason reason = new Reason(log);
      if (!consistent) {
        explanations.explainConflict(reason);
        claim(reason, leaf -> false, "a conflict");
      }
      for (int event = first + 1; event < log.size; event++) {
        long need =
            log.value[event]
                - (log.isBound(event)
                    ? random.nextLong(Math.min(3, log.value[event] - log.old[event]))
                    : 0);
        explanations.explain(event, need, reason);
        claim(
            reason,
            holds(event, need),
            log.causeOf[event] < 0 ? "a domain" : engine.propagator(log.causeOf[event]).toString());
      }
      if (consistent) {
        walk();
      }
      log.backjump(level);
    }
  }

  private void claim(Reason reason, Predicate<Leaf> conclusion, String cause) {
    claims.add(
        new Claim(
            IntStream.range(0, reason.size)
                .mapToObj(i -> holds(reason.events[i], reason.needs[i]))
                .toList(),
            conclusion,
            cause));
  }

  private Predicate<Leaf> holds(int event, long need) {
    int view = log.view[event];
    long value = log.value[event];
    return switch (log.kind[event]) {
      case EventLog.LITERAL -> leaf -> leaf.truth[(int) value] > 0;
      case EventLog.EQUAL -> leaf -> leaf.bounds[view] == value;
      case EventLog.DIFFERENT -> leaf -> leaf.bounds[view] != value;
      default -> leaf -> leaf.bounds[view] >= need;
    };
  }

  private int pick() {
    List<IntSupplier> options = new ArrayList<>();
    for (IntVariable x : log.store().variables()) {
      if (x.history() != null && !x.isFixed()) {
        long value = x.next(x.min() + random.nextLong(x.max() - x.min()));
        options.add(
            () ->
                random.nextBoolean()
                    ? log.literals.atLeast(x, value)
                    : log.literals.equal(x, value));
      } else if (x.history() == null
          && presolve.decides(x)
          && log.literals.isOpen(~presolve.termOf(x))) {
        options.add(() -> ~presolve.termOf(x));
      }
    }
    Arrays.stream(presolve.booleans())
        .filter(log.literals::isOpen)
        .forEach(literal -> options.add(() -> literal));
    return options.isEmpty()
        ? Learner.DONE
        : options.get(random.nextInt(options.size())).getAsInt();
  }
}
