package dev.trestle.real.mip;

import dev.trestle.kernel.Engine;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Presolve;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a search is asked to do.
 *
 * @param toBeat only solutions with an objective below this are wanted
 * @param reader is shown each solution that is better than all before it
 * @param bounds is told values that no objective is below
 * @param names gives the name of each variable, for an observer
 */
public record Request(
    Engine engine,
    @Nullable Rational toBeat,
    long maxNodes,
    Consumer<List<Rational>> reader,
    Consumer<Rational> bounds,
    IntFunction<String> names,
    Sharing sharing) {

  /** A search to the end, for the best solution of all. */
  public static Request of(
      Engine engine,
      Consumer<List<Rational>> reader,
      Consumer<Rational> bounds,
      IntFunction<String> names,
      Sharing sharing) {
    return new Request(engine, null, Long.MAX_VALUE, reader, bounds, names, sharing);
  }

  /** The same request, for solutions below an objective if there is one. */
  public Request below(@Nullable Rational objective) {
    return new Request(engine, objective, maxNodes, reader, bounds, names, sharing);
  }

  boolean isHeuristic() {
    return maxNodes < Long.MAX_VALUE;
  }

  /** The request of a search that goes on from another, perhaps on another thread. */
  Request beating(Incumbent incumbent, Engine worker) {
    return new Request(
        worker, incumbent.best(), maxNodes, incumbent::offer, bounds, names, sharing);
  }

  /** A short search for something better, in a part of the programme. */
  Request probing(Incumbent incumbent, long nodes) {
    return new Request(
        engine, incumbent.best(), nodes, incumbent::offer, bound -> {}, names, Sharing.NONE);
  }

  /** The same request, for what presolve has left. */
  Request after(Presolve presolve) {
    return new Request(
        engine,
        toBeat,
        maxNodes,
        solution -> reader.accept(presolve.expand(solution)),
        bounds,
        j -> names.apply(presolve.original(j)),
        sharing.after(presolve));
  }
}
