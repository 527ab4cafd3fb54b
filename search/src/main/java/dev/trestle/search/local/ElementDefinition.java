package dev.trestle.search.local;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The entry of a list at an index, which counts from 1. */
final class ElementDefinition extends Definition {
  /** How many positions an inversion looks at. */
  private static final int SAMPLE = 12;

  private final ShiftedCell index;
  private final Cell[] entries;
  private final double[] offsets;
  private final boolean isConstant;

  ElementDefinition(ShiftedCell index, ShiftedCell[] list) {
    this.index = index;
    isConstant = Arrays.stream(list).allMatch(entry -> entry.cell().isFixed());
    entries =
        isConstant ? Cell.NONE : Arrays.stream(list).map(ShiftedCell::cell).toArray(Cell[]::new);
    offsets =
        Arrays.stream(list)
            .mapToDouble(isConstant ? ShiftedCell::value : ShiftedCell::offset)
            .toArray();
  }

  /** The index, if the result depends on nothing else. */
  @Nullable Cell onlyInput() {
    return isConstant ? index.cell() : null;
  }

  /** Whether the result is sure to lie in the domain of a cell. */
  boolean staysWithin(Cell cell) {
    return isConstant
        && IntStream.range(0, offsets.length)
            .allMatch(
                k -> cell.contains(offsets[k]) || !index.cell().contains(k + 1 - index.offset()));
  }

  /** The result of a constant list at a value of the index's cell. */
  double at(double value) {
    return offsets[Math.max(0, Math.min(offsets.length - 1, (int) (value + index.offset()) - 1))];
  }

  @Override
  Cell[] inputs() {
    Cell[] inputs = Arrays.copyOf(entries, entries.length + 1);
    inputs[entries.length] = index.cell();
    return inputs;
  }

  private int position() {
    return Math.max(0, Math.min(offsets.length - 1, (int) index.value() - 1));
  }

  private double entry(int position) {
    return isConstant ? offsets[position] : entries[position].value + offsets[position];
  }

  @Override
  double evaluate(Cell cell) {
    return entry(position());
  }

  @Override
  boolean invert(Cell cell, double target, MoveGenerator moves) {
    int current = position();
    if (!isConstant
        && moves.random().nextBoolean()
        && moves.seek(entries[current], target - offsets[current])) {
      return true;
    }
    // Half the time any entry on the right side will do, and otherwise the nearest is taken.
    boolean takesFirst = moves.random().nextBoolean();
    int best = -1;
    double error = Double.POSITIVE_INFINITY;
    int position = moves.random().nextInt(offsets.length);
    int stride = moves.stride(offsets.length);
    for (int k = 0; k < offsets.length && (best < 0 || (k < SAMPLE && !takesFirst)); k++) {
      double entry = entry(position);
      if ((entry - cell.value) * (target - cell.value) > 0
          && Math.abs(entry - target) < error
          && index.cell().contains(position + 1 - index.offset())) {
        best = position;
        error = Math.abs(entry - target);
      }
      position += position + stride >= offsets.length ? stride - offsets.length : stride;
      moves.spend();
    }
    return (best >= 0 && index.seek(best + 1, moves))
        || (!isConstant && moves.seek(entries[current], target - offsets[current]));
  }
}
