package dev.trestle.search.problem;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Total;
import dev.trestle.model.constraint.Global;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds, exactly, what follows cheaply from the variables that are fixed: by unit propagation, by
 * value tests, by rows with one open variable, and by {@link GlobalFixing}. It also notes which
 * constraints the domains have made redundant.
 */
final class FixingPropagation {
  /** A sum of doubles is trusted if it is further from a limit than this part of its terms. */
  private static final double MARGIN = 1e-9;

  private final Problem problem;
  private final Variables variables;
  private final ConstraintGraph graph;
  private final Rows rows;
  private final Limits limits;
  private final Range[] ranges;
  private final double[] lows;
  private final double[] highs;
  private final @Nullable IntegerSet[] holed;
  private final @Nullable Rational[] values;
  private final BitSet done = new BitSet();

  // The constraints, and the variables with value tests or tested, that must be looked at again.
  private final BitSet pendingConstraints = new BitSet();
  private final BitSet pendingVariables = new BitSet();
  private final GlobalFixing globals = new GlobalFixing(this);
  private boolean isConsistent = true;

  FixingPropagation(Problem problem, Limits limits) {
    this.problem = problem;
    this.limits = limits;
    variables = problem.variables();
    graph = problem.graph();
    rows = problem.rows();
    int size = variables.size();
    ranges = new Range[size];
    lows = new double[size];
    highs = new double[size];
    holed = new IntegerSet[size];
    values = new Rational[size];
    for (int j = 0; j < size; j++) {
      ranges[j] = variables.range(j);
      lows[j] = variables.low(j);
      highs[j] = variables.high(j);
      holed[j] = variables.valuesWithHoles(j);
      values[j] = lows[j] == highs[j] && ranges[j].isPoint() ? ranges[j].lower() : null;
    }
  }

  /** Returns false if there is no solution. */
  boolean run(Restriction restriction) {
    pendingConstraints.set(0, graph.firstFormula());
    pendingVariables.set(0, ranges.length);
    done.or(restriction.dropped);
    pendingVariables.andNot(restriction.ignored);
    restriction.ignored.stream()
        .forEach(
            j -> {
              values[j] = Rational.ZERO;
              Arrays.stream(graph.constraintsOf(j)).forEach(done::set);
            });
    for (int j = 0; j < ranges.length && isConsistent; j++) {
      Range demanded = restriction.ranges[j];
      if (demanded != null) {
        narrowQuietly(j, demanded);
      }
    }
    while (isConsistent && !(pendingConstraints.isEmpty() && pendingVariables.isEmpty())) {
      limits.check();
      drain(pendingVariables, this::propagateTests);
      drain(pendingConstraints, this::propagate);
    }
    if (isConsistent) {
      new UnneededVariables(problem, this).fix(restriction);
    }
    return isConsistent;
  }

  private void drain(BitSet pending, IntConsumer action) {
    for (int k = pending.nextSetBit(0); k >= 0 && isConsistent; k = pending.nextSetBit(k + 1)) {
      pending.clear(k);
      action.accept(k);
    }
  }

  /** The value of a variable that is fixed, or null. */
  @Nullable Rational value(int variable) {
    return values[variable];
  }

  @Nullable Rational[] values() {
    return values;
  }

  Range range(int variable) {
    return ranges[variable];
  }

  @Nullable IntegerSet valuesWithHoles(int variable) {
    return holed[variable];
  }

  /** Whether a constraint, by its number in the graph, holds throughout the domains. */
  boolean isDone(int constraint) {
    return done.get(constraint);
  }

  /** A constant if the variable of the literal is fixed, and otherwise the literal. */
  int simplified(int literal) {
    Rational value = Booleans.isConstant(literal) ? null : values[Booleans.variableOf(literal)];
    if (value == null) {
      return literal;
    }
    return value.signum() == Booleans.valueOf(literal) ? Booleans.TRUE : Booleans.FALSE;
  }

