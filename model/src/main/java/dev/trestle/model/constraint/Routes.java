package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.global.RoutePaths;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * {@code routes successors demands capacities}: there is a vehicle for each capacity, and the first
 * positions are their depots. The successors make one cycle through each depot, and the demands on
 * it add up to at most its capacity. Every other position is on one of these cycles.
 *
 * <p>In {@code routes_optional}, another position may instead be its own successor.
 */
public final class Routes extends GlobalDefinition {
  /** The propagator adds demands and capacities up in longs, so none may be greater. */
  private static final long MAX_AMOUNT = 1L << 40;

  private final boolean optional;

  public Routes(boolean optional) {
    super(optional ? "routes_optional" : "routes", "lll");
    this.optional = optional;
  }

  public boolean isOptional() {
    return optional;
  }

  @Override
  protected void validate(List<List<TermNode>> rows) {
    Ints.requireLength(name(), rows.subList(0, 2), rows.get(0).size());
    requireVehicles(name(), rows.get(2).size(), rows.get(0).size());
  }

  static void requireVehicles(String constraint, long vehicles, int positions) {
    if (vehicles < 1 || vehicles > positions) {
      throw new Refusal(
          "`%s` needs at least one vehicle, and a position for the depot of each, but it has %s vehicles and %s positions"
              .formatted(constraint, vehicles, positions));
    }
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return Ints.restrict(rows.get(0), IntegerSet.range(1, rows.get(0).size()));
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return super.accepts(rows)
        && Stream.concat(rows.get(1).stream(), rows.get(2).stream())
            .allMatch(
                amount -> amount.isFixed() && amount.min() >= 0 && amount.min() <= MAX_AMOUNT);
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    List<IntVariable> successors = rows.get(0);
    long[] demands = Ints.values(rows.get(1));
    long[] capacities = Ints.values(rows.get(2));
    store.engine().post(new RoutePaths(store, successors, demands, capacities, optional));
    return store.allDifferent(successors)
        && (optional
            || (Arrays.stream(demands).sum() <= Arrays.stream(capacities).sum()
                && IntStream.range(capacities.length, demands.length)
                    .allMatch(i -> successors.get(i).remove(i + 1L))));
  }

  @Override
  protected TermNode evaluate(List<List<TermNode>> rows) {
    List<TermNode> successors = rows.get(0);
    int size = successors.size();
    int vehicles = rows.get(2).size();
    boolean[] visited = new boolean[size];
    for (int depot = 0; depot < vehicles; depot++) {
      Rational load = Rational.ZERO;
      int node = depot;
      do {
        visited[node] = true;
        load = load.add(((Numeral) rows.get(1).get(node)).value());
        node = Ints.position(successors.get(node), size) - 1;
      } while (node >= vehicles && !visited[node]);
      if (node != depot || load.compareTo(((Numeral) rows.get(2).get(depot)).value()) > 0) {
        return Compound.FALSE;
      }
    }
    return Compound.of(
        IntStream.range(vehicles, size)
            .allMatch(
                i -> visited[i] || (optional && Ints.position(successors.get(i), size) == i + 1)));
  }

  /** It is a permutation, so a walk from a depot meets just the positions on its cycle. */
  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> successors = rows.get(0);
    int size = successors.size();
    int vehicles = rows.get(2).size();
    List<TermNode> parts = new ArrayList<>();
    parts.add(new AllDifferent(false).decompose(rows.subList(0, 1)));
    parts.add(Ints.forAll(size, i -> Ints.between(successors.get(i), 1, size)));
    List<List<TermNode>> meets = new ArrayList<>();
    for (int k = 0; k < vehicles; k++) {
      int depot = k;
      List<TermNode> met = metFrom(depot, successors, size - vehicles + 1);
      meets.add(met);
      parts.add(Ints.forAll(vehicles, i -> i == depot ? Compound.TRUE : Formulas.not(met.get(i))));
      TermNode load =
          Ints.sum(size, i -> Ints.times(Exprs.indicator(met.get(i)), rows.get(1).get(i)));
      parts.add(Ints.le(load, rows.get(2).get(depot)));
    }
    for (int k = vehicles; k < size; k++) {
      int customer = k;
      parts.add(
          Formulas.or(
              optional ? Ints.eq(successors.get(customer), customer + 1L) : Compound.FALSE,
              Ints.exists(vehicles, depot -> meets.get(depot).get(customer))));
    }
    return Formulas.all(parts);
  }

  /** For each position, that a walk of so many steps from a depot meets it. */
  private static List<TermNode> metFrom(int depot, List<TermNode> successors, int steps) {
    List<TermNode> walk = new ArrayList<>(List.of(Numeral.of(depot + 1L)));
    while (walk.size() <= steps) {
      walk.add(Ints.at(walk.get(walk.size() - 1), successors));
    }
    return IntStream.range(0, successors.size())
        .mapToObj(i -> Ints.exists(walk.size(), step -> Ints.eq(walk.get(step), i + 1L)))
        .toList();
  }
}
