package dev.trestle.search.routing;

import dev.trestle.kernel.DisjointSets;
import dev.trestle.kernel.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sorts {@link Precedences} into dimensions. The variables that precedences connect are one
 * quantity, and each belongs to the stop that all its arcs have in common. A stop may have one
 * variable for its arrival and another for its departure.
 */
final class DimensionReader {
  private static final int NONE = ArcTerms.NONE;

  /** Each takes a matrix, and time in every step of the search. */
  private static final int MAX_DIMENSIONS = 12;

  private final Stops stops;
  private final Precedences precedences;
  private final CostReader costs;

  // By variable: the tail and the head of its first arc, while they lie on all its arcs.
  private final int[] firstOwners;
  private final int[] secondOwners;

  DimensionReader(Stops stops, Precedences precedences, CostReader costs) {
    this.stops = stops;
    this.precedences = precedences;
    this.costs = costs;
    firstOwners = new int[precedences.lows.length];
    secondOwners = new int[firstOwners.length];
    BitSet seen = new BitSet();
    for (int k = 0; k < precedences.size(); k++) {
      noteArc(precedences.later.get(k), k, seen);
      noteArc(precedences.earlier.get(k), k, seen);
    }
  }

  private void noteArc(int variable, int k, BitSet seen) {
    if (variable == NONE) {
      return;
    }
    int tail = precedences.tails.get(k);
    int head = precedences.heads.get(k);
    int first = seen.get(variable) ? firstOwners[variable] : tail;
    int second = seen.get(variable) ? secondOwners[variable] : head;
    firstOwners[variable] = first == tail || first == head ? first : NONE;
    secondOwners[variable] = second == tail || second == head ? second : NONE;
    seen.set(variable);
  }

  /** 1 if a variable belongs to the head of a precedence, -1 if to its tail, and 0 if unclear. */
  private int side(int variable, int k) {
    if (variable == NONE || (firstOwners[variable] == NONE) == (secondOwners[variable] == NONE)) {
      return 0;
    }
    int owner = Math.max(firstOwners[variable], secondOwners[variable]);
    return owner == precedences.heads.get(k) ? 1 : -1;
  }

  /** 1 if a precedence makes its quantity rise along the arc, -1 if fall, and 0 if unclear. */
  private int direction(int k) {
    return Integer.signum(side(precedences.later.get(k), k) - side(precedences.earlier.get(k), k));
  }

  /** The dimensions that can be broken or that cost something. */
  List<Dimension> read() {
    DisjointSets quantities = new DisjointSets(firstOwners.length);
    BitSet linked = new BitSet();
    for (int k = 0; k < precedences.size(); k++) {
      if (isBinary(k) && direction(k) != 0) {
        quantities.join(precedences.later.get(k), precedences.earlier.get(k));
        linked.set(precedences.later.get(k));
        linked.set(precedences.earlier.get(k));
      }
    }
    Map<Integer, IntList> groups = new TreeMap<>();
    for (int k = 0; k < precedences.size(); k++) {
      int variable = Math.max(precedences.later.get(k), precedences.earlier.get(k));
      if (linked.get(variable) && direction(k) != 0) {
        int key = 2 * quantities.find(variable) + (direction(k) > 0 ? 0 : 1);
        groups.computeIfAbsent(key, unused -> new IntList()).add(k);
      } else if (!linked.get(variable) && !isBinary(k)) {
        costs.chargeBound(precedences, k);
      }
    }
    return groups.values().stream()
        .sorted(Comparator.comparingInt(group -> -group.size()))
        .limit(2 * MAX_DIMENSIONS)
        .map(this::dimension)
        .filter(dimension -> dimension.totalWeight() > 0 || dimension.canBeBroken(stops))
        .limit(MAX_DIMENSIONS)
        .toList();
  }

  private boolean isBinary(int k) {
    return precedences.later.get(k) != NONE && precedences.earlier.get(k) != NONE;
  }

  private Dimension dimension(IntList group) {
    int sign = direction(group.get(0));
    IntList atHead = sign > 0 ? precedences.later : precedences.earlier;
    IntList atTail = sign > 0 ? precedences.earlier : precedences.later;
    int[] arrivals = new int[stops.size()];
    int[] departures = new int[stops.size()];
    Arrays.fill(arrivals, NONE);
    Arrays.fill(departures, NONE);
    for (int i = 0; i < group.size(); i++) {
      int k = group.get(i);
      int head = precedences.heads.get(k);
      int tail = precedences.tails.get(k);
      arrivals[head] = arrivals[head] == NONE ? atHead.get(k) : arrivals[head];
      departures[tail] = departures[tail] == NONE ? atTail.get(k) : departures[tail];
    }
    Dimension dimension = new Dimension(stops.size());
    double[] shifts = new double[stops.size()];
    for (int stop = 0; stop < stops.size(); stop++) {
      shifts[stop] = readStop(dimension, stop, arrivals[stop], departures[stop], sign);
    }
    for (int i = 0; i < group.size(); i++) {
      int k = group.get(i);
      int head = precedences.heads.get(k);
      int tail = precedences.tails.get(k);
      if (arrivals[head] == atHead.get(k) && departures[tail] == atTail.get(k)) {
        double[] transits = dimension.transit[tail];
        transits[head] = Math.max(transits[head], shifts[tail] + precedences.gap(k));
      }
    }
    return dimension;
  }

  /** Sets the window, the carry and the cost of a stop. Returns what it adds to its transits. */
  private double readStop(Dimension dimension, int stop, int arrival, int departure, int sign) {
    int own = arrival != NONE ? arrival : departure;
    dimension.low[stop] = low(own, sign);
    dimension.high[stop] = Dimension.widened(-low(own, -sign));
    if (own != NONE) {
      costs.weigh(dimension, stop, own, sign);
    }
    Double service =
        sign > 0
            ? precedences.unconditionalGap(departure, arrival)
            : precedences.unconditionalGap(arrival, departure);
    if (arrival != NONE && arrival == departure) {
      dimension.carry[stop] = 1;
      return 0;
    }
    if (service == null || low(departure, sign) - service > dimension.high[stop]) {
      return low(departure, sign);
    }
    dimension.carry[stop] = 1;
    dimension.low[stop] = Math.max(dimension.low[stop], low(departure, sign) - service);
    dimension.high[stop] =
        Math.min(dimension.high[stop], Dimension.widened(-low(departure, -sign) - service));
    return service;
  }

  /** The lower bound of a variable times a sign. */
  private double low(int variable, int sign) {
    if (variable == NONE) {
      return 0;
    }
    double bound = sign > 0 ? precedences.lows[variable] : -precedences.highs[variable];
    return Math.max(bound, -Dimension.UNLIMITED / 10);
  }
}
