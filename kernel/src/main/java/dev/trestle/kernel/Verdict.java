package dev.trestle.kernel;

/** What is known about whether the stores have a solution. */
public enum Verdict {
  PROVED,
  UNDECIDED,
  REFUTED
}
