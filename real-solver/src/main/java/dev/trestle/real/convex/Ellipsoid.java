package dev.trestle.real.convex;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Enclosures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the variables of a strictly convex quadratic function by a limit on its value. Around a
 * point near its least, it is proved to lie above a sum of parabolas, one for each variable.
 */
public final class Ellipsoid {
  /** The most variables in its products, since their matrix is dense. */
  private static final int MAX_SIZE = 300;

  /**
   * The parabolas try to keep this part of the diagonal, and then ever less, down to the second.
   */
  private static final double FIRST_SHARE = 0.9;

  private static final double LEAST_SHARE = 1e-10;

  /** A multiple of two variables, or of one if the second is -1. */
  public record Term(int first, int second, Rational weight) {}

  /** The variables in the products, in rising order. */
  private final int[] curved;

  private final List<Term> others = new ArrayList<>();

  // Over those variables the function is constant + slopes x + x' matrix x.
  private final Interval constant;
  private final Interval[] slopes;
  private final Interval[][] matrix;

  // It is at least floor + the sum of curvature (x - centre)^2.
  private final double[] curvatures;
  private final Interval[] centres;
  private Interval floor = Interval.ALL;

  private Ellipsoid(int[] curved, List<Term> terms, Rational constant) {
    this.curved = curved;
    this.constant = Interval.enclosing(constant);
    slopes = Enclosures.zeros(curved.length);
    matrix = new Interval[curved.length][];
    Arrays.setAll(matrix, unused -> Enclosures.zeros(curved.length));
    for (Term term : terms) {
      int i = Arrays.binarySearch(curved, term.first);
      Interval weight = Interval.enclosing(term.weight);
      if (i < 0) {
        others.add(term);
      } else if (term.second < 0) {
        slopes[i] = slopes[i].plus(weight);
      } else {
        int j = Arrays.binarySearch(curved, term.second);
        matrix[i][j] = matrix[i][j].plus(weight.times(0.5));
        matrix[j][i] = matrix[j][i].plus(weight.times(0.5));
      }
    }
    curvatures = new double[curved.length];
    centres = new Interval[curved.length];
  }

  /** Null unless a sum of terms is proved strictly convex in the variables of its products. */
  public static @Nullable Ellipsoid of(List<Term> terms, Rational constant, Limits limits) {
    int[] curved =
        terms.stream()
            .filter(term -> term.second >= 0)
            .flatMapToInt(term -> IntStream.of(term.first, term.second))
            .distinct()
            .sorted()
            .toArray();
    if (curved.length == 0 || curved.length > MAX_SIZE) {
      return null;
    }
    Ellipsoid ellipsoid = new Ellipsoid(curved, terms, constant);
    for (double share = FIRST_SHARE; share > LEAST_SHARE; share /= 4) {
      if (ellipsoid.keeps(share, limits)) {
        ellipsoid.completeSquares(ellipsoid.leastPoint());
        return ellipsoid.floor.isFinite() ? ellipsoid : null;
      }
    }
    return null;
  }

  private boolean keeps(double share, Limits limits) {
    Interval[][] rest = Arrays.stream(matrix).map(Interval[]::clone).toArray(Interval[][]::new);
    for (int i = 0; i < rest.length; i++) {
      curvatures[i] = share * matrix[i][i].low();
      rest[i][i] = rest[i][i].minus(Interval.point(curvatures[i]));
    }
    return Semidefinite.isDefinite(rest, limits);
  }

  /**
   * About where the gradient vanishes, by Gauss-Jordan elimination. A definite matrix needs no
   * swaps.
   */
  private double[] leastPoint() {
    int size = curved.length;
    double[][] rows = new double[size][size + 1];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= size; j++) {
        rows[i][j] = j < size ? matrix[i][j].middle() : -slopes[i].middle() / 2;
      }
    }
    for (int pivot = 0; pivot < size; pivot++) {
      for (int i = 0; i < size; i++) {
        double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
        for (int j = pivot; j <= size && factor != 0; j++) {
          rows[i][j] -= factor * rows[pivot][j];
        }
      }
    }
    return IntStream.range(0, size).mapToDouble(i -> rows[i][size] / rows[i][i]).toArray();
  }

  private void completeSquares(double[] point) {
    floor = Arrays.stream(point).allMatch(Double::isFinite) ? constant : Interval.ALL;
    for (int i = 0; i < point.length && floor.isFinite(); i++) {
      Interval row = Interval.ZERO;
      for (int j = 0; j < point.length; j++) {
        row = row.plus(matrix[i][j].times(point[j]));
      }
      Interval offset = slopes[i].plus(row.times(2)).divide(Interval.point(2 * curvatures[i]));
      centres[i] = Interval.point(point[i]).minus(offset);
      floor =
          floor
              .plus(slopes[i].plus(row).times(point[i]))
              .minus(offset.square().times(curvatures[i]));
    }
  }

  /** Narrows a box to hold its points at which the function is within a limit. False if none is. */
  public boolean narrow(Interval[] box, double limit) {
    Interval room = Interval.atMost(limit).minus(floor);
    for (Term term : others) {
      room = room.minus(box[term.first].times(Interval.enclosing(term.weight)));
    }
    if (room.high() < 0) {
      return false;
    }
    for (int i = 0; i < curved.length && Double.isFinite(room.high()); i++) {
      double radius = room.divide(Interval.point(curvatures[i])).sqrt().high();
      box[curved[i]] = box[curved[i]].intersect(centres[i].plus(new Interval(-radius, radius)));
    }
    return Arrays.stream(curved).noneMatch(j -> box[j].isEmpty());
  }
}
