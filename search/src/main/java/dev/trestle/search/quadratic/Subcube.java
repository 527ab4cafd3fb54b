package dev.trestle.search.quadratic;

import dev.trestle.kernel.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A node of the branch and bound: the 0/1 points that agree with some fixings. It propagates the
 * constraints, which must be linear and {@linkplain QuadraticFunction#isExact exact}.
 */
final class Subcube {
  static final byte FREE = -1;

  /** By variable: 0, 1 or {@link #FREE}. */
  final byte[] values;

  /** A safe lower bound on the objective within it. */
  double bound = Double.NEGATIVE_INFINITY;

  /** About what part of the whole tree it is. */
  double part = 1;

  private final List<QuadraticFunction> rows;

  /** By variable, its rows. */
  private final int[][] uses;

  /** The rows that are due for propagation. */
  private final BitSet due;

  /** The whole cube. */
  Subcube(BinaryQuadratic program) {
    values = new byte[program.size()];
    Arrays.fill(values, FREE);
    rows = program.constraints;
    IntList[] lists = new IntList[values.length];
    Arrays.setAll(lists, unused -> new IntList());
    for (int i = 0; i < rows.size(); i++) {
      for (int j : rows.get(i).variables) {
        lists[j].add(i);
      }
    }
    uses = Arrays.stream(lists).map(IntList::toArray).toArray(int[][]::new);
    due = new BitSet();
    due.set(0, rows.size());
  }

  private Subcube(Subcube parent) {
    values = parent.values.clone();
    bound = parent.bound;
    rows = parent.rows;
    uses = parent.uses;
    due = (BitSet) parent.due.clone();
  }

  /** The half in which a free variable has a value, and which is about some part of this one. */
  Subcube child(int variable, boolean value, double share) {
    Subcube child = new Subcube(this);
    child.part = part * share;
    child.fix(variable, value);
    return child;
  }

  void fix(int variable, boolean value) {
    assert values[variable] == FREE;
    values[variable] = (byte) (value ? 1 : 0);
    for (int i : uses[variable]) {
      due.set(i);
    }
  }

  /** Fixes what the rows force. False if one cannot hold. */
  boolean propagate() {
    for (int i = due.nextSetBit(0); i >= 0; i = due.nextSetBit(0)) {
      due.clear(i);
      QuadraticFunction row = rows.get(i);
      if (!propagate(row, 1) || (row.isEquation && !propagate(row, -1))) {
        return false;
      }
    }
    return true;
  }

  private boolean propagate(QuadraticFunction row, int sign) {
    double least = sign * row.constant;
    for (int k = 0; k < row.variables.length; k++) {
      double coefficient = sign * row.coefficients[k];
      byte value = values[row.variables[k]];
      least += value == 1 || (value == FREE && coefficient < 0) ? coefficient : 0;
    }
    for (int k = 0; k < row.variables.length && least <= 0; k++) {
      if (values[row.variables[k]] == FREE && least + Math.abs(row.coefficients[k]) > 0) {
        fix(row.variables[k], sign * row.coefficients[k] < 0);
      }
    }
    return least <= 0;
  }

  /** The variables that have a value, or that are {@link #FREE}. */
  int[] variablesAt(int value) {
    IntList found = new IntList();
    for (int j = 0; j < values.length; j++) {
      if (values[j] == value) {
        found.add(j);
      }
    }
    return found.toArray();
  }
}
