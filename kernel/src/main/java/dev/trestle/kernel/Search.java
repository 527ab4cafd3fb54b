package dev.trestle.kernel;

import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * Depth-first search with backtracking, which stops at each solution and resumes on demand. Its
 * stack is on the heap, so its depth is limited only by memory.
 *
 * <p>For branch and bound, the caller gives a <em>cut</em>: a step that runs on entering every
 * branch, and demands an objective better than the best so far.
 */
public final class Search {
  private static final int NODE_WORK = 4;
  private static final int LIMIT_CHECK_MASK = 0x3F;

  private final Engine engine;
  private final Brancher brancher;
  private final BooleanSupplier cut;

  private Choice[] choices = new Choice[16];
  private long[] marks = new long[16];
  private int depth;
  private boolean started;
  private long nodesLeft = Long.MAX_VALUE;

  public Search(Engine engine, Brancher brancher) {
    this(engine, brancher, () -> true);
  }

  public Search(Engine engine, Brancher brancher, BooleanSupplier cut) {
    this.engine = engine;
    this.brancher = brancher;
    this.cut = cut;
  }

  /** Makes the search pause after this many more nodes. With a new budget it goes on from there. */
  public Search withBudget(long nodes) {
    nodesLeft = nodes;
    return this;
  }

  /** Whether {@link #next()} returned false for want of budget, not of solutions. */
  public boolean gaveUp() {
    return nodesLeft < 0;
  }

  /** Whether a branch is still open, so that another solution might follow. */
  public boolean hasOpenBranches() {
    return !started || depth > 0;
  }

  /** Moves the stores to the next solution. After false, the caller must undo to its own mark. */
  public boolean next() {
    Statistics statistics = engine.statistics();
    boolean consistent = !started && cut.getAsBoolean() && engine.propagate();
    started = true;
    while (true) {
      if (consistent) {
        Choice choice = brancher.choose();
        if (choice == null) {
          return true;
        }
        push(choice);
      } else if (depth == 0) {
        return false;
      } else {
        engine.undoTo(marks[depth - 1]);
      }
      if (--nodesLeft < 0) {
        return false;
      }
      if ((++statistics.nodes & LIMIT_CHECK_MASK) == 0) {
        engine.limits().check();
      }
      engine.limits().clock().charge(NODE_WORK);
      Choice choice = choices[depth - 1];
      consistent = choice.enterNext();
      Observer observer = statistics.observer;
      if (observer != null) {
        observer.entered(choice.subject(), consistent);
      }
      consistent = consistent && cut.getAsBoolean() && engine.propagate();
      if (!choice.hasNext()) {
        depth--;
      }
      if (!consistent) {
        statistics.failures++;
        if (observer != null) {
          observer.failed();
        }
      }
    }
  }

  private void push(Choice choice) {
    if (depth == choices.length) {
      choices = Arrays.copyOf(choices, 2 * depth);
      marks = Arrays.copyOf(marks, 2 * depth);
    }
    choices[depth] = choice;
    marks[depth++] = engine.mark();
  }
}
