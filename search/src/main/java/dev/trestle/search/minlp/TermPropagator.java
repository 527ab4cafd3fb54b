package dev.trestle.search.minlp;

import dev.trestle.fd.Event;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.spatial.Estimators;
import dev.trestle.search.presolve.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Feasibility-based bound tightening (FBBT) for one non-linear operation: narrows the grid cells of
 * its result and its operands by interval arithmetic. The reason for a new bound is those ends of
 * their ranges without which it would not follow.
 */
final class TermPropagator extends Propagator implements Explainer.Eager {

  private final TermColumns terms;
  private final EventLog log;
  private final Expression operation;

  /** The operands, and then the operation. */
  private final List<Expression> nodes = new ArrayList<>();

  /** By node. All the propagators of a graph share it as scratch space. */
  private final Interval[] ranges;

  TermPropagator(TermColumns terms, EventLog log, Expression operation, Interval[] ranges) {
    super(Priority.LINEAR);
    this.terms = terms;
    this.log = log;
    this.operation = operation;
    this.ranges = ranges;
    IntStream.range(0, operation.arity()).mapToObj(operation::operand).forEach(nodes::add);
    nodes.add(operation);
  }

  @Override
  protected void subscribe() {
    for (Expression node : nodes) {
      Grid.Cell cell = terms.cell(node);
      if (cell != null) {
        cell.variable().watch(Event.BOUNDS, this);
      }
    }
  }

  @Override
  protected Outcome propagate() {
    log.charge(8);
    load();
    for (int place = nodes.size() - 1; place >= 0; place--) {
      int target = place;
      Interval allowed = allowed(target);
      if (allowed.isEmpty()) {
        explain(() -> allowed(target).isEmpty());
        return Outcome.FAILED;
      }
      if (!narrow(target, -1, allowed) || !narrow(target, 1, allowed)) {
        return Outcome.FAILED;
      }
    }
    return Outcome.FIXPOINT;
  }

  private void load() {
    nodes.forEach(node -> ranges[node.index()] = terms.present(node));
  }

  private Interval allowed(int place) {
    Interval implied =
        place == operation.arity() ? operation.image(ranges) : operation.preimage(place, ranges);
    return implied.intersect(ranges[nodes.get(place).index()]);
  }

  /** The lower bound that a range gives to the view of one end of a cell. */
  private static long bound(Grid.Cell cell, int side, Interval range) {
    return range.isEmpty() ? Long.MAX_VALUE : cell.below(side > 0 ? -range.high() : range.low());
  }

  private boolean narrow(int place, int side, Interval allowed) {
    Grid.Cell cell = terms.cell(nodes.get(place));
    if (cell == null) {
      return true;
    }
    int view = terms.view(new Estimators.End(nodes.get(place), side));
    long bound = bound(cell, side, allowed);
    if ((double) (bound - log.bound(view))
        <= terms.options.minNarrowing() * (double) cell.variable().size()) {
      return true;
    }
    explain(() -> bound(cell, side, allowed(place)) >= bound);
    boolean consistent = log.raise(view, bound);
    load();
    return consistent;
  }

  /**
   * Builds a reason: tries each end at its value at the root, and blames it only if the inference
   * then fails.
   */
  private void explain(BooleanSupplier follows) {
    Reason reason = log.newReason();
    for (int slot = 0; slot < 2 * nodes.size(); slot++) {
      Expression node = nodes.get(slot / 2);
      Estimators.End end = new Estimators.End(node, slot % 2 == 0 ? -1 : 1);
      if (terms.hasMoved(end)) {
        Interval narrow = ranges[node.index()];
        Interval root = terms.atRoot(node);
        ranges[node.index()] =
            end.side() > 0
                ? new Interval(narrow.low(), root.high())
                : new Interval(root.low(), narrow.high());
        if (ranges[node.index()].isEmpty() || !follows.getAsBoolean()) {
          ranges[node.index()] = narrow;
          reason.viewAtLeast(terms.view(end), log.bound(terms.view(end)));
        }
      }
    }
    log.charge(10);
    reason.keep();
  }
}
