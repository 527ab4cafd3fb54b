package dev.trestle.search.lns;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Relation;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Argument;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ClauseList;
import dev.trestle.search.problem.ConstraintGraph;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.problem.Rows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Neighbourhoods that keep the order of the tasks that are not freed, and not their times (Laborie
 * and Godard, 2007). Everything can then shift to make room. A disjunction keeps the side that
 * holds, and a resource keeps a chain of precedences.
 */
final class KeptOrders {
  private final HeuristicContext context;
  private final Problem problem;
  private final VariableRoles roles;
  private final ConstraintGraph graph;

  /** For each clause that has a name among its literals, the variables that it depends on. */
  private final Map<Integer, int[]> disjunctions = new LinkedHashMap<>();

  private final List<Argument[][]> resources;

  KeptOrders(HeuristicContext context, VariableRoles roles) {
    this.context = context;
    this.roles = roles;
    problem = context.problem();
    graph = problem.graph();
    resources = roles.resources.stream().map(Argument::rowsOf).toList();
    for (int c = 0; c < problem.clauses().size(); c++) {
      int[] scope = graph.scope(graph.firstClause() + c);
      int[] inputs = Arrays.stream(scope).flatMap(this::inputs).distinct().toArray();
      if (Arrays.stream(inputs).anyMatch(roles.isTime::get)) {
        disjunctions.put(c, inputs);
      }
    }
  }

  /** The row that a name stands for, which is the first that it guards. */
  private int rowOf(int name) {
    for (int i : graph.constraintsOf(name)) {
      if (i < graph.firstClause() && Booleans.variableOf(problem.rows().guard(i)) == name) {
        return i;
      }
    }
    throw new AssertionError("a name guards a row");
  }

  private IntStream inputs(int j) {
    int tested = problem.variables().tested(j);
    return roles.names.get(j)
        ? Arrays.stream(graph.scope(rowOf(j))).filter(input -> input != j)
        : IntStream.of(tested < 0 ? j : tested);
  }

  Neighbourhood around(Selections.Kind kind) {
    return new Neighbourhood() {
      @Override
      public String name() {
        return "LNS " + kind.name();
      }

      @Override
      public boolean isReady() {
        return context.best() != null;
      }

      @Override
      public Restriction draw(double freePart) {
        BitSet free = kind.rule().choose(roles.times, KeptValues.count(roles.times, freePart));
        free.and(roles.isTime);
        return restriction(free, requireNonNull(context.best()));
      }
    };
  }

  private Restriction restriction(BitSet freeTimes, Candidate best) {
    Restriction restriction = new Restriction(problem);
    // A choice, such as a machine, stays only if a task or a disjunction that stays depends on it.
    BitSet held = new BitSet();
    BitSet released = new BitSet();
    disjunctions.forEach(
        (clause, inputs) -> {
          if (Arrays.stream(inputs).noneMatch(freeTimes::get)) {
            keepSide(clause, best.values(), restriction);
            Arrays.stream(inputs).forEach(held::set);
          }
        });
    for (Argument[][] resource : resources) {
      keepChains(resource, freeTimes, best.values(), restriction);
      for (int task = 0; task < resource[0].length; task++) {
        BitSet side = isFree(resource[0][task], freeTimes) ? released : held;
        for (Argument[] row : resource) {
          if (row.length == resource[0].length && !row[task].isConstant()) {
            side.set(row[task].variable());
          }
        }
      }
    }
    held.andNot(released);
    for (int j : roles.choices) {
      if (held.get(j) && !roles.isTime.get(j)) {
        KeptValues.keep(j, best, restriction);
      }
    }
    context.charge(disjunctions.size());
    return restriction;
  }

  private static boolean isFree(Argument start, BitSet freeTimes) {
    return !start.isConstant() && freeTimes.get(start.variable());
  }

  /** Keeps a literal that is no row if one holds, and otherwise the row with the most room. */
  private void keepSide(int clause, double[] values, Restriction restriction) {
    ClauseList clauses = problem.clauses();
    Rows rows = problem.rows();
    int chosen = Booleans.FALSE;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int k = clauses.start(clause); k < clauses.end(clause); k++) {
      int literal = clauses.literal(k);
      int j = Booleans.variableOf(literal);
      double room = Booleans.holds(literal, values) ? 0 : Double.NEGATIVE_INFINITY;
      int i = roles.names.get(j) ? rowOf(j) : -1;
      if (i < 0 || rows.relation(i) == Relation.NE) {
        room = room < 0 ? room : Double.POSITIVE_INFINITY;
      } else if (rows.guard(i) == literal && rows.relation(i) == Relation.LE) {
        double slack = rows.limit(i) - rows.sum(i, values);
        room = slack >= 0 ? slack : room;
      }
      chosen = room > greatest ? literal : chosen;
      greatest = Math.max(greatest, room);
    }
    if (chosen != Booleans.FALSE) {
      restriction.assume(chosen);
    }
  }

  /** Each task that stays keeps the first task that starts after it, and the last before it. */
  private void keepChains(
      Argument[][] resource, BitSet freeTimes, double[] values, Restriction restriction) {
    Argument[] starts = resource[0];
    Argument[] durations = resource[1];
    TreeMap<Long, Integer> byStart = new TreeMap<>();
    TreeMap<Long, Integer> byEnd = new TreeMap<>();
    IntList kept = new IntList();
    for (int task = 0; task < starts.length; task++) {
      if (!isFree(starts[task], freeTimes) && takesRoom(resource, task, values)) {
        kept.add(task);
        byStart.put(starts[task].valueAt(values), task);
        byEnd.put(starts[task].valueAt(values) + durations[task].valueAt(values), task);
      }
    }
    for (int task : kept.toArray()) {
      long start = starts[task].valueAt(values);
      Map.Entry<Long, Integer> next = byStart.ceilingEntry(start + durations[task].valueAt(values));
      Map.Entry<Long, Integer> last = byEnd.floorEntry(start);
      if (next != null) {
        restriction.requireOrder(starts[task], durations[task], starts[next.getValue()]);
      }
      if (last != null) {
        restriction.requireOrder(starts[last.getValue()], durations[last.getValue()], starts[task]);
      }
    }
    context.charge(10L * starts.length);
  }

  /** After the starts come the durations, and perhaps the demands and the presences. */
  private static boolean takesRoom(Argument[][] resource, int task, double[] values) {
    return Arrays.stream(resource)
        .skip(1)
        .allMatch(row -> row.length != resource[0].length || row[task].valueAt(values) > 0);
  }
}
