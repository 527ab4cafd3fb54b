package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/**
 * A library function that is written in Java.
 *
 * @param modes how far each argument is evaluated first: l not at all, h to head normal form, n to
 *     normal form
 */
public record Primitive(String modes, Body body) {
  /** Returns a head normal form, or null as {@link Machine} describes. */
  @FunctionalInterface
  public interface Body {
    @Nullable TermNode apply(Invocation call);
  }
}
