package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Views.isPositiveView;
import static dev.trestle.fd.learning.Views.negatedViewOf;
import static dev.trestle.fd.learning.Views.viewOf;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Wipeout;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;

/**
 * Lazy explanation: finds the reason for an event or a conflict by asking the propagator that
 * caused it.
 */
final class Explanations {
  private final EventLog log;
  private final Engine engine;

  Explanations(EventLog log) {
    this.log = log;
    engine = log.store().engine();
  }

  /**
   * Fills in the reason for an event that is not a decision. For a bound, only {@code needed} has
   * to be implied, which may be weaker than the event.
   */
  void explain(int event, long needed, Reason reason) {
    reason.reset(event);
    int cause = log.causeOf[event];
    if (cause < 0) {
      explainByDomain(event, needed, reason);
    } else if (cause >= log.rootPropagators) {
      reason.giveUp();
    } else if (engine.propagator(cause) instanceof LogReader reader) {
      reader.explain(event, needed, reason);
    } else if (engine.propagator(cause) instanceof Explainer.Eager) {
      reason.addKept(log.payloadOf[event]);
    } else if (engine.propagator(cause) instanceof Explainer explainer) {
      explainer.explain(asked(event, needed), log.payloadOf[event], reason);
    } else {
      reason.giveUp();
    }
    fallBack(reason);
  }

  /** Fills the reason why propagation has just failed. */
  void explainConflict(Reason reason) {
    reason.reset(log.size);
    Propagator failed = engine.takeFailed();
    Wipeout refused = log.store().freshConflict();
    int payload = log.store().payload();
    if (failed == null || failed.id() >= log.rootPropagators) {
      reason.giveUp();
    } else if (failed instanceof LogReader reader) {
      reader.explainFailure(payload, reason);
    } else if (!(failed instanceof Explainer explainer)
        || (refused != null && !log.knows(refused.variable()))) {
      reason.giveUp();
    } else if (refused == null) {
      explainer.explainFailure(payload, reason);
    } else {
      explainRefusal(explainer, refused, payload, reason);
    }
    fallBack(reason);
  }

  private void explainRefusal(Explainer explainer, Wipeout refused, int payload, Reason reason) {
    IntVariable x = refused.variable();
    long value = refused.value();
    boolean constant = x.history() == null;
    // A bound that is far out of the domain is only needed as far as the edge.
    switch (refused.relation()) {
      case GE -> {
        value = Math.min(value, (constant ? x.max() : -log.root[negatedViewOf(x)]) + 1);
        reason.atMost(x, value - 1);
      }
      case LE -> {
        value = Math.max(value, (constant ? x.min() : log.root[viewOf(x)]) - 1);
        reason.atLeast(x, value + 1);
      }
      case EQ -> reason.differs(x, value);
      default -> reason.equal(x, value);
    }
    explainer.explain(new Atom(x, refused.relation(), value), payload, reason);
  }

  /**
   * Replaces a reason that was given up by all earlier decisions, which imply everything that
   * holds.
   */
  void fallBack(Reason reason) {
    if (reason.givenUp) {
      engine.statistics().add(Counter.FALLBACK_REASONS, 1);
      reason.reset(reason.position);
      for (int i = 0; i < log.decisions.size() && log.decisions.get(i) < reason.position; i++) {
        reason.add(log.decisions.get(i), log.value[log.decisions.get(i)]);
      }
    }
  }

  /** The atom that the propagator asked for when it caused an event. */
  private Atom asked(int event, long needed) {
    int view = log.view[event];
    IntVariable x = log.variable(view);
    boolean lower = isPositiveView(view);
    long value = lower ? log.value[event] : -log.value[event];
    return switch (log.kind[event]) {
      case EventLog.BOUND ->
          new Atom(x, lower ? Relation.GE : Relation.LE, lower ? needed : -needed);
      case EventLog.BOUND_FOR_DIFFERENT -> new Atom(x, Relation.NE, lower ? value - 1 : value + 1);
      case EventLog.DIFFERENT -> new Atom(x, Relation.NE, value);
      default -> new Atom(x, Relation.EQ, value);
    };
  }

  private void explainByDomain(int event, long needed, Reason reason) {
    int cause = log.causeOf[event];
    assert cause != EventLog.DECISION;
    if (cause == EventLog.UNKNOWN) {
      reason.giveUp();
      return;
    }
    int view = log.view[event];
    IntVariable x = log.variable(view);
    long value = log.value[event];
    if (cause == EventLog.BY_EQUALITY) {
      reason.literal(requireNonNull(x.history()).valueLiteral(x.min()));
    } else if (cause == EventLog.BY_HOLES) {
      long old = log.old[event];
      reason.viewAtLeast(view, old);
      boolean lower = isPositiveView(view);
      reason.holes(
          requireNonNull(x.history()), lower ? old : 1 - needed, lower ? needed - 1 : -old);
    } else if (log.kind[event] == EventLog.EQUAL) {
      reason.viewAtLeast(view, value);
      reason.viewAtLeast(opposite(view), -value);
    } else if (value < x.min() && value < reason.bound(view)) {
      reason.viewAtLeast(view, value + 1);
    } else {
      reason.viewAtLeast(opposite(view), 1 - value);
    }
  }

  /** The literal of an event. For a bound, it states only the {@code needed} value. */
  int eventLiteral(int event, long needed) {
    return log.isBound(event) ? log.literals.ofView(log.view[event], needed) : log.literal[event];
  }
}
