package dev.trestle;

/** What can end a search before it has its proof. See {@link Result#stoppedBy}. */
public enum Limit {
  /** The limit of {@link Model#setTimeLimit}. */
  TIME,

  /** The limit of {@link Model#setGapLimit}. */
  GAP,

  /** The limit of {@link Model#setNodeLimit}. */
  NODES,

  /** The limit of {@link Model#setSolutionLimit}. */
  SOLUTIONS,

  /** {@link Model#cancel}, or an interrupt. */
  CANCELLATION,

  /** The limit of {@link Model#setWorkLimit}. */
  WORK
}
