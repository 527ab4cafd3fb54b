package dev.trestle.lang;

/** A fault in a program or a goal. The message names the place and the cause, ready to show. */
public final class ProgramException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ProgramException(String message) {
    super(message);
  }
}
