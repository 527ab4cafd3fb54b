package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import org.jspecify.annotations.Nullable;

/** Has no value. */
public final class Fail extends Code {
  public static final Fail INSTANCE = new Fail();

  private Fail() {}

  @Override
  @Nullable Code step(Machine machine, TermNode[] slots, Want want) {
    return null;
  }

  @Override
  boolean fails() {
    return true;
  }
}
