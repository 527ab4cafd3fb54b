package dev.trestle.real.sensitivity;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.convex.Semidefinite;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The exact duals and ranges at a minimum of {@code c x + x' H x / 2} under linear rows. An index
 * counts the columns first, and then the rows.
 *
 * <p>A point minimises a convex function just if it minimises its tangent there, so the duals are
 * those of a linear programme with the gradient for its costs. The ranges come from the optimality
 * (KKT) conditions, which are linear in the point and the duals together once it is known which
 * bounds bind. Without {@code H} they are the textbook's ranges of a simplex basis.
 */
public final class Sensitivity {
  private static final Range ZERO = Range.point(Rational.ZERO);

  private final LinearProgram program;
  private final Map<Integer, LinearForm<Variable>> hessian;
  private final int width;

  /** How far each column and each row is from its bounds. */
  private final Range[] rooms;

  private final List<Rational> rates = new ArrayList<>();

  /** The columns and the rows that the basis holds at a bound. */
  private final BitSet binding = new BitSet();

  private @Nullable Ranging ranging;

  /**
   * Recovers the basis at an optimum. Throws an {@link IllegalArgumentException} if the objective
   * is not convex, or the point is not exactly optimal.
   *
   * @param hessian the rows of the symmetric {@code H} that are not zero
   */
  public Sensitivity(
      LinearProgram program,
      Map<Integer, LinearForm<Variable>> hessian,
      List<Rational> point,
      Limits limits) {
    this.program = program;
    this.hessian = hessian;
    width = program.size();
    if (!isConvex(limits)) {
      throw new IllegalArgumentException("the objective is not known to be convex");
    }
    SlackForm form = new SlackForm(width);
    rooms = new Range[width + program.rows().size()];
    for (int j = 0; j < width; j++) {
      rooms[j] = program.bounds(j).plus(point.get(j).negate());
    }
    for (LinearProgram.Row row : program.rows()) {
      limits.check();
      rooms[form.size()] = row.range().plus(LinearProgram.evaluate(row.sum(), point).negate());
      form.addRow(row.sum());
    }
    LinearForm.Builder<Variable> gradient = new LinearForm.Builder<>();
    gradient.add(program.objective().withConstant(Rational.ZERO), Rational.ONE);
    hessian.forEach(
        (j, row) -> gradient.add(program.variable(j), LinearProgram.evaluate(row, point)));
    form.program.setObjective(gradient.build());
    Range[] cone = Arrays.stream(rooms).map(Sensitivity::cone).toArray(Range[]::new);
    boolean isFeasible = Arrays.stream(rooms).allMatch(room -> room.contains(Rational.ZERO));
    OptimalBasis basis = isFeasible ? OptimalBasis.recover(form, cone, limits) : null;
    if (basis == null) {
      throw new IllegalArgumentException("the optimum is known only to some digits");
    }
    for (int j = 0; j < rooms.length; j++) {
      rates.add(basis.reducedCosts().get(j).multiply(form.scale(j)));
      binding.set(j, !basis.basic().get(j) && !cone[j].equals(Range.ALL));
    }
  }

  /** Fixed columns are constants, so they do not count. */
  private boolean isConvex(Limits limits) {
    Map<Integer, LinearForm<Variable>> free = new HashMap<>();
    hessian.forEach(
        (j, row) ->
            free.put(
                j,
                row.substitute(
                    column ->
                        program.bounds(j).isPoint() || program.bounds(column.index()).isPoint()
                            ? LinearForm.constant(Rational.ZERO)
                            : LinearForm.of(column))));
    free.values().removeIf(LinearForm::isConstant);
    return Semidefinite.holds(free, Rational.ONE, limits);
  }

  private static Range cone(Range room) {
    return new Range(
        Rational.ZERO.equals(room.lower()) ? Rational.ZERO : null,
        Rational.ZERO.equals(room.upper()) ? Rational.ZERO : null);
  }

  /** The reduced cost of a column, or the dual value of a row. */
  public Rational rate(int index) {
    return rates.get(index);
  }

  /** How far a column or a row may move before it meets its bounds. */
  public Range room(int index) {
    return rooms[index];
  }

  /** The amounts that may be added to the cost of a column while the basis stays optimal. */
  public Range costRange(int column) {
    // The cost of a column at its bound changes nothing but its own reduced cost.
    return binding.get(column)
        ? roomOfRate(column)
        : ranging().ofShift(List.of(2 * rooms.length - width + column)).times(Rational.of(-1));
  }

  /** The amounts that may be added to the bounds of some rows at once, likewise. */
  public Range sideRange(List<Integer> rows) {
    if (rows.stream().anyMatch(binding::get)) {
      return ranging().ofShift(rows.stream().map(i -> rooms.length - width + i).toList());
    }
    return rows.stream()
        .map(i -> rooms[i].times(Rational.of(-1)))
        .reduce(Range.ALL, Range::intersect);
  }

  /** A rate may be positive only at a lower bound that binds, and negative only at an upper one. */
  private Range roomOfRate(int index) {
    if (!binding.get(index)) {
      return ZERO;
    }
    Range cone = cone(rooms[index]);
    return new Range(
            cone.upper() == null ? Rational.ZERO : null,
            cone.lower() == null ? Rational.ZERO : null)
        .plus(rates.get(index).negate());
  }

  /**
   * The KKT system. Its columns are the point {@code x} and the duals {@code y}. Its rows are first
   * {@code A x}, and then {@code H x - A' y}, which is the reduced costs less the costs. Of each
   * value and its rate, one is basic and the other stays as it is.
   */
  private synchronized Ranging ranging() {
    if (ranging != null) {
      return ranging;
    }
    int size = rooms.length;
    SlackForm form = new SlackForm(size);
    List<LinearForm.Builder<Variable>> stationarity =
        IntStream.range(0, width).mapToObj(j -> new LinearForm.Builder<Variable>()).toList();
    hessian.forEach((j, row) -> stationarity.get(j).add(row, Rational.ONE));
    for (int i = width; i < size; i++) {
      LinearForm<Variable> sum = program.rows().get(i - width).sum();
      form.addRow(sum);
      for (LinearForm.Addend<Variable> term : sum.addends()) {
        stationarity
            .get(term.variable().index())
            .add(form.program.variable(i), term.coefficient().negate());
      }
    }
    stationarity.forEach(row -> form.addRow(row.build()));
    Range[] moves = new Range[2 * size];
    BitSet basic = new BitSet();
    for (int j = 0; j < size; j++) {
      int value = j < width ? j : size - width + j;
      int rate = j < width ? 2 * size - width + j : j;
      moves[value] = binding.get(j) ? ZERO : rooms[j];
      moves[rate] = roomOfRate(j);
      basic.set(binding.get(j) ? rate : value);
    }
    // Each range is one exact solve, so only an interrupt stops it.
    ranging = new Ranging(form, moves, basic, Limits.none());
    return ranging;
  }
}
