package dev.trestle.real.mip;

import dev.trestle.kernel.Engine;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a search is asked to do.
 *
 * @param toBeat only solutions with an objective below this are wanted
 * @param reader is shown each solution that is better than all before it
 * @param bounds is told values that no objective is below
 */
public record Request(
    Engine engine,
    @Nullable Rational toBeat,
    long maxNodes,
    Consumer<List<Rational>> reader,
    Consumer<Rational> bounds) {
  boolean isHeuristic() {
    return maxNodes < Long.MAX_VALUE;
  }

  /** The request of a search that takes over from another. */
  Request beating(Incumbent incumbent) {
    return new Request(engine, incumbent.best(), maxNodes, incumbent::offer, bounds);
  }

  Request withReader(Consumer<List<Rational>> other) {
    return new Request(engine, toBeat, maxNodes, other, bounds);
  }
}
