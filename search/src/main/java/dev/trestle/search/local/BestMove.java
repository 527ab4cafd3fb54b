package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The best of some moves that have been drawn at one point. A repeated one is not scored again. */
final class BestMove {
  private static final int REMEMBERED = 32;

  private final Assignment assignment;
  private final MoveGenerator moves;
  private final int[] seenCells = new int[REMEMBERED];
  private final double[] seenValues = new double[REMEMBERED];
  private int seen;
  private @Nullable Cell cell;
  private @Nullable Cell gate;
  private double value;
  private double score;

  BestMove(Assignment assignment, MoveGenerator moves) {
    this.assignment = assignment;
    this.moves = moves;
  }

  void clear() {
    cell = null;
    score = Double.POSITIVE_INFINITY;
    seen = 0;
  }

  /** Scores the generator's move, if it has drawn one. */
  void consider(boolean isDrawn) {
    assignment.steps += 2;
    if (!isDrawn || !isNew(moves.cell().id, moves.value())) {
      return;
    }
    double own = assignment.probe(moves.cell(), moves.value());
    if (own < score) {
      cell = moves.cell();
      value = moves.value();
      gate = moves.gate();
      score = own;
    }
  }

  private boolean isNew(int id, double newValue) {
    for (int k = 0; k < seen; k++) {
      if (seenCells[k] == id && seenValues[k] == newValue) {
        return false;
      }
    }
    if (seen < REMEMBERED) {
      seenCells[seen] = id;
      seenValues[seen++] = newValue;
    }
    return true;
  }

  boolean exists() {
    return cell != null;
  }

  /** Infinite if there is none. */
  double score() {
    return score;
  }

  /** Makes it on trial, with the further moves that its gate needs. */
  void makeAll() {
    moves.makeAll(requireNonNull(cell), value, gate);
  }

  /** Makes it on trial, and returns the decision that it has changed. */
  Cell make() {
    Cell moved = requireNonNull(cell);
    moves.make(moved, value);
    return moved;
  }
}
