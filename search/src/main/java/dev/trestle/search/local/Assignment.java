package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The current point of a local search, evaluated incrementally. Moves are made on trial, and then
 * either committed or rolled back. Their score is the change of the weighted violations plus that
 * of the weighted objective, so a lower one is better.
 */
final class Assignment {
  /** What it counts to leave an anchor. That is less than a violation, whose weight also grows. */
  private static final double ANCHOR_WEIGHT = 0.5;

  final Network network;

  /** What a unit of cost counts in a score. */
  double objectiveWeight;

  /** Steps of a tight loop, counted so far. */
  long steps;

  /** The objective without its constant, at the last commit. */
  private double cost;

  private double penaltyChange;
  private double costChange;
  private final SoftRow[] violated;
  private int violations;

  // The trails hold what the moves on trial have overwritten.
  private int[] trailedCells = new int[64];
  private double[] oldValues = new double[64];
  private int cellTop;
  private int[] trailedConstraints = new int[64];
  private double[] oldSums = new double[64];
  private double[] oldViolations = new double[64];
  private int constraintTop;

  private final RankQueue queue;
  private final BestAssignment best;
  private long visits;
  private double addedPenalty;

  Assignment(Network network) {
    this.network = network;
    violated = new SoftRow[network.constraints.length];
    queue = new RankQueue(network.ordered);
    best = new BestAssignment(network.cells);
  }

  /** How many constraints were violated at the last commit. */
  int violations() {
    return violations;
  }

  SoftRow violated(int position) {
    return violated[position];
  }

  /** Whether the search should cut its step short, so that the limits can be checked. */
  boolean isOverdue() {
    return steps > 50L * Round.BATCH;
  }

  BestAssignment best() {
    return best;
  }

  /** The current values of the first so many cells. */
  double[] values(int count) {
    double[] values = new double[count];
    Arrays.setAll(values, id -> network.cells[id].value);
    return values;
  }

  /** Whether each violated constraint has a real. */
  boolean couldRealsMend() {
    return Arrays.stream(violated, 0, violations)
        .allMatch(each -> Arrays.stream(each.cells).anyMatch(cell -> !cell.isInteger));
  }

  /** The score of the moves on trial. */
  double score() {
    return penaltyChange + objectiveWeight * costChange;
  }

  double costChange() {
    return costChange;
  }

  /** Gives the decisions values. They may be missing or NaN, and may lie outside the domains. */
  void load(double[] values) {
    for (Cell cell : network.decisions) {
      if (cell.id < values.length && !Double.isNaN(values[cell.id])) {
        cell.value = cell.nearest(values[cell.id]);
      } else {
        cell.value = cell.valuesByCost == null ? cell.nearest(0) : cell.valuesByCost[0];
        cell.value = cell.id >= values.length && cell.low == 0 ? 0 : cell.value;
      }
    }
    for (int id = 0; id < Math.min(values.length, network.cells.length); id++) {
      if (network.cells[id].definition instanceof ValueTests.Test test
          && values[id] > 0.5
          && test.integer.isDecision()
          && test.integer.contains(test.value)) {
        test.integer.value = test.value;
      }
    }
    refresh();
  }

  /** Evaluates everything afresh, which also removes the rounding errors that have piled up. */
  void refresh() {
    assert cellTop == 0;
    for (SoftRow constraint : network.constraints) {
      constraint.sum = constraint.freshSum();
    }
    cost = 0;
    for (Cell cell : network.ordered) {
      double value = cell.definition == null ? cell.value : cell.definition.evaluate(cell);
      for (int k = 0; value != cell.value && k < cell.constraints.length; k++) {
        cell.constraints[k].sum += cell.coefficients[k] * (value - cell.value);
      }
      cell.value = value;
      cost += cell.cost * value;
    }
    for (SoftRow constraint : network.constraints) {
      constraint.sum = constraint.freshSum();
      constraint.violation = constraint.violationAt(constraint.sum);
      settle(constraint);
    }
    steps += 2 * network.size;
    best.touchAll();
    best.offer(violations, cost);
  }

  /** The score that one more move would add. */
  double probe(Cell cell, double value) {
    if (cell.isLeaf) {
      return probeLeaf(cell, value - cell.value) + drift(cell, value);
    }
    int cellMark = cellTop;
    int constraintMark = constraintTop;
    double penaltyBefore = penaltyChange;
    double costBefore = costChange;
    move(cell, value);
    double score = penaltyChange - penaltyBefore + objectiveWeight * (costChange - costBefore);
    undo(cellMark, constraintMark);
    penaltyChange = penaltyBefore;
    costChange = costBefore;
    return score;
  }

  private static double drift(Cell decision, double value) {
    return decision.value == decision.anchor
        ? ANCHOR_WEIGHT
        : value == decision.anchor ? -ANCHOR_WEIGHT : 0;
  }

  private double probeLeaf(Cell cell, double change) {
    SoftRow[] constraints = cell.constraints;
    double[] coefficients = cell.coefficients;
    double score = objectiveWeight * cell.cost * change;
    for (int k = 0; k < constraints.length; k++) {
      SoftRow constraint = constraints[k];
      double violation = constraint.violationAt(constraint.sum + coefficients[k] * change);
      score += constraint.weight * (violation - constraint.violation);
    }
    steps += 1 + constraints.length / 2;
    return score;
  }

