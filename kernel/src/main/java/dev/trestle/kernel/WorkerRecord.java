package dev.trestle.kernel;

import java.io.Serializable;

/** What one plug-in of a search has done: its turns, their work, and how many of them succeeded. */
public record WorkerRecord(long turns, long work, long successes) implements Serializable {
  WorkerRecord plus(WorkerRecord other) {
    return new WorkerRecord(turns + other.turns, work + other.work, successes + other.successes);
  }
}
