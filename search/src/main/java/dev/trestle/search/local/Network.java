package dev.trestle.search.local;

import dev.trestle.search.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * A problem as local search sees it: decisions, the cells that follow from them, and weighted
 * constraints on both. It holds the current values, so each thread has its own.
 */
final class Network {
  /** A sum may miss its range by this part of its size. The exact check has the last word. */
  private static final double TOLERANCE = 1e-9;

  /** A big-M coefficient must not make the tolerance large. */
  private static final double MAX_TOLERANCE = 1e-7;

  /** The values of a wider domain are not ranked by cost. */
  private static final int MAX_RANKED = 2000;

  /** A cell that takes more steps than this leaves too few moves for a search. */
  private static final int MAX_EFFORT = 200_000;

  /** By number. */
  final Cell[] cells;

  /** By rank. */
  final Cell[] ordered;

  final SoftRow[] constraints;
  final Cell[] decisions;

  /** The cells that have a cost. */
  final Cell[] priced;

  /** About how many steps of a tight loop it takes to evaluate everything. */
  final long size;

  /**
   * Builds the network.
   *
   * @param isEager whether every variable that can follow others does so. Otherwise bounds on a
   *     maximum and set-up variables stay decisions, which one move can change.
   */
  Network(Problem problem, boolean isEager, LongConsumer charge) {
    NetworkBuilder builder = new NetworkBuilder();
    new ProblemEncoder(problem, builder).encode(charge);
    charge.accept(problem.size());
    builder.indexConstraints();
    ImplicationGroups.merge(builder);
    builder.indexConstraints();
    FollowerFinder followers = new FollowerFinder(builder);
    followers.defineGuards();
    Equations.addSelectors(builder);
    Equations.define(builder);
    followers.defineOthers(isEager);
    charge.accept(problem.size());
    List.copyOf(builder.cells).forEach(cell -> keepOutOfHoles(cell, builder));
    ordered = new DependencyOrder(builder, problem.variables().size()).compute().toArray(Cell.NONE);
    cells = builder.cells.toArray(Cell.NONE);
    constraints = builder.constraints.toArray(new SoftRow[0]);
    for (Cell cell : cells) {
      if (cell.definition instanceof SumDefinition sum) {
        sum.install(cell);
      }
    }
    builder.indexConstraints();
    linkDependents();
    long steps = 0;
    for (SoftRow constraint : constraints) {
      calibrate(constraint);
      steps += 1 + constraint.cells.length;
    }
    for (Cell cell : cells) {
      prepare(cell);
      steps += cell.definition == null ? 1 : cell.definition.effort();
    }
    size = steps;
    decisions = Arrays.stream(cells).filter(Cell::isDecision).toArray(Cell[]::new);
    priced = Arrays.stream(cells).filter(c -> c.cost != 0 && !c.isFixed()).toArray(Cell[]::new);
    charge.accept(size);
  }

  /** Whether every cell can hold its values, and moves can be evaluated quickly enough. */
  boolean isSearchable() {
    return Arrays.stream(cells)
        .noneMatch(
            cell ->
                cell.isOutOfReach()
                    || (cell.definition != null && cell.definition.effort() > MAX_EFFORT));
  }

  private static void keepOutOfHoles(Cell cell, NetworkBuilder builder) {
    if (cell.hasHoles()
        && cell.definition != null
        && !(cell.definition instanceof ElementDefinition element && element.staysWithin(cell))) {
      builder.forbid(new Measure(new Cell[] {cell}, 4, () -> cell.contains(cell.value) ? 0 : 1), 1);
    }
  }

  /** Tests and the cells that own constraints are woken in other ways. */
  private void linkDependents() {
    Map<Cell, List<Cell>> dependents = new HashMap<>();
    for (Cell cell : cells) {
      Definition definition = cell.definition;
      if (definition != null
          && !(definition instanceof ValueTests.Test
              || definition instanceof Follower
              || definition instanceof SumDefinition)) {
        for (Cell input : definition.inputs()) {
          dependents.computeIfAbsent(input, unused -> new ArrayList<>(2)).add(cell);
        }
      }
    }
    dependents.forEach((input, readers) -> input.dependents = readers.toArray(Cell.NONE));
  }

  /** A typical change of a term is taken to be its coefficient times the root of its width. */
  private static void calibrate(SoftRow constraint) {
    double typical = 0;
    double largest = 0;
    for (int k = 0; k < constraint.cells.length; k++) {
      double size = Math.abs(constraint.coefficients[k]);
      double width = constraint.cells[k].width();
      typical += size * Math.sqrt(width > 1e9 ? 100 : width) / constraint.cells.length;
      largest = Math.max(largest, size);
    }
    constraint.scale = typical > 0 ? 1 / typical : 1;
    double limit = Math.min(Math.abs(constraint.low), Math.abs(constraint.high));
    constraint.tolerance =
        Math.min(TOLERANCE * (largest + typical), MAX_TOLERANCE)
            + (limit < 1e9 ? 1e-12 * limit : 0);
  }

  private static void prepare(Cell cell) {
    cell.isLeaf = cell.tests == null && cell.dependents.length == 0 && cell.guarded.length == 0;
    for (SoftRow constraint : cell.constraints) {
      cell.isLeaf &= constraint.owner == null;
    }
    if (cell.tests != null) {
      cell.tests.index();
    }
    boolean hasCases = cell.tests != null || cell.dependents.length > 0;
    if (hasCases && cell.isDecision() && cell.isInteger && cell.width() < MAX_RANKED) {
      rankValues(cell);
    }
  }

  private static void rankValues(Cell cell) {
    double[] costs = new double[(int) cell.width() + 1];
    boolean differ = false;
    for (int k = 0; k < costs.length; k++) {
      Cell test = cell.tests == null ? null : cell.tests.find(cell.low + k);
      costs[k] = test == null ? 0 : test.cost;
      for (Cell reader : cell.dependents) {
        if (reader.definition instanceof ElementDefinition element && element.onlyInput() == cell) {
          costs[k] += reader.cost * element.at(cell.low + k);
        }
      }
      differ |= costs[k] != costs[0];
    }
    if (differ) {
      cell.valuesByCost =
          IntStream.range(0, costs.length)
              .filter(k -> cell.contains(cell.low + k))
              .boxed()
              .sorted(Comparator.comparingDouble(k -> costs[k]))
              .mapToDouble(k -> cell.low + k)
              .toArray();
    }
  }
}
