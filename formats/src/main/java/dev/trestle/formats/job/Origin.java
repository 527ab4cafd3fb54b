package dev.trestle.formats.job;

/** Who has asked for a file to be solved. */
public enum Origin {
  PERSON,

  /** A modelling tool has written the file from doubles, and its start may be out of date. */
  TOOL,

  /** The same, and the tool wants integers to be taken for reals. */
  TOOL_RELAXING
}
