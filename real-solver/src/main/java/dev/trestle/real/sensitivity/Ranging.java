package dev.trestle.real.sensitivity;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import dev.trestle.real.exact.FractionVector;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.program.Range;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The ratio test of parametric programming. A system of equations has a solution within bounds, and
 * the bounds of some slacks move together. The basic columns follow along a line, and the first
 * that meets a bound ends the range. Any basis gives a range in which there is a solution.
 */
final class Ranging {
  private final SlackForm form;
  private final Range[] rooms;
  private final BitSet basic;
  private final Function<Rational[], FractionVector> solver;

  /**
   * Factors the system.
   *
   * @param rooms how far each column and each slack may move, before scaling
   * @param wanted the basis, of which dependent columns are held where they are
   */
  Ranging(SlackForm form, Range[] rooms, BitSet wanted, Limits limits) {
    this.form = form;
    this.rooms = new Range[rooms.length];
    Arrays.setAll(this.rooms, j -> rooms[j].times(form.scale(j)));
    FloatSimplex simplex = form.simplex(wanted, limits);
    UnaryOperator<FractionVector> lifting =
        simplex == null ? null : form.certifier(simplex, limits).basicSolutions();
    if (simplex != null && lifting != null) {
      basic = form.basic(simplex);
      solver = given -> lifting.apply(FractionVector.of(given));
    } else {
      RationalTableau tableau = new RationalTableau(form, wanted, limits);
      basic = tableau.basic();
      solver = given -> FractionVector.of(tableau.values(given));
    }
  }

  /** The amounts that may be added to the bounds of all these slacks at once. */
  Range ofShift(Collection<Integer> slacks) {
    Rational[] given = new Rational[rooms.length];
    Arrays.fill(given, Rational.ZERO);
    slacks.stream().filter(j -> !basic.get(j)).forEach(j -> given[j] = form.scale(j));
    FractionVector rates = solver.apply(given);
    BitSet others = (BitSet) basic.clone();
    Range range = Range.ALL;
    for (int j : slacks) {
      // A basic slack moves against bounds that move too.
      Rational rate = rates.get(j).subtract(form.scale(j));
      if (rate.signum() != 0) {
        range = range.intersect(rooms[j].times(Rational.ONE.divide(rate)));
      }
      others.clear(j);
    }
    return range.intersect(new Range(step(rates, others, -1), step(rates, others, 1)));
  }

  /**
   * The longest step in a direction, or null if nothing ends it. The rates share a denominator, so
   * the ratios are compared by their cross products and only the least is reduced.
   */
  private @Nullable Rational step(FractionVector rates, BitSet columns, int direction) {
    int first = -1;
    Rational firstRoom = null;
    BigInteger top = BigInteger.ONE;
    BigInteger bottom = BigInteger.ZERO;
    for (int j = columns.nextSetBit(0); j >= 0 && top.signum() > 0; j = columns.nextSetBit(j + 1)) {
      BigInteger rate = rates.numerator(j);
      Rational room = rate.signum() == 0 ? null : rooms[j].end(direction * rate.signum());
      if (room == null) {
        continue;
      }
      BigInteger above = room.numerator().abs();
      BigInteger below = room.denominator().multiply(rate.abs());
      if (above.multiply(bottom).compareTo(top.multiply(below)) < 0) {
        first = j;
        firstRoom = room;
        top = above;
        bottom = below;
      }
    }
    return firstRoom == null ? null : firstRoom.divide(rates.get(first));
  }
}
