package dev.trestle.search.problem;

import dev.trestle.real.search.Witness;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A problem that was made from another one, its source, with the way back.
 *
 * @param postsolve turns the values of a solution into those of a solution of the source
 * @param images for each variable of the source, the variable that stands for it, or -1
 */
@SuppressWarnings("ArrayRecordComponent") // Nobody changes the array.
public record Reduction(
    Problem problem, UnaryOperator<List<Witness.Value>> postsolve, int[] images) {

  /** This reduction, followed by one of its problem. */
  public Reduction then(Reduction next) {
    int[] composed = new int[images.length];
    Arrays.setAll(composed, j -> images[j] < 0 ? -1 : next.images[images[j]]);
    // The way back must not keep the problem in between alive.
    UnaryOperator<List<Witness.Value>> outer = postsolve;
    UnaryOperator<List<Witness.Value>> inner = next.postsolve;
    return new Reduction(next.problem, values -> outer.apply(inner.apply(values)), composed);
  }
}
