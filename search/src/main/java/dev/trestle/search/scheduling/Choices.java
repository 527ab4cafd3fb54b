package dev.trestle.search.scheduling;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.ElementOf;
import dev.trestle.model.constraint.Global;
import dev.trestle.search.problem.Argument;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ClauseList;
import dev.trestle.search.problem.ConstraintGraph;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The alternatives of a schedule, such as the machine or the mode of a task. A choice is a set of
 * 0/1 variables of which one is 1, or an integer with few values. Each variable that follows from
 * one choice alone, by equations, lookups and implications, gets a table of its value in each mode.
 */
final class Choices {
  /** The choice with a single mode, which constants depend on. */
  static final int CONSTANT = 0;

  /** What a variable without a table depends on. */
  static final int NONE = -1;

  private static final int MAX_MODES = 200;

  /** This bounds the memory for implications that never come to decide a variable. */
  private static final int MAX_PARTIAL_TABLES = 50_000;

  private final Problem problem;
  private final Variables variables;
  private final int[] choiceOf;
  private final double[] @Nullable [] tables;

  // By choice: the variables that tell its modes apart, and the modes that are not ruled out.
  private final List<int[]> selectors = new ArrayList<>();
  private final List<int[]> modes = new ArrayList<>();

  /** By variable and choice, tables that implications have begun to fill. The gaps are NaN. */
  private final Map<List<Integer>, double[]> partialTables = new HashMap<>();

  private final IntList pending = new IntList();

  /** Finds the choices behind some variables, which are sizes, demands and presences. */
  Choices(Problem problem, BitSet amounts) {
    this.problem = problem;
    variables = problem.variables();
    choiceOf = new int[variables.size()];
    Arrays.fill(choiceOf, NONE);
    tables = new double[variables.size()][];
    selectors.add(new int[0]);
    modes.add(new int[1]);
    if (amounts.isEmpty()) {
      return;
    }
    amounts.stream().map(variables::tested).filter(j -> j >= 0).forEach(this::chooseValue);
    for (Global global : problem.globals()) {
      if (global.definition() instanceof ElementOf) {
        int result = Argument.of(global.operand(global.operands().size() - 1)).variable();
        if (result >= 0 && amounts.get(result)) {
          chooseValue(Argument.of(global.operand(0)).variable());
        }
      }
    }
    findSelectors(amounts);
    amounts.stream().forEach(this::chooseValue);
  }

  int size() {
    return modes.size();
  }

  /** The choice that decides a variable, or {@link #NONE}. */
  int of(int variable) {
    return choiceOf[variable];
  }

  /** The value of a variable that a choice decides, by mode. */
  double[] table(int variable) {
    return requireNonNull(tables[variable]);
  }

  /** How many entries the tables of a choice have. */
  int width(int choice) {
    return choice == CONSTANT ? 1 : table(selectors.get(choice)[0]).length;
  }

  /** The modes of a choice that are not ruled out. */
  int[] modes(int choice) {
    return modes.get(choice);
  }

  void ruleOut(int choice, int mode) {
    modes.set(choice, Arrays.stream(modes(choice)).filter(other -> other != mode).toArray());
  }

  /** Whether every choice has a mode left. */
  boolean arePossible() {
    return modes.stream().allMatch(left -> left.length > 0);
  }

  /** Whether a literal, whose variable a choice decides, holds in a mode. */
  boolean holds(int literal, int mode) {
    return table(Booleans.variableOf(literal))[mode] == Booleans.valueOf(literal);
  }

  /** An operand of a global as an amount, or null if no choice decides it. */
  @Nullable Amount amount(Argument argument) {
    if (argument.isConstant()) {
      return Amount.of(argument.offset());
    }
    int j = argument.variable();
    return of(j) == NONE
        ? null
        : new Amount(
            of(j), Arrays.stream(table(j)).mapToLong(v -> (long) v + argument.offset()).toArray());
  }

