package dev.trestle.search.local;

import java.util.Arrays;

/** A cell plus a constant. */
record ShiftedCell(Cell cell, double offset) {
  double value() {
    return cell.value + offset;
  }

  double low() {
    return cell.low + offset;
  }

  double high() {
    return cell.high + offset;
  }

  boolean seek(double target, MoveGenerator moves) {
    return moves.seek(cell, target - offset);
  }

  /** The cells of some operands, without those that are fixed. */
  static Cell[] cells(ShiftedCell[]... lists) {
    return Arrays.stream(lists)
        .flatMap(Arrays::stream)
        .map(ShiftedCell::cell)
        .filter(cell -> !cell.isFixed())
        .toArray(Cell[]::new);
  }
}
