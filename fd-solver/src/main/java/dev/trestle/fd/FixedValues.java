package dev.trestle.fd;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.Arrays;

/** Fires the {@link Exclusions} of every newly fixed variable, in one visit to the queue. */
final class FixedValues extends Propagator {
  private final Engine engine;
  private Exclusions[] waiting = new Exclusions[16];
  private int size;
  private long round = -1;

  FixedValues(Engine engine) {
    super(Priority.VALUES);
    this.engine = engine;
  }

  void push(Exclusions exclusions) {
    // Whatever a failed round left behind is out of date.
    if (round != engine.round()) {
      round = engine.round();
      size = 0;
    }
    if (size == waiting.length) {
      waiting = Arrays.copyOf(waiting, 2 * size);
    }
    waiting[size++] = exclusions;
    engine.schedule(this);
  }

  @Override
  protected void subscribe() {}

  @Override
  protected Outcome propagate() {
    while (size > 0) {
      if (!waiting[--size].fire()) {
        return Outcome.FAILED;
      }
    }
    return Outcome.FIXPOINT;
  }
}
