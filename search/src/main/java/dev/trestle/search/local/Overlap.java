package dev.trestle.search.local;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * How far two tasks or two rectangles must be moved so that they no longer overlap. Each side of
 * the disjunction says {@code start + size <= next}.
 */
final class Overlap extends Definition {
  /** One way to be apart. */
  record Side(ShiftedCell start, ShiftedCell size, ShiftedCell next) {
    double excess() {
      return start.value() + size.value() - next.value();
    }
  }

  private final Side[] sides;

  /** The two are also apart where one of these is 0. */
  private final ShiftedCell[] switches;

  Overlap(Side[] sides, ShiftedCell[] switches) {
    this.sides = sides;
    this.switches = switches;
  }

  @Override
  Cell[] inputs() {
    ShiftedCell[] operands =
        Arrays.stream(sides)
            .flatMap(side -> Stream.of(side.start, side.size))
            .toArray(ShiftedCell[]::new);
    return ShiftedCell.cells(operands, switches);
  }

  @Override
  double evaluate(Cell cell) {
    for (ShiftedCell each : switches) {
      if (each.value() == 0) {
        return 0;
      }
    }
    double least = Cell.HUGE;
    for (int k = 0; k < sides.length && least > 0; k++) {
      least = Math.min(least, sides[k].excess());
    }
    return Math.max(least, 0);
  }

  @Override
  boolean invert(Cell cell, double target, MoveGenerator moves) {
    for (int tried = 0; tried < 4; tried++) {
      int choice = moves.random().nextInt(sides.length + switches.length);
      if (choice < sides.length
          ? separate(sides[choice], moves)
          : switches[choice - sides.length].seek(0, moves)) {
        return true;
      }
    }
    return false;
  }

  private static boolean separate(Side side, MoveGenerator moves) {
    return switch (moves.random().nextInt(5)) {
      case 0, 1 -> side.next.seek(side.next.value() + side.excess(), moves);
      case 2, 3 -> side.start.seek(side.start.value() - side.excess(), moves);
      default -> side.size.seek(side.size.value() - side.excess(), moves);
    };
  }
}