  /** Changes a decision on trial, and all that follows from it. */
  void move(Cell decision, double value) {
    assert decision.isDecision() && decision.contains(value);
    penaltyChange += drift(decision, value);
    set(decision, value);
    while (!queue.isEmpty()) {
      Cell cell = queue.poll();
      Definition definition = requireNonNull(cell.definition);
      double result = definition.evaluate(cell);
      steps += 1 + definition.effort();
      if (result != cell.value) {
        set(cell, result);
      }
    }
  }

  private void set(Cell cell, double value) {
    SoftRow[] constraints = cell.constraints;
    double[] coefficients = cell.coefficients;
    reserve(constraints.length + cell.guarded.length);
    double old = cell.value;
    double change = value - old;
    trailedCells[cellTop] = cell.id;
    oldValues[cellTop++] = old;
    cell.value = value;
    costChange += cell.cost * change;
    for (int k = 0; k < constraints.length; k++) {
      update(constraints[k], coefficients[k] * change, cell);
    }
    for (SoftRow constraint : cell.guarded) {
      update(constraint, 0, cell);
    }
    for (Cell dependent : cell.dependents) {
      queue.add(dependent);
    }
    steps += 3 + constraints.length + cell.guarded.length;
    if (cell.tests != null) {
      Cell left = cell.tests.find(old);
      Cell entered = cell.tests.find(value);
      if (left != null) {
        set(left, 0);
      }
      if (entered != null) {
        set(entered, 1);
      }
    }
  }

  private void update(SoftRow constraint, double change, Cell cause) {
    double oldSum = constraint.sum;
    double oldViolation = constraint.violation;
    int top = constraintTop++;
    trailedConstraints[top] = constraint.id;
    oldSums[top] = oldSum;
    oldViolations[top] = oldViolation;
    constraint.sum = oldSum + change;
    double violation = constraint.violationAt(oldSum + change);
    if (violation != oldViolation) {
      constraint.violation = violation;
      penaltyChange += constraint.weight * (violation - oldViolation);
    }
    Cell owner = constraint.owner;
    if (owner != null
        && owner != cause
        && !(owner.definition instanceof Follower follower
            && !follower.isAffected(owner, constraint, oldSum))) {
      queue.add(owner);
    }
  }

  private void reserve(int constraints) {
    if (cellTop == oldValues.length) {
      trailedCells = Arrays.copyOf(trailedCells, 2 * cellTop);
      oldValues = Arrays.copyOf(oldValues, 2 * cellTop);
    }
    if (constraintTop + constraints > oldSums.length) {
      int length = 2 * (constraintTop + constraints);
      trailedConstraints = Arrays.copyOf(trailedConstraints, length);
      oldSums = Arrays.copyOf(oldSums, length);
      oldViolations = Arrays.copyOf(oldViolations, length);
    }
  }

  private void undo(int cellMark, int constraintMark) {
    Cell[] cells = network.cells;
    SoftRow[] constraints = network.constraints;
    for (int k = cellTop - 1; k >= cellMark; k--) {
      cells[trailedCells[k]].value = oldValues[k];
    }
    for (int k = constraintTop - 1; k >= constraintMark; k--) {
      SoftRow constraint = constraints[trailedConstraints[k]];
      constraint.sum = oldSums[k];
      constraint.violation = oldViolations[k];
    }
    cellTop = cellMark;
    constraintTop = constraintMark;
  }

  void rollBack() {
    undo(0, 0);
    penaltyChange = 0;
    costChange = 0;
  }

  void commit() {
    for (int k = 0; k < constraintTop; k++) {
      settle(network.constraints[trailedConstraints[k]]);
    }
    for (int k = 0; k < cellTop; k++) {
      best.touch(trailedCells[k]);
    }
    steps += constraintTop / 2;
    cost += costChange;
    cellTop = 0;
    constraintTop = 0;
    penaltyChange = 0;
    costChange = 0;
    best.offer(violations, cost);
  }

  private void settle(SoftRow constraint) {
    constraint.committedViolation = constraint.violation;
    if (constraint.violation > 0 && constraint.position < 0) {
      constraint.position = violations;
      violated[violations++] = constraint;
    } else if (constraint.violation == 0 && constraint.position >= 0) {
      SoftRow last = violated[--violations];
      violated[constraint.position] = last;
      last.position = constraint.position;
      constraint.position = -1;
    }
  }

  /**
   * A constraint that the moves on trial have made worse, drawn in proportion to the harm. Null if
   * there is none. The harm to all of them is then the {@link #addedPenalty}.
   */
  @Nullable SoftRow worsened(SplittableRandom random) {
    SoftRow chosen = null;
    addedPenalty = 0;
    visits++;
    for (int k = 0; k < constraintTop; k++) {
      SoftRow constraint = network.constraints[trailedConstraints[k]];
      if (constraint.violation > constraint.committedViolation && constraint.visited != visits) {
        constraint.visited = visits;
        double harm = constraint.weight * (constraint.violation - constraint.committedViolation);
        addedPenalty += harm;
        chosen = chosen == null || random.nextDouble() * addedPenalty < harm ? constraint : chosen;
      }
    }
    steps += 1 + constraintTop / 4;
    return chosen;
  }

  double addedPenalty() {
    return addedPenalty;
  }
}
