package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Numeral;
import dev.trestle.kernel.Refusal;
import dev.trestle.model.constraint.AllDifferent;
import dev.trestle.model.constraint.AllDifferentExcept;
import dev.trestle.model.constraint.Automaton;
import dev.trestle.model.constraint.BinPacking;
import dev.trestle.model.constraint.Circuit;
import dev.trestle.model.constraint.Cumulative;
import dev.trestle.model.constraint.Diffn;
import dev.trestle.model.constraint.ElementOf;
import dev.trestle.model.constraint.Exactly;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.GlobalCardinality;
import dev.trestle.model.constraint.GlobalDefinition;
import dev.trestle.model.constraint.InversePermutations;
import dev.trestle.model.constraint.LexicalOrder;
import dev.trestle.model.constraint.ListExtremum;
import dev.trestle.model.constraint.NValue;
import dev.trestle.model.constraint.Opaque;
import dev.trestle.model.constraint.OrderedSets;
import dev.trestle.model.constraint.RealElement;
import dev.trestle.model.constraint.RouteTimes;
import dev.trestle.model.constraint.Routes;
import dev.trestle.model.constraint.Serialized;
import dev.trestle.model.constraint.Subcircuit;
import dev.trestle.model.constraint.TableConstraint;
import dev.trestle.model.constraint.ValuePrecedence;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Sort;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Constraints on whole lists of integers, each with a filtering algorithm of its own. Positions
 * count from 1; {@link ZeroBased} has the same constraints counted from 0. Lists whose lengths do
 * not match are refused with an {@link IllegalArgumentException}.
 */
public final class Globals {
  private Globals() {}

  /** Returns the constraint that no two are equal. It prunes little, at next to no cost. */
  public static Constraint allDifferent(List<? extends IntExpr> values) {
    return global(new AllDifferent(false), List.of(values));
  }

  /** The same for an array. */
  public static Constraint allDifferent(IntExpr... values) {
    return allDifferent(Arrays.asList(values));
  }

  /** Returns the constraint that no two are equal. It removes every value that it can. */
  public static Constraint allDistinct(List<? extends IntExpr> values) {
    return global(new AllDifferent(true), List.of(values));
  }

  /** Returns the sum of the pairwise products. */
  public static IntExpr scalarProduct(
      List<? extends IntExpr> factors, List<? extends IntExpr> values) {
    if (factors.size() != values.size()) {
      throw new IllegalArgumentException(
          "a scalar product needs lists of equal length, but they have "
              + factors.size()
              + " and "
              + values.size()
              + " elements");
    }
    List<Operand> terms = IntExpr.operands(values);
    List<Rational> known = new ArrayList<>(factors.size());
    for (IntExpr factor : factors) {
      if (factor.operand.node() instanceof Numeral numeral) {
        known.add(numeral.value());
      }
    }
    if (known.size() == factors.size()) {
      return new IntExpr(Operand.derived(Exprs.sum(Sort.INT, Operand.nodes(terms), known), terms));
    }
    return IntExpr.sum(
        IntStream.range(0, values.size())
            .mapToObj(i -> factors.get(i).times(values.get(i)))
            .toList());
  }

  /** Returns the constraint that a value stands in a list at a position, which counts from 1. */
  public static Constraint element(IntExpr position, List<? extends IntExpr> list, IntExpr value) {
    return global(new ElementOf(), List.of(List.of(position), list, List.of(value)));
  }

  /**
   * Returns the constraint that a real stands in a list at a position, as a price does in a table.
   */
  public static Constraint element(
      IntExpr position, List<? extends RealExpr> list, RealExpr value) {
    return realElement(position, 1, list, value);
  }

  /** Returns the constraint that a real stands in a table of constants at a position. */
  public static Constraint element(IntExpr position, double[] table, RealExpr value) {
    return element(position, RealExpr.constants(table), value);
  }

  static Constraint realElement(
      IntExpr position, long first, List<? extends RealExpr> list, RealExpr value) {
    List<Operand> entries = list.stream().map(entry -> entry.operand).toList();
    return new Constraint(
        Operand.derived(
            RealElement.of(
                position.operand.node(), first, Operand.nodes(entries), value.operand.node()),
            Stream.concat(entries.stream(), Stream.of(position.operand, value.operand)).toList()));
  }

