package dev.trestle.search.local;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A point that violates few constraints.
 *
 * @param values by variable of the problem
 * @param decisions the integers from which the other variables follow
 * @param culprits the variables of the violated constraints
 */
@SuppressWarnings("ArrayRecordComponent") // Nobody changes the arrays.
record NearSolution(double[] values, BitSet decisions, int[] culprits) {

  /** The current point of a network, whose first so many cells are the problem's variables. */
  static NearSolution of(Assignment assignment, int variables) {
    Cell[] cells = assignment.network.cells;
    double[] values = new double[variables];
    BitSet decisions = new BitSet();
    for (int j = 0; j < variables; j++) {
      Cell cell = cells[j];
      values[j] = cell.value;
      boolean isSelected =
          cell.definition instanceof ValueTests.Test test && test.integer.id >= variables;
      decisions.set(j, isSelected || (cell.isInteger && cell.isDecision()));
    }
    List<Cell> pending = new ArrayList<>();
    for (int k = 0; k < assignment.violations(); k++) {
      SoftRow violated = assignment.violated(k);
      Collections.addAll(pending, violated.cells);
      Stream.of(violated.guard, violated.owner).filter(Objects::nonNull).forEach(pending::add);
    }
    BitSet seen = new BitSet();
    while (!pending.isEmpty()) {
      Cell cell = pending.remove(pending.size() - 1);
      if (!seen.get(cell.id) && cell.definition != null && cell.id >= variables) {
        Collections.addAll(pending, cell.definition.inputs());
      }
      seen.set(cell.id);
    }
    assignment.steps += variables;
    return new NearSolution(values, decisions, seen.get(0, variables).stream().toArray());
  }
}
