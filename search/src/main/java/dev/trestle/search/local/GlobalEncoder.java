package dev.trestle.search.local;

import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Operation;
import dev.trestle.search.problem.Argument;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Brings global constraints into the network. Those that count values become linear constraints on
 * value tests, so that each value has a weight of its own. The others get a cell that measures
 * their violation.
 */
final class GlobalEncoder {
  /** A global may make about so many value tests or pairs. A larger one is measured as a whole. */
  private static final int MAX_PARTS = 200_000;

  private static final int MAX_CELLS = 1_000_000;

  /** A table is written as its forbidden tuples if they are at most so many. */
  private static final int MAX_FORBIDDEN = 16;

  private final NetworkBuilder builder;
  private final FormulaEncoder formulas;

  GlobalEncoder(NetworkBuilder builder, FormulaEncoder formulas) {
    this.builder = builder;
    this.formulas = formulas;
  }

  void require(Global global) {
    ShiftedCell[][] rows =
        Arrays.stream(Argument.rowsOf(global))
            .map(row -> Arrays.stream(row).map(builder::operand).toArray(ShiftedCell[]::new))
            .toArray(ShiftedCell[][]::new);
    if (!encode(global, rows)) {
      formulas.require(global);
    }
  }

  private boolean encode(Global global, ShiftedCell[][] rows) {
    String name = global.definition().name();
    return switch (name) {
      case "element" -> element(rows[0][0], rows[1], rows[2][0]);
      case "maximum_of" -> extremum(Operation.MAX, rows[0], rows[1][0]);
      case "minimum_of" -> extremum(Operation.MIN, rows[0], rows[1][0]);
      case "all_different", "all_distinct" -> allDifferent(rows[0], Double.NaN);
      case "all_different_except" -> areFixed(rows[0]) && allDifferent(rows[1], rows[0][0].value());
      case "exactly" -> count(rows[1], rows[0], rows[2]);
      case "global_cardinality" -> count(rows[0], rows[1], rows[2]) && among(rows[0], rows[1]);
      case "nvalue" -> distinctValues(rows[0], rows[1][0]);
      case "bin_packing" -> binPacking(rows[0], rows[1], rows[2]);
      case "assignment" -> inverse(rows[0], rows[1]);
      case "table" -> table(rows[0], Arrays.copyOfRange(rows, 1, rows.length));
      case "regular" -> forbid(Violations.regular(rows), 1);
      case "circuit", "subcircuit" ->
          within(rows[0], 1, rows[0].length)
              && allDifferent(rows[0], Double.NaN)
              && forbid(Violations.subtours(rows[0], name.equals("subcircuit")), 1);
      case "lex_less", "lex_leq" ->
          forbid(Violations.lexical(rows[0], rows[1], name.equals("lex_less")), 1);
      case "value_precede" -> forbid(Violations.precedence(rows[0], rows[1]), 1);
      case "serialized", "serialized_optional" -> disjoint(rows, 1);
      case "diffn" -> disjoint(rows, 2);
      case "cumulative", "cumulative_optional" -> cumulative(rows);
      default -> false;
    };
  }

  private boolean forbid(Definition violation, double typical) {
    builder.forbid(violation, typical);
    return true;
  }

  private boolean fits(double parts) {
    return parts <= MAX_PARTS && builder.cells.size() + parts <= MAX_CELLS;
  }

  private static boolean areFixed(ShiftedCell[] list) {
    return Arrays.stream(list).allMatch(operand -> operand.cell().isFixed());
  }

  private static double totalWidth(ShiftedCell[] list) {
    return Arrays.stream(list).mapToDouble(operand -> operand.cell().width() + 1).sum();
  }

  private boolean within(ShiftedCell[] list, double low, double high) {
    for (ShiftedCell operand : list) {
      if (operand.low() < low || operand.high() > high) {
        builder.terms().add(1, operand).between(low, high);
      }
    }
    return true;
  }

