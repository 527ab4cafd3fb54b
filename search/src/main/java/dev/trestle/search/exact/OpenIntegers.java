package dev.trestle.search.exact;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.BitsetHoles;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.TrailedList;
import dev.trestle.mediator.Mediator;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Branches on whatever integers some constraint still depends on, bounded or not. */
public final class OpenIntegers {
  private static final int HUGE_BITS = 1 << 12;

  private OpenIntegers() {}

  /** The open variable with the fewest values for its weight, or null if none is open. */
  static @Nullable IntVariable select(FdStore fd) {
    IntVariable best = null;
    double bestCost = Double.POSITIVE_INFINITY;
    TrailedList<IntVariable> variables = fd.variables();
    for (int i = 0; i < variables.size(); i++) {
      IntVariable variable = variables.get(i);
      long weight = variable.isFixed() ? 0 : fd.weightedDegree(variable);
      double cost =
          Labeler.isBounded(variable)
              ? (double) variable.size() / (double) weight
              : Double.MAX_VALUE;
      if (weight > 0 && cost < bestCost) {
        best = variable;
        bestCost = cost;
      }
    }
    return best;
  }

  /** Whether some open variable has so many values that only the simplex can cope. */
  static boolean anyVast(FdStore fd) {
    for (IntVariable variable : fd.variables()) {
      if (!variable.isFixed()
          && variable.size() > BitsetHoles.DEFAULT_MAX_SPAN
          && fd.weightedDegree(variable) > 0) {
        return true;
      }
    }
    return false;
  }

  /** Whether some variable has no bounds, or so many values that it might as well have none. */
  public static boolean anyHuge(FdStore fd) {
    return fd.variables().snapshot().stream().anyMatch(x -> x.size() > Integer.MAX_VALUE);
  }

  /** The total length in words of the bounds that are huge. */
  static long hugeWords(FdStore fd) {
    long words = 0;
    for (IntVariable variable : fd.variables()) {
      int bits = variable.isSmall() ? 0 : variable.span().bitLength();
      words += bits > HUGE_BITS ? bits / Long.SIZE : 0;
    }
    return words;
  }

  /** The twin's place in the simplex rounded to an integer, or zero if there is no twin. */
  static Endpoint hint(Mediator mediator, IntVariable variable) {
    RealVariable twin = mediator.bridges().twinOf(variable);
    return twin == null
        ? Endpoint.ZERO
        : Endpoint.of(twin.currentValue().add(Rational.of(1, 2)).floor());
  }

  /** Tries the value nearest to a hint first. Without bounds it works outward, to stay fair. */
  static Choice around(IntVariable variable, Endpoint hint) {
    Endpoint value = variable.domain().nearest(hint);
    BooleanSupplier take = () -> variable.restrict(Span.point(value));
    Span span = variable.span();
    if (!span.isFinite()) {
      return Choice.on(
          variable, take, () -> variable.restrict(IntegerSet.of(Span.point(value)).complement()));
    }
    boolean atEnd = value.equals(span.low()) || value.equals(span.high());
    Endpoint cut = atEnd ? span.low().plus(span.high()).floorDivide(Endpoint.of(2)) : value;
    IntegerSet others = IntegerSet.of(Span.point(value)).complement();
    BooleanSupplier below = () -> variable.restrict(Span.atMost(cut)) && variable.restrict(others);
    BooleanSupplier above =
        () -> variable.restrict(Span.atLeast(cut.plus(1))) && variable.restrict(others);
    return value.equals(span.low())
        ? Choice.on(variable, take, below, above)
        : Choice.on(variable, take, above, below);
  }
}
