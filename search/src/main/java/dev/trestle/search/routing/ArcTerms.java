package dev.trestle.search.routing;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.ElementOf;
import dev.trestle.model.constraint.Global;
import dev.trestle.search.problem.Argument;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The variables that the successor of one stop determines. On each arc from that stop, such a
 * variable is a constant, or another variable plus a constant. Examples are a value test of the
 * successor, {@code distance[i, next[i]]} and {@code time[next[i]]}.
 */
final class ArcTerms {
  /** No stop, no head or no variable. */
  static final int NONE = -1;

  /** More than one stop. */
  static final int MANY = -2;

  /** Definitions may build on one another to this depth. */
  private static final int ROUNDS = 3;

  /** Bounds the memory: each table has an entry for each stop. */
  private static final int MAX_TABLES_PER_STOP = 24;

  private final Problem problem;
  private final Rows rows;
  private final Stops stops;
  private final int[] owners;

  /** For a value test, the head of its arc. */
  private final int[] heads;

  private final double[] @Nullable [] constants;
  private final int[] @Nullable [] entries;
  private final int[] tables;

  /** The one stop whose arcs say something of a variable, or NONE or MANY. */
  private final int[] users;

  private final BitSet definingRows = new BitSet();
  private final BitSet definingGlobals = new BitSet();

  ArcTerms(Problem problem, Stops stops) {
    this.problem = problem;
    this.stops = stops;
    rows = problem.rows();
    int size = problem.variables().size();
    owners = new int[size];
    heads = new int[size];
    users = new int[size];
    Arrays.fill(owners, NONE);
    Arrays.fill(heads, NONE);
    Arrays.fill(users, NONE);
    constants = new double[size][];
    entries = new int[size][];
    tables = new int[stops.size()];
    defineSuccessors();
    findUsers();
    defineByGuardedEquations();
    for (int round = 0; round < ROUNDS; round++) {
      for (int row = 0; row < rows.size(); row++) {
        defineByEquation(row);
      }
      for (int k = 0; k < problem.globals().size(); k++) {
        defineByElement(k);
      }
    }
  }

  /** The stop that determines a variable, or NONE. */
  int owner(int variable) {
    return variable < 0 ? NONE : owners[variable];
  }

  /** The head of the one arc on which a value test is 1, or NONE for any other variable. */
  int testedHead(int variable) {
    return heads[variable];
  }

  /** The constant part of a determined variable on the arc to a head. */
  double constant(int variable, int head) {
    double[] table = constants[variable];
    return table != null ? table[head] : heads[variable] == head ? 1 : 0;
  }

  /** The variable part of a determined variable on the arc to a head, or NONE. */
  int entry(int variable, int head) {
    int[] table = entries[variable];
    return table == null ? NONE : table[head];
  }

  /** Whether a variable is determined, and is a constant on each arc. */
  boolean isConstantOnArcs(int variable) {
    return owner(variable) >= 0 && entries[variable] == null;
  }

  /** Adds a multiple of a determined variable's constants to an array that goes by head. */
  void addTo(double[] sums, double factor, int variable) {
    double[] table = constants[variable];
    if (heads[variable] >= 0) {
      sums[heads[variable]] += factor;
    }
    for (int head = 0; table != null && head < sums.length; head++) {
      sums[head] += factor * table[head];
    }
  }

  /** Whether a row says no more than what a determined variable is. */
  boolean isDefiningRow(int row) {
    return definingRows.get(row);
  }

  boolean isDefiningGlobal(int global) {
    return definingGlobals.get(global);
  }

  /** The stop that determines those variables of a row that any does, or NONE or MANY. */
  int ownerOfRow(int row) {
    int owner = owner(Booleans.variableOf(rows.guard(row)));
    for (int k = rows.start(row); k < rows.end(row); k++) {
      owner = merged(owner, owners[rows.column(k)]);
    }
    return owner;
  }

  /** The entry that the index of an {@code element} picks on an arc, or null if there is none. */
  @Nullable Argument picked(Argument[][] element, int head) {
    Argument index = element[0][0];
    long position = Math.round(constant(index.variable(), head)) + index.offset();
    return position < 1 || position > element[1].length ? null : element[1][(int) position - 1];
  }

  /** The stop that determines the index of a global that is an {@code element}, or NONE. */
  int ownerOfIndex(Global global) {
    int index =
        global.definition() instanceof ElementOf ? Argument.of(global.operand(0)).variable() : NONE;
    return isConstantOnArcs(index) ? owners[index] : NONE;
  }

  private static int merged(int one, int other) {
    return one == NONE || one == other ? other : other == NONE ? one : MANY;
  }

  private double[] define(int variable, int stop) {
    owners[variable] = stop;
    tables[stop]++;
    double[] table = new double[stops.size()];
    constants[variable] = table;
    return table;
  }

  private boolean mayDefine(int variable, int stop) {
    return variable >= 0
        && stop >= 0
        && owners[variable] == NONE
        && merged(users[variable], stop) == stop
        && tables[stop] < MAX_TABLES_PER_STOP;
  }

  private void setEntry(int variable, int head, int entry) {
    int[] table = entries[variable];
    if (table == null && entry != NONE) {
      table = new int[stops.size()];
      Arrays.fill(table, NONE);
      entries[variable] = table;
    }
    if (table != null) {
      table[head] = entry;
    }
  }

