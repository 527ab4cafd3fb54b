package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;

import dev.trestle.model.expr.Operation;

/** An operation that is not linear, in floating point. It is 0 where it is undefined. */
final class OperationDefinition extends Definition {
  private final Operation operation;

  /** A minimum or a maximum may have any number. */
  private final Cell[] operands;

  OperationDefinition(Operation operation, Cell... operands) {
    this.operation = operation;
    this.operands = operands;
  }

  @Override
  Cell[] inputs() {
    return operands;
  }

  @Override
  int effort() {
    return operation.function() == null ? 1 + operands.length : 8;
  }

  @Override
  double evaluate(Cell cell) {
    double x = operands[0].value;
    double y = operands[operands.length - 1].value;
    double result = operation == Operation.TIMES ? x * y : apply(x, y);
    return Math.abs(result) <= Cell.HUGE ? result : result > 0 ? Cell.HUGE : fallback(result);
  }

  private static double fallback(double result) {
    return Double.isNaN(result) ? 0 : -Cell.HUGE;
  }

  private double apply(double x, double y) {
    return switch (operation) {
      case TIMES -> x * y;
      case ABS -> Math.abs(x);
      case MIN -> extremum(-1);
      case MAX -> extremum(1);
      case QUOTIENT -> (x - x % y) / y;
      case REMAINDER -> x % y;
      case DIV -> Math.floor(x / y);
      case MOD -> x - y * Math.floor(x / y);
      case INT_POWER -> Math.rint(Math.pow(x, y));
      case DIVIDE -> x / y;
      case REAL_POWER -> Math.pow(x, y);
      case LOG -> Math.log(y) / Math.log(x);
      case VALUE_OF, TO_REAL -> x;
      case FLOOR -> Math.floor(x);
      case CEILING -> Math.ceil(x);
      case ROUND -> Math.signum(x) * Math.floor(Math.abs(x) + 0.5);
      case TRUNC -> x - x % 1;
      default -> requireNonNull(operation.function()).at(x);
    };
  }

  private double extremum(int sign) {
    double best = operands[0].value;
    for (Cell operand : operands) {
      best = (operand.value - best) * sign > 0 ? operand.value : best;
    }
    return best;
  }

  @Override
  boolean invert(Cell cell, double target, MoveGenerator moves) {
    int first = moves.random().nextInt(operands.length);
    for (int k = 0; k < operands.length && moves.spend(); k++) {
      if (invertBy((first + k) % operands.length, cell, target, moves)) {
        return true;
      }
    }
    return false;
  }

  private boolean invertBy(int place, Cell cell, double target, MoveGenerator moves) {
    Cell operand = operands[place];
    double other = operands[operands.length - 1 - place].value;
    return switch (operation) {
      case TIMES -> {
        if (operands[0] == operands[1]) {
          yield moves.seek(operand, Math.copySign(Math.sqrt(Math.max(0, target)), other));
        }
        yield other != 0
            ? moves.seek(operand, target / other)
            : operand.value == 0 && moves.change(operand);
      }
      case ABS -> {
        double side = moves.random().nextInt(4) == 0 ? -operand.value : operand.value;
        yield moves.seek(operand, Math.copySign(Math.max(0, target), side));
      }
      case MAX -> (target > cell.value || operand.value > target) && moves.seek(operand, target);
      case MIN -> (target < cell.value || operand.value < target) && moves.seek(operand, target);
      case QUOTIENT, DIV, DIVIDE ->
          place == 0 ? moves.seek(operand, target * other) : moves.change(operand);
      case REMAINDER, MOD ->
          place == 0
              ? moves.seek(operand, operand.value + target - cell.value)
              : moves.change(operand);
      case VALUE_OF, TO_REAL, FLOOR, CEILING, ROUND, TRUNC -> moves.seek(operand, target);
      default -> moves.change(operand);
    };
  }
}
