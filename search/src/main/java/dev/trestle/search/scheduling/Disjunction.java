package dev.trestle.search.scheduling;

import dev.trestle.kernel.IntList;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ClauseList;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.scheduling.Project.Condition;
import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A clause that keeps two times apart, in either order, unless one of its other literals holds.
 * Those excuses say, for example, that two tasks are on different machines.
 *
 * @param back null if presolve has found that order impossible
 */
@SuppressWarnings("ArrayRecordComponent") // Nobody changes the array.
record Disjunction(Precedence forth, @Nullable Precedence back, int[] excuses) {
  /** The excuses may depend on two choices with so many pairs of modes. */
  private static final int MAX_MODE_PAIRS = 1024;

  /** Those of a problem. One with a single order counts only between times that others order. */
  static List<Disjunction> allOf(Problem problem, TimeRows times) {
    ClauseList clauses = problem.clauses();
    List<Disjunction> found = new ArrayList<>();
    BitSet ordered = new BitSet();
    List<Precedence> sides = new ArrayList<>();
    IntList excuses = new IntList();
    for (int c = 0; c < clauses.size(); c++) {
      sides.clear();
      excuses.clear();
      for (int k = clauses.start(c); k < clauses.end(c); k++) {
        Precedence side = times.guardedBy(clauses.literal(k));
        if (side == null) {
          excuses.add(clauses.literal(k));
        } else {
          sides.add(side);
        }
      }
      if (sides.size() == 1) {
        found.add(new Disjunction(sides.get(0), null, excuses.toArray()));
      } else if (sides.size() == 2
          && sides.get(0).from() == sides.get(1).to()
          && sides.get(0).to() == sides.get(1).from()) {
        found.add(new Disjunction(sides.get(0), sides.get(1), excuses.toArray()));
        sides.forEach(side -> ordered.set(side.from()));
      }
    }
    found.removeIf(pair -> !ordered.get(pair.forth.from()) || !ordered.get(pair.forth.to()));
    return found;
  }

  /** The variables that the excuses depend on. */
  IntStream excusingVariables(Rows rows, TimeRows times) {
    return Arrays.stream(excuses)
        .flatMap(
            literal -> {
              int row = times.rowOf(literal);
              return row < 0
                  ? IntStream.of(Booleans.variableOf(literal))
                  : IntStream.range(rows.start(row), rows.end(row)).map(rows::column);
            });
  }

  /** In which modes no excuse holds, or null unless that depends on at most two choices. */
  @Nullable Condition condition(Rows rows, TimeRows times, Choices choices) {
    if (excuses.length == 0) {
      return Condition.ALWAYS;
    }
    int[] deciding = excusingVariables(rows, times).map(choices::of).distinct().sorted().toArray();
    if (deciding.length > 2 || deciding[0] == Choices.NONE) {
      return null;
    }
    int first = deciding[0];
    int second = deciding.length == 2 ? deciding[1] : Choices.CONSTANT;
    int width = choices.width(second);
    if (choices.width(first) * width > MAX_MODE_PAIRS) {
      return null;
    }
    boolean[] holds = new boolean[choices.width(first) * width];
    for (int cell = 0; cell < holds.length; cell++) {
      int firstMode = cell / width;
      int secondMode = cell % width;
      IntToDoubleFunction value =
          j -> choices.table(j)[choices.of(j) == first ? firstMode : secondMode];
      holds[cell] = true;
      for (int literal : excuses) {
        holds[cell] &= !isTrue(literal, rows, times.rowOf(literal), value);
      }
    }
    return new Condition(first, second, width, holds);
  }

  private static boolean isTrue(int literal, Rows rows, int row, IntToDoubleFunction value) {
    if (row < 0) {
      return value.applyAsDouble(Booleans.variableOf(literal)) == Booleans.valueOf(literal);
    }
    double sum = -rows.limit(row);
    for (int k = rows.start(row); k < rows.end(row); k++) {
      sum += rows.coefficient(k) * value.applyAsDouble(rows.column(k));
    }
    return rows.relation(row).holds((int) Math.signum(sum));
  }
}
