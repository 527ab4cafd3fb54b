package dev.trestle.formats;

import java.io.IOException;

/**
 * A file cannot be understood. The message is {@code file:line:column: cause}, followed by the line
 * and a caret where the line can be shown.
 */
public final class FormatException extends IOException {
  private static final long serialVersionUID = 1;

  /** The line of the fault. */
  private final int line;

  /**
   * Makes an exception.
   *
   * @param message the whole message
   * @param line the line of the fault, from 1
   */
  public FormatException(String message, int line) {
    super(message);
    this.line = line;
  }

  /** Returns the line of the fault, counting from 1. */
  public int line() {
    return line;
  }
}
