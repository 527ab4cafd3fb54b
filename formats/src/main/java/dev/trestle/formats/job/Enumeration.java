package dev.trestle.formats.job;

import dev.trestle.Constraint;
import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.Result;
import dev.trestle.SearchStoppedException;
import dev.trestle.Solution;
import dev.trestle.Status;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The proved solutions of a model, one for each assignment of some integers, bounded or not. */
final class Enumeration {
  private final Supplier<Model> model;
  private final List<IntVar> integers;
  private @Nullable Iterator<Solution> stream;
  private @Nullable Solution last;
  private boolean unbounded;
  private boolean ended;
  private boolean missed;

  /** The supplier gives the same model each time, with its time limit brought up to date. */
  Enumeration(Supplier<Model> model, List<IntVar> integers) {
    this.model = model;
    this.integers = integers;
  }

  /** Whether it is proved that there are no other solutions than those given. */
  boolean isComplete() {
    return ended && !missed;
  }

  @Nullable Solution next() {
    if (unbounded) {
      return nextByExclusion();
    }
    boolean first = stream == null;
    Iterator<Solution> found = stream == null ? model.get().solutions(integers).iterator() : stream;
    stream = found;
    try {
      while (found.hasNext()) {
        Solution solution = found.next();
        if (solution.isProved()) {
          return solution;
        }
        missed = true;
      }
      ended = true;
      return null;
    } catch (SearchStoppedException stopped) {
      return null;
    } catch (IllegalStateException noBounds) {
      if (!first) {
        throw noBounds;
      }
      unbounded = true;
      return nextByExclusion();
    }
  }

  /** Solves afresh each time, with the earlier assignments forbidden. */
  private @Nullable Solution nextByExclusion() {
    Solution excluded = last;
    if (excluded != null) {
      model
          .get()
          .post(
              Constraint.any(
                  integers.stream()
                      .map(integer -> integer.ne(IntExpr.of(excluded.bigValue(integer))))
                      .toList()));
    }
    Result result = model.get().solve();
    ended = result.status() == Status.INFEASIBLE;
    last = result.solution().orElse(null);
    return last;
  }
}