  private boolean element(ShiftedCell index, ShiftedCell[] list, ShiftedCell result) {
    within(new ShiftedCell[] {index}, 1, list.length);
    if (result.cell().isFixed() && totalWidth(list) <= 2.0 * list.length) {
      // An implication for each Boolean lets it follow the indices that need it.
      for (int k = 0; k < list.length; k++) {
        double sign = result.value() > list[k].low() ? -1 : 1;
        boolean isPossible = list[k].cell().contains(result.value() - list[k].offset());
        NetworkBuilder.Terms terms = builder.terms().add(1, builder.test(index, k + 1));
        if (isPossible) {
          terms.add(sign, list[k]).atMost(1 + sign * result.value());
        } else {
          terms.atMost(0);
        }
      }
      return list.length > 0;
    }
    ShiftedCell[] shifted = new ShiftedCell[list.length];
    Arrays.setAll(
        shifted, k -> new ShiftedCell(list[k].cell(), list[k].offset() - result.offset()));
    // An entry that follows others may be out of its bounds, but then a constraint says so.
    builder.equate(
        new ShiftedCell(result.cell(), 0),
        new ElementDefinition(index, shifted),
        Arrays.stream(shifted).mapToDouble(ShiftedCell::low).min().orElse(0),
        Arrays.stream(shifted).mapToDouble(ShiftedCell::high).max().orElse(0));
    return list.length > 0;
  }

  private Cell cellOf(ShiftedCell operand) {
    return builder.terms().add(1, operand).toCell();
  }

  private boolean extremum(Operation operation, ShiftedCell[] list, ShiftedCell result) {
    if (list.length > 0) {
      builder.equate(
          result,
          new OperationDefinition(
              operation, Arrays.stream(list).map(this::cellOf).toArray(Cell[]::new)),
          Arrays.stream(list).mapToDouble(ShiftedCell::low).min().orElseThrow(),
          Arrays.stream(list).mapToDouble(ShiftedCell::high).max().orElseThrow());
    }
    return list.length > 0;
  }

  /** For each value, the tests of the operands that may have it. */
  private Collection<List<Cell>> takers(ShiftedCell[] list, double except) {
    Map<Double, List<Cell>> takers = new TreeMap<>();
    for (ShiftedCell operand : list) {
      for (int k = 0; k <= Math.max(0, operand.cell().width()); k++) {
        double value = operand.low() + k;
        if (value != except && operand.cell().contains(value - operand.offset())) {
          takers
              .computeIfAbsent(value + 0.0, unused -> new ArrayList<>())
              .add(builder.test(operand, value));
        }
      }
    }
    return takers.values();
  }

  private NetworkBuilder.Terms sum(List<Cell> cells) {
    NetworkBuilder.Terms terms = builder.terms();
    cells.forEach(cell -> terms.add(1, cell));
    return terms;
  }

  private boolean allDifferent(ShiftedCell[] list, double except) {
    if (!fits(totalWidth(list)) || totalWidth(list) > 20.0 * list.length * list.length) {
      return forbid(Violations.repeats(list, except), 1);
    }
    for (List<Cell> tests : takers(list, except)) {
      if (tests.size() > 1) {
        sum(tests).atMost(1);
      }
    }
    return true;
  }

  private boolean count(ShiftedCell[] list, ShiftedCell[] values, ShiftedCell[] counts) {
    if (!areFixed(values) || !fits((double) list.length * values.length)) {
      return false;
    }
    for (int k = 0; k < values.length; k++) {
      NetworkBuilder.Terms terms = builder.terms().add(-1, counts[k]);
      for (ShiftedCell operand : list) {
        terms.add(1, builder.test(operand, values[k].value()));
      }
      terms.equalTo(0);
    }
    return true;
  }

  private boolean among(ShiftedCell[] list, ShiftedCell[] values) {
    double[] distinct = Arrays.stream(values).mapToDouble(ShiftedCell::value).distinct().toArray();
    for (ShiftedCell operand : list) {
      List<Cell> tests =
          Arrays.stream(distinct)
              .filter(value -> operand.cell().contains(value - operand.offset()))
              .mapToObj(value -> builder.test(operand, value))
              .toList();
      if (tests.size() <= operand.cell().width()) {
        sum(tests).between(1, NetworkBuilder.INFINITY);
      }
    }
    return true;
  }

