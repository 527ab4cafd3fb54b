package dev.trestle;

import java.util.List;

/**
 * The {@link Globals} that deal in positions, with the first position 0 as in Java's lists, Choco
 * and OR-Tools. There it is 1.
 */
public final class ZeroBased {
  private ZeroBased() {}

  /** Returns the constraint that a value is {@code list.get(position)}. */
  public static Constraint element(IntExpr position, List<? extends IntExpr> list, IntExpr value) {
    return Globals.element(position.plus(1), list, value);
  }

  /** Returns the constraint that a value is {@code table[position]}. */
  public static Constraint element(IntExpr position, long[] table, IntExpr value) {
    return element(position, IntExpr.listOf(table), value);
  }

  /** Returns the constraint that a real is {@code table[position]}. */
  public static Constraint element(IntExpr position, double[] table, RealExpr value) {
    return element(position, RealExpr.constants(table), value);
  }

  /** Returns the constraint that a real is {@code list.get(position)}. */
  public static Constraint element(
      IntExpr position, List<? extends RealExpr> list, RealExpr value) {
    return Globals.realElement(position, 0, list, value);
  }

  /**
   * Returns the constraint that going from each position to its successor makes one cycle of all.
   */
  public static Constraint circuit(List<? extends IntExpr> successors) {
    return Globals.circuit(fromOne(successors));
  }

  /** Like {@link #circuit}, but a position that is its own successor is left out. All may be. */
  public static Constraint subcircuit(List<? extends IntExpr> successors) {
    return Globals.subcircuit(fromOne(successors));
  }

  /** Like {@link Globals#routes}. Vehicle {@code k} has its depot at position {@code k}. */
  public static Constraint routes(
      List<? extends IntExpr> successors, long[] demands, long[] capacities) {
    return Globals.routes(fromOne(successors), demands, capacities);
  }

  /** Like {@link #routes}, but a customer that is its own successor is left out. */
  public static Constraint routesOptional(
      List<? extends IntExpr> successors, long[] demands, long[] capacities) {
    return Globals.routesOptional(fromOne(successors), demands, capacities);
  }

  /** Like {@link Globals#routeTimes}, for the successors of {@link #routes}. */
  public static Constraint routeTimes(
      List<? extends IntExpr> successors,
      int vehicles,
      double[][] travel,
      List<? extends RealExpr> times) {
    return Globals.routeTimes(successors, 0, vehicles, travel, times);
  }

  /**
   * Returns the constraint that two lists are permutations of 0 to n - 1, each the other's inverse.
   */
  public static Constraint inverse(List<? extends IntExpr> first, List<? extends IntExpr> second) {
    return Globals.inverse(fromOne(first), fromOne(second));
  }

  /**
   * Returns the constraint that each item is in a bin, and that the sizes in each bin add up to its
   * load.
   */
  public static Constraint binPacking(
      List<? extends IntExpr> bins, List<? extends IntExpr> sizes, List<? extends IntExpr> loads) {
    return Globals.binPacking(fromOne(bins), sizes, loads);
  }

  private static List<IntExpr> fromOne(List<? extends IntExpr> positions) {
    return positions.stream().map(position -> position.plus(1)).toList();
  }
}