  /** The mode of each choice in a solution. */
  int[] modesIn(double[] values) {
    int[] found = new int[size()];
    for (int choice = 1; choice < found.length; choice++) {
      found[choice] = modes(choice)[0];
      for (int mode : modes(choice)) {
        if (Arrays.stream(selectors.get(choice)).allMatch(j -> table(j)[mode] == values[j])) {
          found[choice] = mode;
        }
      }
    }
    return found;
  }

  /** Demands a mode of a choice. */
  void fix(int choice, int mode, Restriction restriction) {
    for (int j : selectors.get(choice)) {
      restriction.fix(j, (long) table(j)[mode]);
    }
  }

  /** Makes a choice of the values of an integer, if they are few and nothing decides them yet. */
  private void chooseValue(int j) {
    if (j < 0 || of(j) != NONE || !variables.isInteger(j)) {
      return;
    }
    boolean isNarrow = variables.high(j) - variables.low(j) < 100.0 * MAX_MODES;
    double[] values =
        LongStream.rangeClosed((long) variables.low(j), (long) variables.high(j))
            .takeWhile(unused -> isNarrow && Math.abs(variables.low(j)) < TimeRows.MAX_TIME)
            .filter(value -> variables.contains(j, value))
            .limit(MAX_MODES + 1)
            .asDoubleStream()
            .toArray();
    if (values.length > 0 && values.length <= MAX_MODES) {
      define(j, newChoice(new int[] {j}, values.length), values);
      deriveTables();
    }
  }

  /** Finds the sets of 0/1 variables of which one must be 1. */
  private void findSelectors(BitSet amounts) {
    Rows rows = problem.rows();
    for (int i = 0; i < rows.size(); i++) {
      double limit = rows.limit(i);
      boolean needsOne =
          rows.relation(i) == Relation.EQ || (rows.relation(i) == Relation.LE && limit < 0);
      if (needsOne
          && rows.guard(i) == Booleans.TRUE
          && IntStream.range(rows.start(i), rows.end(i))
              .allMatch(k -> rows.coefficient(k) == limit)) {
        chooseOne(IntStream.range(rows.start(i), rows.end(i)).map(rows::column).toArray());
      }
    }
    ClauseList clauses = problem.clauses();
    for (int c = 0; c < clauses.size(); c++) {
      int[] clause =
          IntStream.range(clauses.start(c), clauses.end(c)).map(clauses::literal).toArray();
      if (Arrays.stream(clause).allMatch(Booleans::isPositive)
          && Arrays.stream(clause).map(Booleans::variableOf).anyMatch(amounts::get)) {
        chooseOne(Arrays.stream(clause).map(Booleans::variableOf).toArray());
      }
    }
  }

  private void chooseOne(int[] bits) {
    if (bits.length > MAX_MODES
        || !Arrays.stream(bits).allMatch(j -> variables.isBoolean(j) && of(j) == NONE)) {
      return;
    }
    int choice = newChoice(bits, bits.length);
    for (int mode = 0; mode < bits.length; mode++) {
      double[] table = new double[bits.length];
      table[mode] = 1;
      define(bits[mode], choice, table);
    }
    deriveTables();
  }

  private int newChoice(int[] selecting, int count) {
    selectors.add(selecting);
    modes.add(IntStream.range(0, count).toArray());
    return modes.size() - 1;
  }

  private void define(int j, int choice, double[] table) {
    if (of(j) != NONE) {
      return;
    }
    choiceOf[j] = choice;
    tables[j] = table;
    pending.add(j);
    for (int mode = 0; mode < table.length; mode++) {
      double whole = Math.rint(table[mode]);
      if (variables.isInteger(j)) {
        if (Math.abs(table[mode] - whole) > 1e-6 || !variables.contains(j, (long) whole)) {
          ruleOut(choice, mode);
        }
        table[mode] = whole;
      }
    }
  }