  private void defineSuccessors() {
    for (int stop = 0; stop < stops.size(); stop++) {
      int tail = stop;
      Arrays.setAll(define(stops.variable(stop), stop), head -> (double) stops.value(tail, head));
    }
    Variables variables = problem.variables();
    for (int test = 0; test < owners.length; test++) {
      int stop = owner(variables.tested(test));
      if (stop >= 0 && owners[test] == NONE && stops.variable(stop) == variables.tested(test)) {
        owners[test] = stop;
        heads[test] = stops.head(stop, variables.testedValue(test));
      }
    }
  }

  private void findUsers() {
    for (int row = 0; row < rows.size(); row++) {
      int stop = owner(Booleans.variableOf(rows.guard(row)));
      for (int k = rows.start(row); stop >= 0 && k < rows.end(row); k++) {
        users[rows.column(k)] = merged(users[rows.column(k)], stop);
      }
    }
    for (Global global : problem.globals()) {
      int stop = ownerOfIndex(global);
      for (int k = 1; stop >= 0 && k < global.operands().size(); k++) {
        int variable = Argument.of(global.operand(k)).variable();
        if (variable >= 0) {
          users[variable] = merged(users[variable], stop);
        }
      }
    }
  }

  /** The head of the arc that guards an equation of one or two variables, or NONE. */
  private int headOfEquation(int row) {
    int guard = rows.guard(row);
    return guard >= 0
            && Booleans.isPositive(guard)
            && rows.relation(row) == Relation.EQ
            && rows.length(row) <= 2
        ? heads[Booleans.variableOf(guard)]
        : NONE;
  }

  /** Reads {@code next = j -> x = entry[j]} for all j, which is how reals are looked up. */
  private void defineByGuardedEquations() {
    int[] equations = new int[owners.length];
    for (int row = 0; row < rows.size(); row++) {
      for (int k = rows.start(row); headOfEquation(row) >= 0 && k < rows.end(row); k++) {
        equations[rows.column(k)]++;
      }
    }
    BitSet lookups = new BitSet();
    for (int variable = 0; variable < owners.length; variable++) {
      int stop = users[variable];
      if (equations[variable] > 1
          && mayDefine(variable, stop)
          && equations[variable] >= arcsFrom(stop)) {
        define(variable, stop);
        lookups.set(variable);
      }
    }
    for (int row = 0; row < rows.size(); row++) {
      for (int k = rows.start(row); headOfEquation(row) >= 0 && k < rows.end(row); k++) {
        if (lookups.get(rows.column(k))) {
          readEntry(row, k);
        }
      }
    }
  }

  private long arcsFrom(int tail) {
    return IntStream.range(0, stops.size())
        .filter(head -> head != tail && stops.allows(tail, head))
        .count();
  }

  private void readEntry(int row, int k) {
    int variable = rows.column(k);
    int head = headOfEquation(row);
    int other = rows.start(row) + rows.end(row) - 1 - k;
    if (other == k || rows.coefficient(other) == -rows.coefficient(k)) {
      requireNonNull(constants[variable])[head] = rows.limit(row) / rows.coefficient(k);
      setEntry(variable, head, other == k ? NONE : rows.column(other));
      definingRows.set(row);
    }
  }

  /** Reads an equation in which all variables but one are constants on the arcs from one stop. */
  private void defineByEquation(int row) {
    if (rows.guard(row) != Booleans.TRUE || rows.relation(row) != Relation.EQ) {
      return;
    }
    int open = NONE;
    for (int k = rows.start(row); k < rows.end(row); k++) {
      open = isConstantOnArcs(rows.column(k)) ? open : merged(open, k);
    }
    int stop = ownerOfRow(row);
    if (open < 0 || !mayDefine(rows.column(open), stop)) {
      return;
    }
    double[] table = define(rows.column(open), stop);
    Arrays.fill(table, rows.limit(row) / rows.coefficient(open));
    for (int k = rows.start(row); k < rows.end(row); k++) {
      if (k != open) {
        addTo(table, -rows.coefficient(k) / rows.coefficient(open), rows.column(k));
      }
    }
    definingRows.set(row);
    forbidOutsideBounds(rows.column(open));
  }

  private void defineByElement(int number) {
    Global global = problem.globals().get(number);
    int stop = ownerOfIndex(global);
    if (stop < 0) {
      return;
    }
    Argument result = Argument.of(global.operand(global.operands().size() - 1));
    if (!mayDefine(result.variable(), stop)) {
      return;
    }
    Argument[][] element = Argument.rowsOf(global);
    double[] table = define(result.variable(), stop);
    for (int head = 0; head < table.length; head++) {
      Argument entry = picked(element, head);
      if (entry == null) {
        stops.forbid(stop, head);
      } else if (stops.allows(stop, head)) {
        table[head] = (double) (entry.offset() - result.offset());
        setEntry(result.variable(), head, entry.isConstant() ? NONE : entry.variable());
      }
    }
    definingGlobals.set(number);
    forbidOutsideBounds(result.variable());
  }

  private void forbidOutsideBounds(int variable) {
    Variables variables = problem.variables();
    for (int head = 0; head < stops.size(); head++) {
      double value = constant(variable, head);
      if (entry(variable, head) == NONE
          && (Dimension.exceeds(value, variables.high(variable))
              || Dimension.exceeds(variables.low(variable), value))) {
        stops.forbid(owners[variable], head);
      }
    }
  }
}
