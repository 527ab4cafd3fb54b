package dev.trestle.kernel;

/** What one plug-in of a search has done: its turns, their work, and how many of them succeeded. */
public record WorkerRecord(long turns, long work, long successes) {
  WorkerRecord plus(WorkerRecord other) {
    return new WorkerRecord(turns + other.turns, work + other.work, successes + other.successes);
  }
}
