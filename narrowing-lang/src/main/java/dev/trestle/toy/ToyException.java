package dev.trestle.toy;

/** A program or a goal is wrong, or a goal has run into an error. The message names the place. */
public final class ToyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ToyException(String message) {
    super(message);
  }
}
