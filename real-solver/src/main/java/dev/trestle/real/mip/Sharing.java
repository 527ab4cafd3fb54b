package dev.trestle.real.mip;

import dev.trestle.real.program.Presolve;
import dev.trestle.real.program.Range;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * How a search of a linear programme is shared: by threads that walk one tree, or by handing its
 * open nodes to somebody else.
 *
 * @param warmUp how long the first thread walks the tree alone
 * @param maxOpen the search ends once so many nodes are open
 * @param taker is given each of those nodes, best first, as the bounds that set it apart
 */
public record Sharing(
    int threads, Duration warmUp, int maxOpen, Consumer<Map<Integer, Range>> taker) {
  public static final Sharing NONE = among(1, Duration.ZERO);

  public static Sharing among(int threads, Duration warmUp) {
    return new Sharing(threads, warmUp, Integer.MAX_VALUE, bounds -> {});
  }

  public static Sharing handingOver(int nodes, Consumer<Map<Integer, Range>> taker) {
    return new Sharing(1, Duration.ZERO, nodes, taker);
  }

  /** The same, for what presolve has left. */
  Sharing after(Presolve presolve) {
    return new Sharing(
        threads,
        warmUp,
        maxOpen,
        bounds -> {
          Map<Integer, Range> original = new TreeMap<>();
          bounds.forEach((j, range) -> original.put(presolve.original(j), range));
          taker.accept(original);
        });
  }
}
