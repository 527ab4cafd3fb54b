package dev.trestle.real.spatial;

import dev.trestle.number.Rational;
import dev.trestle.real.convex.Convexity;
import dev.trestle.real.convex.Quadratic;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.search.Splitting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Spatial branching: splits a box of a programme into parts, of which one holds a best solution of
 * the box.
 */
final class SpatialBranching {
  /** Lets the width break ties among scores. */
  private static final double TIE_WEIGHT = 1e-9;

  /** When the widest is split, a variable that causes no error counts as this much narrower. */
  private static final double IDLE_WEIGHT = 1e-3;

  /** Makes unbounded variables the first to be split. */
  private static final double UNBOUNDED_WEIGHT = 1e6;

  /** A range that lies wholly beyond this is not split. */
  private static final double MAX_SPLIT = 1e100;

  /** A narrower range is not split, even next to zero. */
  private static final double LEAST_ABSOLUTE_WIDTH = 1e-40;

  /** A range that is narrower than this for its size is not split. */
  private static final double LEAST_WIDTH = 1e-13;

  /** At every so many levels the widest variable is split, so that none is left out for ever. */
  private static final int FAIRNESS = 5;

  private static final int MAX_PAIRED = 60;

  /**
   * Along a direction, no row changes and the quadratic objective is concave. Then it is least
   * where one of the variables that move reaches an end.
   *
   * @param second the same as the first if only one moves
   */
  private record ConcaveDirection(int first, int second) {}

  private final BitSet nonlinear = new BitSet();
  private final List<ConcaveDirection> directions = new ArrayList<>();

  SpatialBranching(NonlinearProgram program, Convexity convexity) {
    for (Expression node : program.nodes()) {
      if (node.kind() != Expression.Kind.SUM && node.arity() > 0) {
        Arrays.stream(node.support()).forEach(nonlinear::set);
      }
    }
    Quadratic objective = convexity.quadratic(program.objective());
    if (program.size() <= MAX_PAIRED
        && program.isClosed()
        && objective.rest().isConstant()
        && program.rows().stream().allMatch(row -> row.expression().isLinear())) {
      findDirections(program, objective);
    }
  }

  private void findDirections(NonlinearProgram program, Quadratic objective) {
    List<Expression> nodes = program.nodes();
    List<List<Rational>> columns =
        nodes.subList(0, program.size()).stream()
            .map(
                x ->
                    program.rows().stream()
                        .map(row -> row.expression().form().coefficientOf(x))
                        .toList())
            .toList();
    for (int i = 0; i < columns.size(); i++) {
      List<Rational> column = columns.get(i);
      Rational own = objective.hessianRow(i).coefficientOf(nodes.get(i));
      int row =
          IntStream.range(0, column.size())
              .filter(k -> column.get(k).signum() != 0)
              .findFirst()
              .orElse(-1);
      if (row < 0 && own.signum() <= 0) {
        directions.add(new ConcaveDirection(i, i));
      }
      for (int j = 0; j < i && row >= 0; j++) {
        // The direction is (ratio, -1).
        Rational ratio = columns.get(j).get(row).divide(column.get(row));
        Rational curvature =
            own.multiply(ratio)
                .subtract(
                    objective.hessianRow(i).coefficientOf(nodes.get(j)).multiply(Rational.of(2)))
                .multiply(ratio)
                .add(objective.hessianRow(j).coefficientOf(nodes.get(j)));
        if (ratio.signum() != 0
            && curvature.signum() <= 0
            && column.stream().map(ratio::multiply).toList().equals(columns.get(j))) {
          directions.add(new ConcaveDirection(i, j));
        }
      }
    }
  }

  boolean isNonlinear(int variable) {
    return nonlinear.get(variable);
  }

  /** Gives two kinds of scores the same total, and adds them. */
  double[] blend(double[] first, double[] second) {
    double a = Arrays.stream(first).sum() + Double.MIN_NORMAL;
    double b = Arrays.stream(second).sum() + Double.MIN_NORMAL;
    return IntStream.range(0, first.length)
        .mapToDouble(j -> first[j] / a + second[j] / b)
        .toArray();
  }

  /** There are no parts if the box is too small or too far out to split. */
  List<Interval[]> split(Interval[] box, double[] scores, int depth) {
    ConcaveDirection direction =
        directions.stream()
            .filter(d -> isOpen(box[d.first]) && isOpen(box[d.second]))
            .max(Comparator.comparingDouble(d -> scores[d.first] + scores[d.second]))
            .orElse(null);
    if (direction != null) {
      return IntStream.of(direction.first, direction.second)
          .distinct()
          .boxed()
          .flatMap(
              j ->
                  Stream.of(box[j].low(), box[j].high())
                      .map(end -> with(box, j, Interval.point(end))))
          .toList();
    }
    int best = -1;
    double greatest = -1;
    for (int j = nonlinear.nextSetBit(0); j >= 0; j = nonlinear.nextSetBit(j + 1)) {
      double width = Splitting.relativeWidth(box[j]);
      double score =
          !box[j].isFinite()
              ? UNBOUNDED_WEIGHT * width
              : depth % FAIRNESS == FAIRNESS - 1
                  ? width * (scores[j] > 0 ? 1 : IDLE_WEIGHT)
                  : scores[j] + TIE_WEIGHT * width;
      if (isSplittable(box[j]) && score > greatest) {
        best = j;
        greatest = score;
      }
    }
    return best < 0 ? List.of() : halves(box, best);
  }

  /**
   * For a box without a bound, where scores mean nothing. The cause may be an infinite end, an open
   * one, or a range that is too wide for dominant terms, so each variable has its turn.
   */
  List<Interval[]> splitInTurn(Interval[] box, int depth) {
    int[] candidates = nonlinear.stream().filter(j -> isSplittable(box[j])).toArray();
    return candidates.length == 0 ? List.of() : halves(box, candidates[depth % candidates.length]);
  }

  private static boolean isSplittable(Interval range) {
    return range.width() >= Math.max(LEAST_WIDTH * range.magnitude(), LEAST_ABSOLUTE_WIDTH)
        && range.abs().low() < MAX_SPLIT;
  }

  private static List<Interval[]> halves(Interval[] box, int best) {
    Interval range = box[best];
    double cut = Splitting.cutPoint(range).doubleValue();
    cut = cut > range.low() && cut < range.high() ? cut : range.middle();
    return List.of(
        with(box, best, new Interval(range.low(), cut)),
        with(box, best, new Interval(cut, range.high())));
  }

  private static boolean isOpen(Interval range) {
    return range.isFinite() && !range.isTight();
  }

  private static Interval[] with(Interval[] box, int variable, Interval range) {
    Interval[] part = box.clone();
    part[variable] = range;
    return part;
  }
}
