package dev.trestle.search.local;

/** The position, from 1, of the first of some 0/1 cells that is 1. It stays put while none is. */
final class FirstTrue extends Definition {
  private final Cell[] flags;

  FirstTrue(Cell[] flags) {
    this.flags = flags;
  }

  @Override
  Cell[] inputs() {
    return flags;
  }

  @Override
  double evaluate(Cell cell) {
    for (int k = 0; k < flags.length; k++) {
      if (flags[k].value > 0) {
        return k + 1;
      }
    }
    return cell.value;
  }

  @Override
  boolean invert(Cell cell, double target, MoveGenerator moves) {
    return target >= 1 && target <= flags.length && moves.seek(flags[(int) target - 1], 1);
  }

  @Override
  int effort() {
    return 1 + flags.length / 4;
  }
}
