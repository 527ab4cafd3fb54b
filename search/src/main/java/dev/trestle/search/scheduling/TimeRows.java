package dev.trestle.search.scheduling;

import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ClauseList;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows as precedences between times or coordinates, and clauses as disjunctions of those.
 * Times are whole numbers of ticks. What is no whole number is rounded to the safe side.
 */
final class TimeRows {
  /** Stands for time zero in a precedence. */
  static final int ORIGIN = -1;

  /** No lag or finite bound is larger, so that sums along any path fit into a long. */
  static final double MAX_TIME = 0x1p40;

  /** Stands for a missing bound. Negated, it is the lag in a mode without the precedence. */
  static final long FAR = 1L << 50;

  private static final long MAX_TICKS = 1_000_000;
  private static final double ROUNDING = 1e-6;

  /** {@code from + lag <= to}, on variables or on activities. */
  record Precedence(int from, int to, Amount lag) {}

  /** The ticks in one unit of the model. */
  final long ticks;

  private final Problem problem;
  private final Variables variables;
  private final Rows rows;
  private final Choices choices;

  /** By literal, the row that it guards; -1 if there is none, and -2 if there are several. */
  private final int[] guarded;

  /** If the starts are all reals, a tick is a common divisor of the constants. Else it is 1. */
  TimeRows(Problem problem, Choices choices, boolean hasRealStarts) {
    this.problem = problem;
    this.choices = choices;
    variables = problem.variables();
    rows = problem.rows();
    guarded = new int[2 * variables.size()];
    Arrays.fill(guarded, -1);
    for (int i = 0; i < rows.size(); i++) {
      if (rows.guard(i) != Booleans.TRUE) {
        guarded[rows.guard(i)] = guarded[rows.guard(i)] == -1 ? i : -2;
      }
    }
    ticks = hasRealStarts ? commonDenominator() : 1;
  }

  /** Whether the first pair of variables that a guarded row keeps apart are reals. */
  static boolean separatesReals(Problem problem) {
    Rows rows = problem.rows();
    for (int i = 0; i < rows.size(); i++) {
      int k = rows.start(i);
      if (rows.guard(i) != Booleans.TRUE
          && rows.length(i) == 2
          && rows.coefficient(k) == -rows.coefficient(k + 1)
          && rows.relation(i) != Relation.EQ
          && rows.relation(i) != Relation.NE) {
        return !problem.variables().isInteger(rows.column(k));
      }
    }
    return false;
  }

  private long commonDenominator() {
    long common = 1;
    for (int i = 0; i < rows.size() && common < MAX_TICKS; i++) {
      if (rows.length(i) == 2 && !variables.isInteger(rows.column(rows.start(i)))) {
        common = widen(common, rows.exactLimit(i).divide(rows.exactCoefficient(rows.start(i))));
      }
    }
    for (int j = 0; j < variables.size() && common < MAX_TICKS; j++) {
      common = widen(widen(common, variables.range(j).lower()), variables.range(j).upper());
    }
    return common;
  }

  private static long widen(long common, @Nullable Rational number) {
    if (number == null || number.isInteger()) {
      return common;
    }
    BigInteger known = BigInteger.valueOf(common);
    BigInteger multiple =
        known.multiply(number.denominator().divide(known.gcd(number.denominator())));
    return multiple.min(BigInteger.valueOf(MAX_TICKS)).longValue();
  }

  long low(int variable) {
    return roundUp(variables.low(variable));
  }

  long high(int variable) {
    return -roundUp(-variables.high(variable));
  }

  private long roundUp(double value) {
    return (long) Math.max(-FAR, Math.min(FAR, Math.ceil(value * (double) ticks - ROUNDING)));
  }

  /** The tick of a variable in a solution. */
  long timeIn(double[] values, int variable) {
    return roundUp(values[variable]);
  }

  void fix(int variable, long time, Restriction restriction) {
    restriction.fix(variable, Rational.of(time).divide(Rational.of(ticks)));
  }

  /**
   * The precedence that a row demands where its guard holds, or null if it is none. A guard that a
   * choice decides is taken into the lag.
   *
   * @param sign 1, or -1 for the other half of an equation
   */
  @Nullable Precedence precedence(int row, int sign) {
    int guard = rows.guard(row);
    int guardChoice =
        guard == Booleans.TRUE ? Choices.NONE : choices.of(Booleans.variableOf(guard));
    int choice = Math.max(Choices.CONSTANT, guardChoice);
    int from = ORIGIN;
    int to = ORIGIN;
    double unit = 0;
    for (int k = rows.start(row); k < rows.end(row); k++) {
      int j = rows.column(k);
      double a = sign * rows.coefficient(k);
      if (choices.of(j) != Choices.NONE
          && (choice == Choices.CONSTANT || choice == choices.of(j))) {
        choice = choices.of(j);
      } else if (choices.of(j) != Choices.NONE
          || (a > 0 ? from : to) != ORIGIN
          || (unit != 0 && unit != Math.abs(a))) {
        return null;
      } else {
        unit = Math.abs(a);
        from = a > 0 ? j : from;
        to = a > 0 ? to : j;
      }
    }
    if (unit == 0 || rows.relation(row) == Relation.NE) {
      return null;
    }
    long[] lags = new long[choices.width(choice)];
    for (int mode = 0; mode < lags.length; mode++) {
      double lag = sign * decidedPart(row, mode) / unit;
      if (!(Math.abs(lag) * (double) ticks <= MAX_TIME)) {
        return null;
      }
      lags[mode] = rows.relation(row) == Relation.LT ? 1 - roundUp(-lag) : roundUp(lag);
      lags[mode] = guardChoice == Choices.NONE || choices.holds(guard, mode) ? lags[mode] : -FAR;
    }
    return new Precedence(from, to, new Amount(choice, lags));
  }

  /** The sum of a row over the variables that a choice decides, less its limit. */
  private double decidedPart(int row, int mode) {
    double sum = -rows.limit(row);
    for (int k = rows.start(row); k < rows.end(row); k++) {
      int j = rows.column(k);
      sum += choices.of(j) == Choices.NONE ? 0 : rows.coefficient(k) * choices.table(j)[mode];
    }
    return sum;
  }

  /** The precedences of which a clause demands one, or null if it has any other literal. */
  @Nullable List<Precedence> disjunction(int clause) {
    ClauseList clauses = problem.clauses();
    List<Precedence> sides = new ArrayList<>(4);
    for (int k = clauses.start(clause); k < clauses.end(clause); k++) {
      Precedence side = guardedBy(clauses.literal(k));
      if (side == null) {
        return null;
      }
      sides.add(side);
    }
    return sides;
  }

  /** The row that a literal guards, or a negative number unless there is just one. */
  int rowOf(int literal) {
    return guarded[literal];
  }

  /** The one inequality between two variables that a literal guards, or null. */
  @Nullable Precedence guardedBy(int literal) {
    int row = guarded[literal];
    Precedence found = row < 0 || rows.relation(row) == Relation.EQ ? null : precedence(row, 1);
    return found == null || found.from == ORIGIN || found.to == ORIGIN ? null : found;
  }
}
