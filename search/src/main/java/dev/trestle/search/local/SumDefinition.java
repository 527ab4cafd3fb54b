package dev.trestle.search.local;

import java.util.Arrays;

/**
 * A cell that an equation defines. It is taken out of the equation, which from then on keeps the
 * sum of the other terms up to date, and demands that the cell stay within its bounds.
 */
final class SumDefinition extends Definition {
  private final SoftRow equation;
  private final double coefficient;
  private final double constant;

  private SumDefinition(SoftRow equation, Cell cell) {
    assert equation.isEquation() && equation.guard == null;
    this.equation = equation;
    coefficient = equation.coefficientOf(cell);
    constant = equation.low;
  }

  static void attach(Cell cell, SoftRow equation) {
    cell.definition = new SumDefinition(equation, cell);
    equation.owner = cell;
  }

  /** Makes the cell a decision again. It must not have been installed. */
  void detach(Cell cell) {
    cell.definition = null;
    equation.owner = null;
  }

  /** Rewrites the equation, once it is certain that the definition stays. */
  void install(Cell cell) {
    int last = equation.cells.length - 1;
    int place = Arrays.asList(equation.cells).indexOf(cell);
    equation.cells[place] = equation.cells[last];
    equation.coefficients[place] = equation.coefficients[last];
    equation.cells = Arrays.copyOf(equation.cells, last);
    equation.coefficients = Arrays.copyOf(equation.coefficients, last);
    equation.low = constant - coefficient * (coefficient > 0 ? cell.high : cell.low);
    equation.high = constant - coefficient * (coefficient > 0 ? cell.low : cell.high);
  }

  @Override
  Cell[] inputs() {
    return equation.cells;
  }

  @Override
  double evaluate(Cell cell) {
    double value = (constant - equation.sum) / coefficient;
    return cell.isInteger ? Math.rint(value) : value;
  }

  @Override
  boolean invert(Cell cell, double target, MoveGenerator moves) {
    return moves.shift(equation, (cell.value - target) * coefficient);
  }
}