  private boolean narrowQuietly(int j, Range range) {
    IntegerSet known = holed[j];
    if (known != null) {
      return setValues(j, known.intersect(Domains.integersIn(range)));
    }
    Range common = ranges[j].intersect(range);
    return setRange(j, variables.isInteger(j) ? common.roundedInward() : common);
  }

  private boolean setValues(int j, IntegerSet set) {
    if (set.isEmpty()) {
      isConsistent = false;
      return false;
    }
    IntegerSet before = holed[j];
    holed[j] = set.chunks().size() > 1 ? set : null;
    boolean hasOtherEnds = setRange(j, Domains.rangeOf(set));
    return hasOtherEnds || !Objects.equals(before, holed[j]);
  }

  private boolean setRange(int j, Range range) {
    if (range.equals(ranges[j])) {
      return false;
    }
    isConsistent &= !range.isEmpty();
    ranges[j] = range;
    Rational low = range.lower();
    Rational high = range.upper();
    lows[j] = low == null ? Double.NEGATIVE_INFINITY : low.doubleValue();
    highs[j] = high == null ? Double.POSITIVE_INFINITY : high.doubleValue();
    values[j] = range.isPoint() ? low : null;
    return true;
  }

  void narrow(int j, Range range) {
    if (narrowQuietly(j, range)) {
      wake(j);
    }
  }

  void narrow(int j, IntegerSet allowed) {
    if (setValues(j, domain(j).intersect(allowed))) {
      wake(j);
    }
  }

  private IntegerSet domain(int j) {
    IntegerSet known = holed[j];
    return known != null ? known : Domains.integersIn(ranges[j]);
  }

  private boolean contains(int j, long value) {
    IntegerSet known = holed[j];
    return known != null
        ? known.contains(Endpoint.of(value))
        : ranges[j].contains(Rational.of(value));
  }

  private void remove(int j, long value) {
    if (contains(j, value)) {
      narrow(j, IntegerSet.satisfying(Relation.NE, Rational.of(value)));
    }
  }

  private void wake(int j) {
    pendingVariables.set(j);
    for (int constraint : graph.constraintsOf(j)) {
      if (constraint < graph.firstFormula() && !done.get(constraint)) {
        pendingConstraints.set(constraint);
      }
    }
  }

  private void assume(int literal) {
    if (Booleans.isConstant(literal)) {
      isConsistent &= literal == Booleans.TRUE;
    } else {
      narrow(Booleans.variableOf(literal), Range.point(Rational.of(Booleans.valueOf(literal))));
    }
  }

  private void propagateTests(int j) {
    Rational value = values[j];
    int tested = variables.tested(j);
    if (value != null && tested >= 0 && value.signum() > 0) {
      narrow(tested, Range.point(Rational.of(variables.testedValue(j))));
    } else if (value != null && tested >= 0) {
      remove(tested, variables.testedValue(j));
    }
    for (int test : graph.testsOf(j)) {
      boolean isPossible = contains(j, variables.testedValue(test));
      if (values[test] == null && (!isPossible || value != null)) {
        assume(Booleans.literal(test, isPossible));
      }
    }
  }

  private void propagate(int constraint) {
    if (done.get(constraint)) {
      return;
    }
    if (constraint < graph.firstClause()) {
      propagateRow(constraint);
    } else if (constraint < graph.firstGlobal()) {
      propagateClause(constraint);
    } else {
      Global global = problem.globals().get(constraint - graph.firstGlobal());
      done.set(constraint, globals.propagate(global));
    }
  }

  private void propagateClause(int constraint) {
    ClauseList clauses = problem.clauses();
    int c = constraint - graph.firstClause();
    int open = 0;
    int last = Booleans.FALSE;
    for (int k = clauses.start(c); k < clauses.end(c); k++) {
      int literal = simplified(clauses.literal(k));
      if (literal == Booleans.TRUE) {
        done.set(constraint);
        return;
      }
      open += literal == Booleans.FALSE ? 0 : 1;
      last = literal == Booleans.FALSE ? last : literal;
    }
    if (open <= 1) {
      done.set(constraint);
      assume(last);
    }
  }

