package dev.trestle.search.routing;

import dev.trestle.kernel.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Routes as linked lists of stops. Route {@code r} runs from depot {@code r} to the next depot. A
 * customer that is on no route is its own successor. Changes can be undone up to the last commit.
 */
final class Plan {
  /** The route of a customer that is on none. */
  static final int ABSENT = -1;

  /** A stop in {@link #update} takes about as long as this many positions in a scan. */
  private static final int STEPS_PER_LABEL = 3;

  final int[] next;
  final int[] previous;
  final int[] routeOf;

  /** By stop: the cost of the arc that leaves it. */
  final double[] legs;

  /** By route: the number of its customers. */
  final int[] lengths;

  final int[] depots;
  final Labels[] labels;

  /** By budget: how much is used. */
  final double[] used;

  /** Steps of tight loops, which all parts of the search count here. */
  long steps;

  private final RoutingProblem problem;
  private final double[] routeCosts;
  private final double[][] routeUses;
  private final boolean[] usesForbiddenArc;
  private final int[] path;
  private final int[] committed;
  private final BitSet changedRoutes = new BitSet();
  private final IntList changedStops = new IntList();

  /** Starts with every route empty. */
  Plan(RoutingProblem problem) {
    this.problem = problem;
    depots = problem.depots.clone();
    next = new int[problem.size];
    previous = new int[problem.size];
    routeOf = new int[problem.size];
    legs = new double[problem.size];
    committed = new int[problem.size];
    path = new int[problem.size + 1];
    lengths = new int[depots.length];
    routeCosts = new double[depots.length];
    usesForbiddenArc = new boolean[depots.length];
    used = new double[problem.budgets.size()];
    routeUses = new double[used.length][depots.length];
    labels =
        problem.dimensions.stream()
            .map(dimension -> new Labels(dimension, depots.length))
            .toArray(Labels[]::new);
    int[] empty = IntStream.range(0, problem.size).toArray();
    for (int route = 0; route < depots.length; route++) {
      empty[depots[route]] = depots[(route + 1) % depots.length];
    }
    load(empty);
  }

  /** Takes over successors that make one circuit through all depots. */
  void load(int[] successors) {
    System.arraycopy(successors, 0, next, 0, next.length);
    System.arraycopy(successors, 0, committed, 0, next.length);
    Arrays.fill(routeOf, ABSENT);
    for (int route = 1, stop = next[depots[0]]; route < depots.length; stop = next[stop]) {
      if (problem.isDepot[stop]) {
        depots[route++] = stop;
      }
    }
    for (int route = 0; route < depots.length; route++) {
      update(route);
    }
    forgetChanges();
  }

  /** Whether {@link #load} can take some successors. */
  boolean accepts(int[] successors) {
    int met = 0;
    int stop = depots[0];
    for (int k = 0; k < next.length && stop >= 0; k++) {
      met += problem.isDepot[stop] ? 1 : 0;
      stop = successors[stop];
      if (stop == depots[0]) {
        return met == depots.length;
      }
    }
    return false;
  }

  /** Takes a customer off its route, which must then be updated. */
  void remove(int stop) {
    changedRoutes.set(routeOf[stop]);
    changedStops.add(stop);
    lengths[routeOf[stop]]--;
    next[previous[stop]] = next[stop];
    previous[next[stop]] = previous[stop];
    next[stop] = stop;
    routeOf[stop] = ABSENT;
  }

  void insertAfter(int before, int stop) {
    changedRoutes.set(routeOf[before]);
    changedStops.add(stop);
    next[stop] = next[before];
    next[before] = stop;
    update(routeOf[before]);
  }

  /** Exchanges what follows two stops of different routes, up to their last depots. */
  void swapTails(int one, int other) {
    int route = routeOf[one];
    int otherRoute = routeOf[other];
    int end = depots[(route + 1) % depots.length];
    int otherEnd = depots[(otherRoute + 1) % depots.length];
    int first = next[one];
    int last = previous[end];
    attach(one, next[other], previous[otherEnd], end);
    attach(other, first, last, otherEnd);
    changedRoutes.set(route);
    changedRoutes.set(otherRoute);
    update(route);
    update(otherRoute);
  }