  /** Returns the constraint that a value occurs in a list so many times. */
  public static Constraint exactly(IntExpr value, List<? extends IntExpr> list, IntExpr count) {
    return global(new Exactly(), List.of(List.of(value), list, List.of(count)));
  }

  /** Returns the constraint that only the values occur in a list, each as often as its count. */
  public static Constraint globalCardinality(
      List<? extends IntExpr> list,
      List<? extends IntExpr> values,
      List<? extends IntExpr> counts) {
    return global(new GlobalCardinality(), List.of(list, values, counts));
  }

  /** Returns the constraint that a list is one of the rows. */
  public static Constraint table(List<? extends IntExpr> list, long[][] rows) {
    return global(new TableConstraint(), withRows(List.of(list), rows));
  }

  /**
   * Returns the constraint that an automaton accepts a word. A transition is state, symbol, next
   * state.
   */
  public static Constraint regular(
      List<? extends IntExpr> word, long start, long[] accepting, long[][] transitions) {
    return global(
        new Automaton(),
        withRows(List.of(word, IntExpr.listOf(start), IntExpr.listOf(accepting)), transitions));
  }

  /** Returns the constraint that two lists are permutations of 1 to n, each the other's inverse. */
  public static Constraint assignment(
      List<? extends IntExpr> first, List<? extends IntExpr> second) {
    return global(new InversePermutations(), List.of(first, second));
  }

  /**
   * Returns the constraint that going from each position to its successor makes one cycle of all.
   * Positions count from 1.
   */
  public static Constraint circuit(List<? extends IntExpr> successors) {
    return global(new Circuit(), List.of(successors));
  }

  /** Returns the constraint that one list comes strictly before another, as in a dictionary. */
  public static Constraint lexLess(List<? extends IntExpr> first, List<? extends IntExpr> second) {
    return global(new LexicalOrder(true), List.of(first, second));
  }

  /** Returns the constraint that one list comes before another or equals it. */
  public static Constraint lexLessOrEqual(
      List<? extends IntExpr> first, List<? extends IntExpr> second) {
    return global(new LexicalOrder(false), List.of(first, second));
  }

  /** Returns the constraint that no two tasks run at one time. No duration is negative. */
  public static Constraint serialized(
      List<? extends IntExpr> starts, List<? extends IntExpr> durations) {
    return global(new Serialized(false), List.of(starts, durations));
  }

  /**
   * Returns the constraint that tasks never demand more than a capacity. Only starts may be
   * negative.
   */
  public static Constraint cumulative(
      List<? extends IntExpr> starts,
      List<? extends IntExpr> durations,
      List<? extends IntExpr> demands,
      IntExpr capacity) {
    return global(new Cumulative(false), List.of(starts, durations, demands, List.of(capacity)));
  }

  /** Like {@link #serialized}, among the tasks whose presence is 1. That of the others is 0. */
  public static Constraint serializedOptional(
      List<? extends IntExpr> starts,
      List<? extends IntExpr> durations,
      List<? extends IntExpr> presences) {
    return global(new Serialized(true), List.of(starts, durations, presences));
  }

  /** Like {@link #cumulative}, among the tasks whose presence is 1. That of the others is 0. */
  public static Constraint cumulativeOptional(
      List<? extends IntExpr> starts,
      List<? extends IntExpr> durations,
      List<? extends IntExpr> demands,
      List<? extends IntExpr> presences,
      IntExpr capacity) {
    return global(
        new Cumulative(true), List.of(starts, durations, demands, presences, List.of(capacity)));
  }

  /**
   * Returns the constraint that no two rectangles overlap. Each is given by its least corner and
   * its size.
   */
  public static Constraint diffn(
      List<? extends IntExpr> xs,
      List<? extends IntExpr> ys,
      List<? extends IntExpr> widths,
      List<? extends IntExpr> heights) {
    return global(new Diffn(), List.of(xs, ys, widths, heights));
  }

