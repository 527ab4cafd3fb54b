package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;

import dev.trestle.search.problem.Argument;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects the cells and constraints of a {@link Network}. */
final class NetworkBuilder {
  static final double INFINITY = Double.POSITIVE_INFINITY;

  final List<Cell> cells = new ArrayList<>();
  final List<SoftRow> constraints = new ArrayList<>();
  private final Map<Double, Cell> constants = new HashMap<>();

  /** A sum of cells that is being written. A cell may be added more than once. */
  final class Terms {
    private final Map<Cell, Double> terms = new LinkedHashMap<>();
    private double constant;

    Terms add(double factor, Cell cell) {
      if (cell.isFixed()) {
        constant += factor * cell.low;
      } else {
        terms.merge(cell, factor, (a, b) -> a + b == 0 ? null : a + b);
        terms.remove(cell, 0.0);
      }
      return this;
    }

    Terms add(double factor, ShiftedCell operand) {
      constant += factor * operand.offset();
      return add(factor, operand.cell());
    }

    Terms plus(double number) {
      constant += number;
      return this;
    }

    SoftRow between(double low, double high) {
      double[] factors = new double[terms.size()];
      int k = 0;
      for (double factor : terms.values()) {
        factors[k++] = factor;
      }
      return require(terms.keySet().toArray(Cell.NONE), factors, low - constant, high - constant);
    }

    SoftRow atMost(double high) {
      return between(-INFINITY, high);
    }

    SoftRow equalTo(double value) {
      return between(value, value);
    }

    /** A cell that has the value of the sum. */
    Cell toCell() {
      if (terms.isEmpty()) {
        return constant(constant);
      }
      if (terms.size() == 1 && constant == 0 && terms.containsValue(1.0)) {
        return terms.keySet().iterator().next();
      }
      boolean isWhole = constant == Math.rint(constant);
      double low = constant;
      double high = constant;
      for (Map.Entry<Cell, Double> term : terms.entrySet()) {
        Cell cell = term.getKey();
        double factor = term.getValue();
        isWhole &= cell.isInteger && factor == Math.rint(factor);
        low += factor * (factor > 0 ? cell.low : cell.high);
        high += factor * (factor > 0 ? cell.high : cell.low);
      }
      if (low == high) {
        // The terms are too small to show beside the constant.
        return constant(low);
      }
      Cell total = newCell(isWhole, low, high);

      if (!total.isFixed()) {
        SumDefinition.attach(total, add(-1, total).equalTo(0));
      }
      return total;
    }
  }

  Terms terms() {
    return new Terms();
  }

  Cell newCell(boolean isInteger, double low, double high) {
    Cell cell = new Cell(cells.size(), isInteger, low, high);
    cells.add(cell);
    return cell;
  }

  Cell newCell(boolean isInteger, double low, double high, Definition definition) {
    Cell cell = newCell(isInteger, low, high);
    cell.definition = definition;
    return cell;
  }

  Cell constant(double value) {
    return constants.computeIfAbsent(
        value, unused -> newCell(value == Math.rint(value), value, value));
  }

  /** Tells each cell which constraints mention it. */
  void indexConstraints() {
    int[] sums = new int[cells.size()];
    int[] guards = new int[cells.size()];
    for (SoftRow constraint : constraints) {
      for (Cell cell : constraint.cells) {
        sums[cell.id]++;
      }
      if (constraint.guard != null) {
        guards[constraint.guard.id]++;
      }
    }
    for (Cell cell : cells) {
      cell.constraints = new SoftRow[sums[cell.id]];
      cell.coefficients = new double[sums[cell.id]];
      cell.guarded = guards[cell.id] == 0 ? Cell.NO_CONSTRAINTS : new SoftRow[guards[cell.id]];
    }
    for (int i = constraints.size() - 1; i >= 0; i--) {
      SoftRow constraint = constraints.get(i);
      for (int k = 0; k < constraint.cells.length; k++) {
        Cell cell = constraint.cells[k];
        cell.constraints[--sums[cell.id]] = constraint;
        cell.coefficients[sums[cell.id]] = constraint.coefficients[k];
      }
      if (constraint.guard != null) {
        constraint.guard.guarded[--guards[constraint.guard.id]] = constraint;
      }
    }
  }

  ShiftedCell operand(Argument argument) {
    Cell cell = argument.isConstant() ? constant(0) : cells.get(argument.variable());
    return new ShiftedCell(cell, (double) argument.offset());
  }

  SoftRow require(Cell[] terms, double[] coefficients, double low, double high) {
    SoftRow constraint = new SoftRow(constraints.size(), terms, coefficients, low, high);
    constraints.add(constraint);
    return constraint;
  }

  /** Demands that a violation be zero. Its size is compared with a typical one. */
  void forbid(Definition violation, double typical) {
    Cell cell = newCell(true, 0, Math.max(1, typical), violation);
    require(new Cell[] {cell}, new double[] {1}, -INFINITY, 0);
  }

  /** The cell that is 1 exactly if an operand has a value. */
  Cell test(ShiftedCell operand, double value) {
    Cell integer = operand.cell();
    double own = value - operand.offset();
    if (!integer.contains(own) || integer.isFixed()) {
      return constant(integer.contains(own) ? 1 : 0);
    }
    Cell known = integer.tests == null ? null : integer.tests.find(own);
    if (known != null) {
      return known;
    }
    Cell truth = newCell(true, 0, 1);
    addTest(truth, integer, (long) own);
    return truth;
  }

  void addTest(Cell truth, Cell integer, long value) {
    ValueTests tests = integer.tests == null ? new ValueTests() : integer.tests;
    integer.tests = tests;
    if (tests.find((double) value) == null && truth.definition == null && !truth.isFixed()) {
      truth.definition = new ValueTests.Test(integer, (double) value);
      tests.add(value, truth);
      return;
    }
    if (tests.find((double) value) == null) {
      addTest(newCell(true, 0, 1), integer, value);
    }
    terms().add(1, truth).add(-1, requireNonNull(tests.find((double) value))).equalTo(0);
  }

  /**
   * Says that a result equals a function, whose values lie in a range. If the result is still a
   * decision, it follows the function from now on.
   */
  void equate(ShiftedCell result, Definition function, double low, double high) {
    Cell cell = result.cell();
    if (!cell.isDecision() || result.offset() != 0) {
      Cell computed = newCell(cell.isInteger, low, high > low ? high : low + 1, function);
      terms().add(1, computed).add(-1, result).equalTo(0);
      return;
    }
    cell.definition = function;
    if (low < cell.low || high > cell.high) {
      terms().add(1, cell).between(cell.low, cell.high);
    }
  }
}