  private void attach(int before, int first, int last, int end) {
    if (problem.isDepot[first]) {
      next[before] = end;
    } else {
      next[before] = first;
      next[last] = end;
    }
  }

  /** Reverses the customers after one stop, up to a later customer of the same route. */
  void reverse(int before, int last) {
    int following = next[last];
    for (int stop = next[before]; following != last; ) {
      int upcoming = next[stop];
      next[stop] = following;
      following = stop;
      stop = upcoming;
    }
    next[before] = last;
    changedRoutes.set(routeOf[before]);
    update(routeOf[before]);
  }

  void updateChangedRoutes() {
    for (int r = changedRoutes.nextSetBit(0); r >= 0; r = changedRoutes.nextSetBit(r + 1)) {
      update(r);
    }
  }

  private void update(int route) {
    int end = 0;
    double cost = 0;
    boolean isAllowed = true;
    int stop = depots[route];
    path[0] = stop;
    do {
      int following = next[stop];
      routeOf[stop] = route;
      previous[following] = stop;
      legs[stop] = problem.cost[stop][following];
      cost += legs[stop];
      isAllowed &= problem.stops.allows(stop, following);
      path[++end] = following;
      stop = following;
    } while (!problem.isDepot[stop]);
    lengths[route] = end - 1;
    routeCosts[route] = cost;
    usesForbiddenArc[route] = !isAllowed;
    for (Labels dimension : labels) {
      dimension.update(route, path, end);
    }
    for (int budget = 0; budget < used.length; budget++) {
      double[][] use = problem.budgets.get(budget).use();
      double sum = 0;
      for (int k = 0; k < end; k++) {
        sum += use[path[k]][path[k + 1]];
      }
      routeUses[budget][route] = sum;
      used[budget] = 0;
      for (double part : routeUses[budget]) {
        used[budget] += part;
      }
    }
    steps += (long) STEPS_PER_LABEL * (end + 1) * (1 + labels.length + used.length);
  }

  void commit() {
    copyChanges(next, committed);
    forgetChanges();
  }

  /** Goes back to the last commit. */
  void undo() {
    copyChanges(committed, next);
    for (int k = 0; k < changedStops.size(); k++) {
      routeOf[changedStops.get(k)] = ABSENT;
    }
    updateChangedRoutes();
    forgetChanges();
  }

  private void copyChanges(int[] from, int[] to) {
    for (int k = 0; k < changedStops.size(); k++) {
      to[changedStops.get(k)] = from[changedStops.get(k)];
    }
    for (int r = changedRoutes.nextSetBit(0); r >= 0; r = changedRoutes.nextSetBit(r + 1)) {
      int stop = depots[r];
      do {
        to[stop] = from[stop];
        stop = from[stop];
      } while (!problem.isDepot[stop]);
    }
  }

  private void forgetChanges() {
    changedRoutes.clear();
    changedStops.clear();
  }

  /** By how much a constraint is broken. They are numbered as in {@link Penalties}. */
  double violation(int constraint) {
    int budget = constraint - labels.length;
    return budget < 0
        ? labels[constraint].violation()
        : Math.max(0, used[budget] - problem.budgets.get(budget).limit());
  }

  /** The objective, up to a constant. */
  double cost() {
    double cost = 0;
    for (double part : routeCosts) {
      cost += part;
    }
    for (Labels dimension : labels) {
      cost += dimension.cost();
    }
    return cost;
  }

  /** What the violations cost at some prices. */
  double penalty(double[] prices) {
    double penalty = 0;
    for (int k = 0; k < prices.length; k++) {
      penalty += prices[k] * violation(k);
    }
    steps += (long) depots.length * (1 + prices.length);
    return penalty;
  }

  boolean hasForbiddenArc() {
    for (boolean isForbidden : usesForbiddenArc) {
      if (isForbidden) {
        return true;
      }
    }
    return false;
  }
}