  /** Like {@link #circuit}, but a position that is its own successor is left out. All may be. */
  public static Constraint subcircuit(List<? extends IntExpr> successors) {
    return global(new Subcircuit(), List.of(successors));
  }

  /**
   * Returns the constraint that vehicles visit every customer once. There is a vehicle for each
   * capacity. The first positions are their depots, and the others are customers. The successors
   * make one cycle through each depot, and the demands on it add up to at most its capacity. The
   * depot of an unused vehicle is its own successor.
   *
   * @param demands one for each position, depots included
   */
  public static Constraint routes(
      List<? extends IntExpr> successors, long[] demands, long[] capacities) {
    return global(
        new Routes(false),
        List.of(successors, IntExpr.listOf(demands), IntExpr.listOf(capacities)));
  }

  /** Like {@link #routes}, but a customer that is its own successor is left out. */
  public static Constraint routesOptional(
      List<? extends IntExpr> successors, long[] demands, long[] capacities) {
    return global(
        new Routes(true), List.of(successors, IntExpr.listOf(demands), IntExpr.listOf(capacities)));
  }

  /**
   * Returns the constraint that times follow the {@link #routes}. Each vehicle leaves its depot at
   * time 0, and may wait. The time of a customer is when it is served, and that of a depot when its
   * vehicle is back, so the bounds of the times are the time windows.
   *
   * @param travel the least time from each position to each other, with the service at the first
   */
  public static Constraint routeTimes(
      List<? extends IntExpr> successors,
      int vehicles,
      double[][] travel,
      List<? extends RealExpr> times) {
    return routeTimes(successors, 1, vehicles, travel, times);
  }

  static Constraint routeTimes(
      List<? extends IntExpr> successors,
      long first,
      int vehicles,
      double[][] travel,
      List<? extends RealExpr> times) {
    List<Operand> positions = IntExpr.operands(successors);
    List<Operand> moments = times.stream().map(time -> time.operand).toList();
    var drives =
        Arrays.stream(travel)
            .map(row -> Arrays.stream(row).mapToObj(t -> RealExpr.of(t).operand.node()).toList())
            .toList();
    try {
      return new Constraint(
          Operand.derived(
              RouteTimes.of(
                  Operand.nodes(positions), first, vehicles, drives, Operand.nodes(moments)),
              Stream.concat(positions.stream(), moments.stream()).toList()));
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(refusal.getMessage(), refusal);
    }
  }

  /**
   * Returns the constraint that each item is in a bin, and that the sizes in each bin add up to its
   * load.
   */
  public static Constraint binPacking(
      List<? extends IntExpr> bins, List<? extends IntExpr> sizes, List<? extends IntExpr> loads) {
    return global(new BinPacking(), List.of(bins, sizes, loads));
  }

  /** Returns the constraint that no two are equal, unless they are the exempt value. */
  public static Constraint allDifferentExcept(IntExpr exempt, List<? extends IntExpr> values) {
    return global(new AllDifferentExcept(), List.of(List.of(exempt), values));
  }

  /** Returns the constraint that a list holds so many different values. */
  public static Constraint nValue(List<? extends IntExpr> list, IntExpr count) {
    return global(new NValue(), List.of(list, List.of(count)));
  }

  /**
   * Returns the constraint that each of the values occurs in a list only after the one before it
   * has.
   */
  public static Constraint valuePrecede(
      List<? extends IntExpr> values, List<? extends IntExpr> list) {
    return global(new ValuePrecedence(), List.of(values, list));
  }

  /** Returns the constraint that a value is the least of a list. An empty list has none. */
  public static Constraint minimum(List<? extends IntExpr> list, IntExpr value) {
    return global(new ListExtremum(true), List.of(list, List.of(value)));
  }

  /** Returns the constraint that a value is the greatest of a list. An empty list has none. */
  public static Constraint maximum(List<? extends IntExpr> list, IntExpr value) {
    return global(new ListExtremum(false), List.of(list, List.of(value)));
  }

  /** The same as {@link #assignment}. */
  public static Constraint inverse(List<? extends IntExpr> first, List<? extends IntExpr> second) {
    return assignment(first, second);
  }

