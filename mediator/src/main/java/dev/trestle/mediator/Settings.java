package dev.trestle.mediator;

/**
 * How a mediator works.
 *
 * @param projection whether constraints and bounds cross the bridges, and not only values
 * @param delayNonlinear whether a non-linear real constraint waits until it is linear
 */
public record Settings(boolean projection, boolean delayNonlinear) {
  public static final Settings DEFAULT = new Settings(true, false);
}
