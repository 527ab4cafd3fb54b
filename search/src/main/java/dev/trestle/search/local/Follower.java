package dev.trestle.search.local;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A cell that goes as far in one direction as some constraints let it: a makespan, a slack, a
 * set-up variable, a guard, or the output of a gate. The constraints stay, and are violated only
 * where the cell has reached the other end of its domain.
 */
final class Follower extends Definition {
  private final SoftRow[] limits;

  /** 1 if the cell is as great as it may be, and -1 if it is as small. */
  private final int direction;

  /** The limit that last kept the cell at the far end. It is tried first. */
  private int support;

  private int effort;

  private Follower(SoftRow[] limits, int direction) {
    this.limits = limits;
    this.direction = direction;
  }

  /** Makes a cell follow some constraints that no other cell owns. */
  static void attach(Cell cell, List<SoftRow> limits, int direction) {
    cell.definition = new Follower(limits.toArray(new SoftRow[0]), direction);
    for (SoftRow limit : limits) {
      assert limit.owner == null;
      limit.owner = cell;
      limit.ownerCoefficient = limit.coefficientOf(cell);
    }
  }

  /** Makes the cell a decision again. */
  void detach(Cell cell) {
    cell.definition = null;
    for (SoftRow limit : limits) {
      limit.owner = null;
    }
  }

  @Override
  Cell[] inputs() {
    List<Cell> inputs = new ArrayList<>();
    for (SoftRow limit : limits) {
      Collections.addAll(inputs, limit.cells);
      if (limit.guard != null) {
        inputs.add(limit.guard);
      }
    }
    return inputs.toArray(Cell.NONE);
  }

  /** Whether a change of one of its limits, whose sum was another before, may move the cell. */
  boolean isAffected(Cell cell, SoftRow limit, double oldSum) {
    if (limit.violation > 0) {
      return true;
    }
    if (cell.value == (direction > 0 ? cell.high : cell.low)) {
      return false;
    }
    return limit.guard == cell ? limit.admits(limit.sum) : isTight(cell, limit, oldSum);
  }

  private boolean isTight(Cell cell, SoftRow limit, double sum) {
    double room = room(limit, sum);
    return cell.isInteger ? room < 1 : room * Math.abs(limit.ownerCoefficient) <= limit.tolerance;
  }

  /** How far a limit lets the cell go on in its direction. It is negative if it must go back. */
  private double room(SoftRow limit, double sum) {
    double rate = limit.ownerCoefficient * direction;
    return ((rate > 0 ? limit.high : limit.low) - sum) / rate;
  }

  @Override
  double evaluate(Cell cell) {
    double most = direction > 0 ? cell.high - cell.value : cell.value - cell.low;
    double least = direction > 0 ? cell.low - cell.value : cell.value - cell.high;
    double enough = cell.isInteger ? least + 0.999 : least;
    double step = most;
    int k = support;
    for (effort = 0; effort < limits.length && step > enough; effort++) {
      SoftRow limit = limits[k];
      double room = step;
      if (limit.guard == cell) {
        room = limit.admits(limit.sum) ? step : least;
      } else if (limit.applies()) {
        room = room(limit, limit.sum);
      }
      if (room < step) {
        step = room;
        support = k;
      }
      k = k + 1 == limits.length ? 0 : k + 1;
    }
    if (step == most) {
      return direction > 0 ? cell.high : cell.low;
    }
    return cell.clamp(cell.value + direction * (cell.isInteger ? Math.floor(step + 1e-9) : step));
  }

  @Override
  int effort() {
    return 2 + effort / 2;
  }

  @Override
  boolean invert(Cell cell, double target, MoveGenerator moves) {
    double step = (target - cell.value) * direction;
    int k = moves.random().nextInt(limits.length);
    for (int tried = 0; tried < limits.length && moves.spend(); tried++) {
      SoftRow limit = limits[k];
      if (step > 0 ? loosen(cell, limit, step, moves) : tighten(cell, limit, step, moves)) {
        return true;
      }
      k = k + 1 == limits.length ? 0 : k + 1;
    }
    return false;
  }

  private boolean loosen(Cell cell, SoftRow limit, double step, MoveGenerator moves) {
    if (limit.guard == cell) {
      return !limit.admits(limit.sum) && moves.satisfy(limit);
    }
    double missing = step - room(limit, limit.sum);
    return limit.applies()
        && missing > 0
        && (isTight(cell, limit, limit.sum) || limit.isEquation())
        && moves.shiftOrRelease(limit, -missing * direction * limit.ownerCoefficient);
  }

  private boolean tighten(Cell cell, SoftRow limit, double step, MoveGenerator moves) {
    if (limit.guard == cell) {
      return moves.leaveRange(limit);
    }
    double surplus = room(limit, limit.sum) - step;
    return limit.applies() && moves.shift(limit, surplus * direction * limit.ownerCoefficient);
  }
}
