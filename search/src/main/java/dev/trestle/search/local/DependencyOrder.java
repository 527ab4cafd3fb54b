package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;

/**
 * Orders the cells so that each comes after its inputs, by depth-first search. In a cycle of
 * definitions, the variable with the weakest one becomes a decision again.
 */
final class DependencyOrder {
  /** A longer chain of rows is cut, since one move would have to run through all of it. */
  private static final int MAX_DEPTH = 48;

  /** How far up the path the weakest definition of a cycle is looked for, once there is one. */
  private static final int LOOK_BACK = 32;

  private static final int UNSEEN = 0;
  private static final int ON_PATH = -1;

  private final NetworkBuilder builder;
  private final int variables;
  private final List<Cell> order = new ArrayList<>();
  private final List<Cell> path = new ArrayList<>();

  // By cell: its depth from 1 once it is ordered, its inputs, and how many of those are ordered.
  private final int[] depths;
  private final Cell[][] inputs;
  private final int[] done;

  /** Only the first so many cells, those of the problem, can lose their definitions. */
  DependencyOrder(NetworkBuilder builder, int variables) {
    this.builder = builder;
    this.variables = variables;
    depths = new int[builder.cells.size() + variables];
    inputs = new Cell[depths.length][];
    done = new int[depths.length];
  }

  List<Cell> compute() {
    for (int id = 0; id < builder.cells.size(); id++) {
      if (depths[id] == UNSEEN) {
        enter(builder.cells.get(id));
      }
      while (!path.isEmpty()) {
        advance(path.get(path.size() - 1));
      }
      id -= depths[id] == UNSEEN ? 1 : 0;
    }
    return order;
  }

  private void enter(Cell cell) {
    if (inputs[cell.id] == null) {
      inputs[cell.id] = cell.definition == null ? Cell.NONE : cell.definition.inputs();
    }
    depths[cell.id] = ON_PATH;
    path.add(cell);
  }

  private void advance(Cell cell) {
    if (done[cell.id] >= inputs[cell.id].length) {
      finish(cell);
      return;
    }
    Cell input = inputs[cell.id][done[cell.id]];
    if (depths[input.id] > 0 || (input == cell && isByRows(cell))) {
      done[cell.id]++;
    } else if (depths[input.id] == UNSEEN) {
      enter(input);
    } else {
      breakCycle(input);
    }
  }

  private static boolean isByRows(Cell cell) {
    return cell.definition instanceof Follower || cell.definition instanceof SumDefinition;
  }

  private void finish(Cell cell) {
    int depth = 0;
    for (Cell input : inputs[cell.id]) {
      depth = Math.max(depth, depths[input.id]);
    }
    if (depth >= MAX_DEPTH && cell.id < variables && isByRows(cell) && !cell.isBoolean()) {
      release(cell);
      depth = 0;
    }
    depths[cell.id] = depth + 1;
    cell.rank = order.size();
    order.add(cell);
    path.remove(path.size() - 1);
  }

  /** Higher for a definition that is more of a guess. Zero if it must stay. */
  private int weakness(Cell cell) {
    if (cell.id >= variables || cell.definition instanceof ValueTests.Test) {
      return 0;
    }
    if (cell.definition instanceof Follower) {
      return cell.guarded.length > 0 ? 2 : 3;
    }
    return cell.definition instanceof SumDefinition ? 4 : 1;
  }

  private void breakCycle(Cell first) {
    int weakest = path.size() - 1;
    for (int k = path.size() - 1; path.get(k) != first; ) {
      k--;
      weakest = weakness(path.get(k)) > weakness(path.get(weakest)) ? k : weakest;
      if (path.size() - k > LOOK_BACK && weakness(path.get(weakest)) > 0) {
        break;
      }
    }
    while (path.size() > weakest + 1) {
      depths[path.remove(path.size() - 1).id] = UNSEEN;
    }
    release(path.get(weakest));
  }

  private void release(Cell cell) {
    Definition definition = requireNonNull(cell.definition);
    inputs[cell.id] = Cell.NONE;
    if (definition instanceof Follower follower) {
      follower.detach(cell);
    } else if (definition instanceof SumDefinition sum) {
      sum.detach(cell);
    } else {
      cell.definition = null;
      Cell computed = builder.newCell(cell.isInteger, cell.low, cell.high, definition);
      builder.terms().add(1, computed).add(-1, cell).equalTo(0);
    }
  }
}