  private boolean distinctValues(ShiftedCell[] list, ShiftedCell count) {
    if (!fits(totalWidth(list))) {
      return false;
    }
    NetworkBuilder.Terms used = builder.terms().add(-1, count);
    for (List<Cell> tests : takers(list, Double.NaN)) {
      Definition isUsed =
          new OperationDefinition(Operation.MIN, sum(tests).toCell(), builder.constant(1));
      used.add(1, builder.newCell(true, 0, 1, isUsed));
    }
    used.equalTo(0);
    return true;
  }

  private boolean binPacking(ShiftedCell[] bins, ShiftedCell[] sizes, ShiftedCell[] loads) {
    if (!areFixed(sizes) || !fits((double) bins.length * loads.length)) {
      return false;
    }
    for (int bin = 0; bin < loads.length; bin++) {
      NetworkBuilder.Terms terms = builder.terms().add(-1, loads[bin]);
      for (int item = 0; item < bins.length; item++) {
        terms.add(sizes[item].value(), builder.test(bins[item], bin + 1));
      }
      terms.equalTo(0);
    }
    return within(bins, 1, loads.length);
  }

  /** The second permutation follows the first: each entry is the sum of the positions it is at. */
  private boolean inverse(ShiftedCell[] xs, ShiftedCell[] ys) {
    if (!fits((double) xs.length * xs.length)) {
      return false;
    }
    for (int j = 0; j < ys.length; j++) {
      ShiftedCell y = ys[j];
      double value = j + 1;
      Cell[] tests = Arrays.stream(xs).map(x -> builder.test(x, value)).toArray(Cell[]::new);
      sum(List.of(tests)).equalTo(1);
      builder.equate(y, new FirstTrue(tests), 1, xs.length);
    }
    return within(xs, 1, xs.length);
  }

  private boolean table(ShiftedCell[] list, ShiftedCell[][] rows) {
    if (!Arrays.stream(rows).allMatch(GlobalEncoder::areFixed)) {
      return false;
    }
    double[][] tuples = new double[rows.length][];
    Arrays.setAll(tuples, t -> Arrays.stream(rows[t]).mapToDouble(ShiftedCell::value).toArray());
    List<double[]> forbidden =
        TableDistance.complement(list, tuples, Math.max(MAX_FORBIDDEN, tuples.length));
    if (forbidden == null) {
      return forbid(new TableDistance(list, tuples), 1);
    }
    for (double[] tuple : forbidden) {
      NetworkBuilder.Terms matches = builder.terms();
      for (int k = 0; k < list.length; k++) {
        matches.add(1, builder.test(list[k], tuple[k]));
      }
      matches.atMost(list.length - 1);
    }
    return true;
  }

  /** The rows are the starts along each axis, the sizes along each, and perhaps presences. */
  private boolean disjoint(ShiftedCell[][] rows, int axes) {
    int size = rows[0].length;
    if (!fits((double) size * size / 2)) {
      return false;
    }
    for (int axis = 0; axis < axes; axis++) {
      within(rows[axes + axis], 0, NetworkBuilder.INFINITY);
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        Overlap.Side[] sides = new Overlap.Side[2 * axes];
        for (int axis = 0; axis < axes; axis++) {
          sides[2 * axis] = new Overlap.Side(rows[axis][i], rows[axes + axis][i], rows[axis][j]);
          sides[2 * axis + 1] =
              new Overlap.Side(rows[axis][j], rows[axes + axis][j], rows[axis][i]);
        }
        List<ShiftedCell> switches = new ArrayList<>();
        for (int row = 1; axes == 1 && row < rows.length; row++) {
          Collections.addAll(switches, rows[row][i], rows[row][j]);
        }
        switches.removeIf(operand -> operand.low() > 0);
        forbid(new Overlap(sides, switches.toArray(new ShiftedCell[0])), rows[axes][i].high());
      }
    }
    return true;
  }

  private boolean cumulative(ShiftedCell[][] rows) {
    for (int row = 1; row < rows.length; row++) {
      within(rows[row], 0, NetworkBuilder.INFINITY);
    }
    double energy =
        IntStream.range(0, rows[0].length)
            .mapToDouble(task -> rows[1][task].low() * rows[2][task].low())
            .average()
            .orElse(1);
    return forbid(Violations.overload(rows), energy);
  }
}