  private void propagateRow(int i) {
    int guard = simplified(rows.guard(i));
    if (guard == Booleans.FALSE) {
      done.set(i);
      return;
    }
    int open = 0;
    int openEntry = -1;
    double least = -rows.limit(i);
    double greatest = least;
    double size = Math.abs(least);
    for (int k = rows.start(i); k < rows.end(i); k++) {
      int j = rows.column(k);
      double a = rows.coefficient(k);
      double low = a * (a > 0 ? lows[j] : highs[j]);
      double high = a * (a > 0 ? highs[j] : lows[j]);
      least += low;
      greatest += high;
      size += finiteSize(low, a) + finiteSize(-high, a);
      open += values[j] == null ? 1 : 0;
      openEntry = values[j] == null ? k : openEntry;
    }
    // Each term and each addition is off by a few units in the last place of the size, and no row
    // has so many that this reaches the margin. A size that is NaN decides nothing.
    double margin = size * (MARGIN + 0x1p-50 * rows.length(i)) + 1e-200;
    int sign = least > margin ? 1 : greatest < -margin ? -1 : 0;
    if (sign != 0 || open == 0) {
      decide(i, guard, rows.relation(i).holds(sign != 0 ? sign : fixedPart(i).signum()));
    } else if (open == 1 && guard == Booleans.TRUE) {
      boundBy(i, openEntry);
    }
  }

  /** The size of a term's lower bound. It is NaN if that may have overflowed or underflowed. */
  private static double finiteSize(double low, double coefficient) {
    double scale = Math.abs(coefficient);
    if (!(scale > 1e-50 && scale < 1e50) || low == Double.POSITIVE_INFINITY) {
      return Double.NaN;
    }
    return Double.isInfinite(low) ? 0 : Math.abs(low);
  }

  private void decide(int i, int guard, boolean holds) {
    done.set(i);
    if (!holds) {
      assume(Booleans.negate(guard));
    } else if (rows.definesGuard(i) && guard != Booleans.TRUE && isOnlyName(guard)) {
      assume(guard);
    }
  }

  /** A guard that occurs in no other row can be made true at no risk, even under fixings. */
  private boolean isOnlyName(int guard) {
    int[] constraints = graph.constraintsOf(Booleans.variableOf(guard));
    return constraints.length < 2 || constraints[1] >= graph.firstClause();
  }

  /** The sum of a row over its fixed variables, less its limit. */
  private Rational fixedPart(int i) {
    Total total = new Total(rows.exactLimit(i).negate());
    for (int k = rows.start(i); k < rows.end(i); k++) {
      Rational value = values[rows.column(k)];
      if (value != null && value.signum() != 0) {
        total.add(rows.exactCoefficient(k), value);
      }
    }
    return total.value();
  }

  /** Turns a row with one open variable into a domain, unless it would have an open end. */
  private void boundBy(int i, int entry) {
    int j = rows.column(entry);
    Rational coefficient = rows.exactCoefficient(entry);
    Relation relation = rows.relation(i).scaledBy(coefficient.signum());
    Rational limit = fixedPart(i).negate().divide(coefficient);
    if (!relation.isStrict() && relation != Relation.NE) {
      done.set(i);
      narrow(j, Range.satisfying(relation, limit));
    } else if (variables.isInteger(j)) {
      done.set(i);
      narrow(j, IntegerSet.satisfying(relation, limit));
    }
  }

  /** Says that there is no solution. */
  void fail() {
    isConsistent = false;
  }

  boolean isConsistent() {
    return isConsistent;
  }

  /** Fixes a variable without propagating. Nothing that is still open may depend on it. */
  void settle(int variable, @Nullable Rational value) {
    values[variable] = value;
  }

  void markDone(int constraint) {
    done.set(constraint);
  }
}
