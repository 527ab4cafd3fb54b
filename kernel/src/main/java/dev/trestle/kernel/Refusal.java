package dev.trestle.kernel;

/** A request that has no sensible result, with a message for the user who made it. */
public class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Refusal(String message) {
    super(message);
  }
}
