package dev.trestle.fd;

import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.Explainer;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import java.util.Arrays;

/**
 * The propagator behind all {@link Exclusions}. It applies those of every newly fixed variable in
 * one run.
 */
final class FixedValues extends Propagator implements Explainer {
  /** The payload for a disequality that depends on decisions. Others have the fixed variable. */
  static final int UNEXPLAINED = -1;

  private final Engine engine;
  private Exclusions[] waiting = new Exclusions[16];
  private int size;
  private long round = -1;

  FixedValues(Engine engine) {
    super(Priority.VALUES);
    this.engine = engine;
  }

  /** Drops the entries that a failed round of propagation left behind. */
  private void forgetEarlierRounds() {
    if (round != engine.round()) {
      round = engine.round();
      size = 0;
    }
  }

  void push(Exclusions exclusions) {
    forgetEarlierRounds();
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
    forgetEarlierRounds();
    while (size > 0) {
      if (!waiting[--size].fire()) {
        return Outcome.FAILED;
      }
    }
    return Outcome.FIXPOINT;
  }

  @Override
  public void explain(Atom atom, int payload, Reason reason) {
    if (payload == UNEXPLAINED) {
      reason.giveUp();
    } else {
      reason.value(atom.variable().store().variables().get(payload));
    }
  }
}
