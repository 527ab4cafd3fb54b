package dev.trestle.fd.learning;

import dev.trestle.fd.FdStore;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/**
 * One propagator for all constraints of a kind, such as clauses or linear inequalities. It
 * subscribes to no variable, and reads new events from the log instead. It explains an event from
 * the payload that it stored with it.
 */
abstract class LogReader extends Propagator {
  final EventLog log;
  final Literals literals;
  final FdStore store;

  /** The first event that it has not read. */
  int head;

  private boolean reading;

  LogReader(EventLog log, Priority priority) {
    super(priority);
    this.log = log;
    literals = log.literals;
    store = log.store();
    head = log.size;
  }

  @Override
  protected final void subscribe() {}

  /** Must be called before a constraint is added. Until the first, the reader is never woken. */
  final void start() {
    if (!reading) {
      reading = true;
      head = log.size;
      log.addReader(this);
    }
    store.engine().wake(this);
  }

  /** The events from this one on are about to be undone. */
  void rewind(int size) {
    head = Math.min(head, size);
  }

  /**
   * Adds the reason for an event that it caused. For a bound, only {@code needed} has to be
   * implied.
   */
  abstract void explain(int event, long needed, Reason reason);

  abstract void explainFailure(int payload, Reason reason);
}
