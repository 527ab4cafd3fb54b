package dev.trestle.fd.learning;

import dev.trestle.fd.FdStore;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;

/**
 * A propagator for many constraints of one kind. It subscribes to no variable, and reads the events
 * from the log instead. It works on views and literals, so it explains by its payload alone.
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

  /** Gets ready for a new constraint. One that has none is not woken at all. */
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

  /** Adds the reason for an event of its own, of which just this bound is needed if it is one. */
  abstract void explain(int event, long needed, Reason reason);

  abstract void explainFailure(int payload, Reason reason);
}