  /** Returns the constraint that no two present tasks run at one time. One of size 0 never runs. */
  public static Constraint noOverlap(List<IntervalVar> tasks) {
    List<IntExpr> starts = tasks.stream().map(IntervalVar::start).toList();
    List<IntExpr> sizes = tasks.stream().map(IntervalVar::size).toList();
    return tasks.stream().anyMatch(IntervalVar::isOptional)
        ? serializedOptional(starts, sizes, tasks.stream().map(IntervalVar::presence).toList())
        : serialized(starts, sizes);
  }

  /** Returns the constraint that the present tasks never demand more than a capacity. */
  public static Constraint cumulative(
      List<IntervalVar> tasks, List<? extends IntExpr> demands, IntExpr capacity) {
    List<IntExpr> starts = tasks.stream().map(IntervalVar::start).toList();
    List<IntExpr> sizes = tasks.stream().map(IntervalVar::size).toList();
    return tasks.stream().anyMatch(IntervalVar::isOptional)
        ? cumulativeOptional(
            starts, sizes, demands, tasks.stream().map(IntervalVar::presence).toList(), capacity)
        : cumulative(starts, sizes, demands, capacity);
  }

  /**
   * Returns the constraint that a present task is carried out by just one of the options, which has
   * its start and its size, and an absent task by none.
   */
  public static Constraint alternative(IntervalVar task, List<IntervalVar> options) {
    List<IntExpr> presences = options.stream().map(IntervalVar::presence).toList();
    List<IntExpr> sizes = options.stream().map(IntervalVar::size).toList();
    List<Constraint> parts = new ArrayList<>(List.of(IntExpr.sum(presences).eq(task.presence())));
    for (IntervalVar option : options) {
      parts.add(option.isPresent().implies(option.size().eq(task.size())));
      if (option.start() != task.start()) {
        parts.add(option.isPresent().implies(option.start().eq(task.start())));
      }
    }
    if (sizes.stream().allMatch(size -> size.operand.node() instanceof Numeral)) {
      // This follows, but it bounds the size before any option is chosen.
      parts.add(task.isPresent().implies(task.size().eq(scalarProduct(sizes, presences))));
    }
    return Constraint.all(parts);
  }

  /** Returns a special ordered set of type 1: the constraint that at most one is not zero. */
  public static Constraint sos1(List<? extends RealExpr> members) {
    List<Operand> parts = members.stream().map(member -> member.operand).toList();
    return new Constraint(
        Operand.derived(OrderedSets.ofTypeOne(Operand.nodes(parts)), parts),
        new Constraint.OrderedSet(1, parts));
  }

  /** Returns a special ordered set of type 2: all are zero, but for two neighbours at most. */
  public static Constraint sos2(List<? extends RealExpr> members) {
    List<Operand> parts = members.stream().map(member -> member.operand).toList();
    return new Constraint(
        Operand.derived(OrderedSets.ofTypeTwo(Operand.nodes(parts)), parts),
        new Constraint.OrderedSet(2, parts));
  }

  /** Returns a constraint that your own propagator enforces. It can be negated like any other. */
  public static Constraint custom(
      List<? extends IntExpr> variables, Filter.Wake wake, Filter filter) {
    List<Operand> operands = IntExpr.operands(variables);
    return new Constraint(
        Operand.derived(
            Opaque.of(
                new FilterAdapter(requireNonNull(wake), requireNonNull(filter)),
                Operand.nodes(operands)),
            operands));
  }

  private static List<List<? extends IntExpr>> withRows(
      List<List<? extends IntExpr>> first, long[][] rows) {
    return Stream.concat(first.stream(), Arrays.stream(rows).map(IntExpr::listOf)).toList();
  }

  private static Constraint global(
      GlobalDefinition definition, List<List<? extends IntExpr>> rows) {
    List<List<Operand>> operands = rows.stream().map(IntExpr::operands).toList();
    try {
      return new Constraint(
          Operand.derived(
              Global.of(definition, operands.stream().map(Operand::nodes).toList()),
              operands.stream().flatMap(List::stream).toList()));
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(refusal.getMessage(), refusal);
    }
  }
}
