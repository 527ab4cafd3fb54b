package dev.trestle.real.lattice;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a sum of integers that has few values in a polyhedron.
 *
 * <p>The points whose integers are whole are the sums of some generators, with whole multiples of
 * some and real multiples of the others. Column operations that keep that set bring the bounded
 * rows to echelon form (Bromberger, 2018). The generators that move such a row then have bounded
 * coordinates, and the others span the directions in which the polyhedron has no end.
 */
final class MixedLattice {
  /** A form, and how far it can be from zero in the polyhedron. An equation has no width. */
  record Slab(LinearForm<RealVariable> form, Rational width) {}

  private static final Rational HALF = Rational.of(1, 2);

  private static final class Generator {
    /** What one step adds to each slab, and then to each integer variable. */
    final Rational[] steps;

    /** How many steps a point has taken, as a sum of integers. Null if that may be any real. */
    @Nullable LinearForm<RealVariable> coordinate;

    Generator(Rational[] steps, @Nullable LinearForm<RealVariable> coordinate) {
      this.steps = steps;
      this.coordinate = coordinate;
    }
  }

  private final List<Slab> slabs;
  private final LatticeBudget budget;

  /** The generators that move none of the slabs seen so far. */
  private final List<Generator> free = new ArrayList<>();

  MixedLattice(
      List<RealVariable> integers,
      List<RealVariable> reals,
      List<Slab> slabs,
      LatticeBudget budget) {
    this.slabs = slabs;
    this.budget = budget;
    reals.forEach(x -> free.add(new Generator(steps(x, integers), null)));
    integers.forEach(x -> free.add(new Generator(steps(x, integers), LinearForm.of(x))));
  }

  private Rational[] steps(RealVariable x, List<RealVariable> integers) {
    Rational[] steps = new Rational[slabs.size() + integers.size()];
    Arrays.setAll(
        steps,
        i ->
            i < slabs.size()
                ? slabs.get(i).form.coefficientOf(x)
                : Rational.of(integers.get(i - slabs.size()).index() == x.index() ? 1 : 0));
    budget.spend(steps.length);
    return steps;
  }

  /**
   * Returns a sum that is constant and not whole, or else one that is bounded and not constant, or
   * else, if there is neither, one that is unbounded. Call it once.
   *
   * @param point a point of the polyhedron at which some integer is not whole
   */
  LinearForm<RealVariable> thinDirection(List<Rational> point) {
    for (int i = 0; i < slabs.size(); i++) {
      Generator pivot = slabs.get(i).width.signum() == 0 ? takePivot(i) : null;
      LinearForm<RealVariable> constant = pivot == null ? null : pivot.coordinate;
      if (constant != null && !constant.valueAt(x -> point.get(x.index())).isInteger()) {
        return constant;
      }
    }
    List<Generator> bounded = new ArrayList<>();
    int[] wide =
        IntStream.range(0, slabs.size()).filter(i -> slabs.get(i).width.signum() > 0).toArray();
    for (int i : wide) {
      Generator pivot = takePivot(i);
      if (pivot != null) {
        bounded.add(pivot);
      }
    }
    if (bounded.stream().anyMatch(generator -> generator.coordinate != null)) {
      bounded.sort(Comparator.comparing(generator -> generator.coordinate != null));
      return reduce(bounded, wide);
    }
    // Short steps in the variables themselves keep the numbers of a solution small.
    free.removeIf(generator -> generator.coordinate == null);
    return reduce(free, IntStream.range(slabs.size(), free.get(0).steps.length).toArray());
  }

  /** Leaves at most one free generator that moves a slab, and takes that out. */
  private @Nullable Generator takePivot(int slab) {
    while (true) {
      // A real generator clears all the others at once. Whole ones need Euclid's algorithm.
      List<Generator> moving =
          free.stream()
              .filter(generator -> generator.steps[slab].signum() != 0)
              .sorted(
                  Comparator.comparing((Generator generator) -> generator.coordinate != null)
                      .thenComparing(generator -> generator.steps[slab].abs()))
              .toList();
      if (moving.size() < 2) {
        free.removeAll(moving);
        return moving.isEmpty() ? null : moving.get(0);
      }
      moving.subList(1, moving.size()).forEach(other -> subtract(other, moving.get(0), slab));
    }
  }

  private void subtract(Generator other, Generator pivot, int slab) {
    budget.spend(other.steps.length * (1L + pivot.steps[slab].numerator().bitLength() / 128));
    Rational times = other.steps[slab].divide(pivot.steps[slab]);
    if (pivot.coordinate != null && other.coordinate != null) {
      times = times.add(HALF).floor();
      pivot.coordinate = pivot.coordinate.plus(other.coordinate, times);
    }
    for (int i = 0; i < other.steps.length; i++) {
      if (pivot.steps[i].signum() != 0) {
        other.steps[i] = other.steps[i].subtract(times.multiply(pivot.steps[i]));
      }
    }
  }

  /**
   * Reduces generators, of which the real ones come first, by some of their steps. A step in a slab
   * is measured against its width, within a factor of two, which makes the polyhedron about round.
   */
  private LinearForm<RealVariable> reduce(List<Generator> generators, int[] entries) {
    BigInteger[][] vectors = new BigInteger[generators.size()][entries.length];
    int[] widthBits = new int[entries.length];
    for (int k = 0; k < entries.length; k++) {
      int entry = entries[k];
      Rational scale = Rational.ONE;
      for (Generator generator : generators) {
        scale = scale.multiply(Rational.of(generator.steps[entry].multiply(scale).denominator()));
      }
      for (int j = 0; j < vectors.length; j++) {
        vectors[j][k] = generators.get(j).steps[entry].multiply(scale).numerator();
      }
      Rational width = entry < slabs.size() ? slabs.get(entry).width.multiply(scale) : scale;
      widthBits[k] = width.numerator().bitLength() - width.denominator().bitLength();
    }
    int widest = Arrays.stream(widthBits).max().orElseThrow();
    List<LinearForm<RealVariable>> coordinates = new ArrayList<>();
    for (int j = 0; j < vectors.length; j++) {
      BigInteger[] vector = vectors[j];
      Arrays.setAll(vector, k -> vector[k].shiftLeft(widest - widthBits[k]));
      LinearForm<RealVariable> coordinate = generators.get(j).coordinate;
      if (coordinate != null) {
        coordinates.add(coordinate);
      }
    }
    return coordinates.size() == 1
        ? coordinates.get(0)
        : new BasisReduction(vectors, coordinates, budget).lastCoordinate();
  }
}
