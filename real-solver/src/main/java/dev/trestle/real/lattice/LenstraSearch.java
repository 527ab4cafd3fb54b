package dev.trestle.real.lattice;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.simplex.Bound;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds a point of a polyhedron whose integers are whole, or shows that there is none (Lenstra,
 * 1983). It tries each value of a sum of integers in which the polyhedron is thin, and each such
 * slice has one dimension less.
 *
 * <p>A solution makes any sum of integers whole, so the choice of the sum cannot lose one. That the
 * search ends rests on {@link MixedLattice}, which gives an unbounded sum only if none is bounded.
 * The polyhedron then widens without end in all its integers, so a far slice has a solution.
 */
final class LenstraSearch {
  private static final Rational TWO = Rational.of(2);

  private final Polyhedron region;

  LenstraSearch(Polyhedron region) {
    this.region = region;
  }

  /** The rows must have a point. */
  Optional<List<Rational>> find() {
    List<Rational> point = region.point();
    List<RealVariable> fractional =
        region.integers.stream().filter(x -> !point.get(x.index()).isInteger()).toList();
    if (fractional.isEmpty()) {
      return Optional.of(point);
    }
    LinearForm<RealVariable> sum =
        fractional.stream()
            .filter(LenstraSearch::isNarrow)
            .findFirst()
            .map(LinearForm::of)
            .orElseGet(() -> lattice().thinDirection(point));
    Rational low = region.infimum(sum);
    Rational high = region.supremum(sum);
    if (low != null && high != null) {
      return fromTheMiddle(sum, low.ceiling(), high.floor());
    }
    Rational value = sum.valueAt(x -> point.get(x.index()));
    return high == null
        ? outward(sum, value.ceiling())
        : outward(sum.negate(), value.negate().ceiling());
  }

  /** No sum is much thinner than a variable with three values. */
  private static boolean isNarrow(RealVariable x) {
    Bound lower = x.lower();
    Bound upper = x.upper();
    return lower != null
        && upper != null
        && upper.value().subtract(lower.value()).compareTo(TWO) <= 0;
  }

  private MixedLattice lattice() {
    List<MixedLattice.Slab> slabs = new ArrayList<>();
    for (Condition.Row row : region.rows) {
      Rational least = row.relation() == Relation.EQ ? Rational.ZERO : region.infimum(row.form());
      if (least != null) {
        slabs.add(new MixedLattice.Slab(row.form(), least.negate()));
      }
    }
    return new MixedLattice(region.integers, region.reals, slabs, region.budget);
  }

  /** The middle slices are the largest, so they end the search if there are many. */
  private Optional<List<Rational>> fromTheMiddle(
      LinearForm<RealVariable> sum, Rational low, Rational high) {
    Rational down = low.add(high).divide(TWO).floor();
    Rational up = down.add(Rational.ONE);
    Optional<List<Rational>> found = Optional.empty();
    // There are as many values from down to low as from up to high, or one more.
    while (found.isEmpty() && down.compareTo(low) >= 0) {
      found = slice(sum, down);
      if (found.isEmpty() && up.compareTo(high) <= 0) {
        found = slice(sum, up);
      }
      down = down.subtract(Rational.ONE);
      up = up.add(Rational.ONE);
    }
    return found;
  }

  private Optional<List<Rational>> outward(LinearForm<RealVariable> sum, Rational start) {
    Optional<List<Rational>> found = slice(sum, start);
    for (Rational step = Rational.ONE; found.isEmpty(); step = step.multiply(Rational.of(4))) {
      found = slice(sum, start.add(step));
    }
    return found;
  }

  private Optional<List<Rational>> slice(LinearForm<RealVariable> sum, Rational value) {
    return region.with(List.of(Polyhedron.equation(sum, value)), this::find);
  }
}
