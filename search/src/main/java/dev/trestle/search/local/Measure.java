package dev.trestle.search.local;

import java.util.function.DoubleSupplier;

/**
 * A cell that a function computes afresh from its inputs, mostly the violation of a global
 * constraint. It is changed by changing any input.
 */
final class Measure extends Definition {
  private final Cell[] inputs;
  private final int effort;
  private final DoubleSupplier function;

  Measure(Cell[] inputs, long effort, DoubleSupplier function) {
    this.inputs = inputs;
    this.effort = (int) Math.min(effort, Integer.MAX_VALUE);
    this.function = function;
  }

  @Override
  Cell[] inputs() {
    return inputs;
  }

  @Override
  double evaluate(Cell cell) {
    return function.getAsDouble();
  }

  @Override
  boolean invert(Cell cell, double target, MoveGenerator moves) {
    for (int k = 0; k < Math.min(inputs.length, 4); k++) {
      if (moves.change(inputs[moves.random().nextInt(inputs.length)])) {
        return true;
      }
    }
    return false;
  }

  @Override
  int effort() {
    return effort;
  }
}