  private void deriveTables() {
    ConstraintGraph graph = problem.graph();
    while (!pending.isEmpty()) {
      int j = pending.removeLast();
      for (int test : graph.testsOf(j)) {
        double tested = (double) variables.testedValue(test);
        define(test, of(j), Arrays.stream(table(j)).map(v -> v == tested ? 1 : 0).toArray());
      }
      for (int c : graph.constraintsOf(j)) {
        if (c < graph.firstClause()) {
          deriveFromRow(c, of(j));
        } else if (c < graph.firstGlobal()) {
          deriveFromClause(c - graph.firstClause(), j);
        } else if (c < graph.firstFormula()) {
          deriveFromLookup(problem.globals().get(c - graph.firstGlobal()), j);
        }
      }
    }
  }

  /** Solves an equation for its one variable that the choice does not decide yet. */
  private void deriveFromRow(int i, int choice) {
    Rows rows = problem.rows();
    int guard = rows.guard(i);
    if (rows.relation(i) != Relation.EQ
        || (guard != Booleans.TRUE && of(Booleans.variableOf(guard)) != choice)) {
      return;
    }
    int open = -1;
    for (int k = rows.start(i); k < rows.end(i); k++) {
      int owner = of(rows.column(k));
      if (owner != choice && (owner != NONE || open >= 0)) {
        return;
      }
      open = owner == NONE ? k : open;
    }
    for (int mode = 0; open >= 0 && mode < width(choice); mode++) {
      double rest = rows.limit(i);
      for (int k = rows.start(i); k < rows.end(i); k++) {
        rest -= k == open ? 0 : rows.coefficient(k) * table(rows.column(k))[mode];
      }
      if (guard == Booleans.TRUE || holds(guard, mode)) {
        imply(rows.column(open), choice, mode, rest / rows.coefficient(open));
      }
    }
  }

  private void deriveFromClause(int c, int j) {
    ClauseList clauses = problem.clauses();
    int first = clauses.start(c);
    if (clauses.end(c) != first + 2) {
      return;
    }
    boolean isFirst = Booleans.variableOf(clauses.literal(first)) == j;
    int own = clauses.literal(isFirst ? first : first + 1);
    int implied = clauses.literal(isFirst ? first + 1 : first);
    int bit = Booleans.variableOf(implied);
    for (int mode = 0; mode < width(of(j)); mode++) {
      if (!holds(own, mode)) {
        imply(bit, of(j), mode, Booleans.valueOf(implied));
        if (Booleans.isPositive(implied) && variables.tested(bit) >= 0) {
          imply(variables.tested(bit), of(j), mode, (double) variables.testedValue(bit));
        }
      }
    }
  }

  private void deriveFromLookup(Global global, int j) {
    Argument index = Argument.of(global.operand(0));
    if (!(global.definition() instanceof ElementOf) || index.variable() != j) {
      return;
    }
    int last = global.operands().size() - 1;
    Argument result = Argument.of(global.operand(last));
    for (int mode = 0; mode < table(j).length && !result.isConstant(); mode++) {
      long position = (long) table(j)[mode] + index.offset();
      if (position >= 1 && position < last) {
        Argument entry = Argument.of(global.operand((int) position));
        if (entry.isConstant()) {
          imply(result.variable(), of(j), mode, (double) (entry.offset() - result.offset()));
        }
      }
    }
  }

  /** Notes the value of a variable in one mode. Once it has one in all, it is decided. */
  private void imply(int j, int choice, int mode, double value) {
    if (of(j) != NONE) {
      return;
    }
    double[] table = partialTables.get(List.of(j, choice));
    if (table == null && partialTables.size() >= MAX_PARTIAL_TABLES) {
      return;
    }
    if (table == null) {
      table = new double[width(choice)];
      Arrays.fill(table, Double.NaN);
      partialTables.put(List.of(j, choice), table);
    }
    table[mode] = value;
    if (Arrays.stream(table).noneMatch(Double::isNaN)) {
      partialTables.remove(List.of(j, choice));
      define(j, choice, table);
    }
  }
}
