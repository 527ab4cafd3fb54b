package dev.trestle.fd;

import dev.trestle.fd.domain.BitsetHoles;
import dev.trestle.fd.domain.ChunkHoles;
import dev.trestle.fd.domain.Holes;
import dev.trestle.kernel.Refusal;
import java.util.function.Supplier;

/**
 * Moves a domain into a representation that the user has chosen. A {@link Refusal} says why not.
 */
public final class Storage {
  private static final long MAX_BITSET_SPAN = 1 << 24;

  private Storage() {}

  public static void bitset(IntVariable variable) {
    if (variable.isSmall() && variable.max() - variable.min() >= MAX_BITSET_SPAN) {
      throw new Refusal("a bitset holds a span of at most " + MAX_BITSET_SPAN + " values");
    }
    custom(
        variable,
        () ->
            new BitsetHoles(
                variable.store().engine().trail(), variable.min(), variable.max(), false));
  }

  public static void chunks(IntVariable variable) {
    custom(variable, () -> new ChunkHoles(variable.min(), variable.max()));
  }

  /** The supplier gives holes that hold every value between the variable's bounds. */
  public static void custom(IntVariable variable, Supplier<Holes> full) {
    if (!variable.isSmall()) {
      throw new Refusal(
          "only a variable with bounds within 2^61 of zero can be given a representation");
    }
    variable.useHoles(full.get());
  }
}
