package dev.trestle.search.routing;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Global;
import dev.trestle.search.problem.Argument;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the arcs imply about the variables that they do not determine. Each precedence says that on
 * one arc, {@code later >= earlier + gap}. Either variable may be NONE, which stands for zero.
 *
 * <p>What the bounds already imply is not listed. An arc that contradicts them is forbidden.
 */
final class Precedences {
  private static final int NONE = ArcTerms.NONE;

  /** Stands in for the strictness of a row over reals. */
  private static final double STRICT_GAP = 1e-5;

  final IntList tails = new IntList();
  final IntList heads = new IntList();
  final IntList later = new IntList();
  final IntList earlier = new IntList();

  /** The bounds of each variable, provided that its stop is visited. */
  final double[] lows;

  final double[] highs;

  private double[] gaps = new double[16];
  private final Map<List<Integer>, Double> unconditional = new HashMap<>();
  private final Rows rows;
  private final Stops stops;
  private final ArcTerms terms;

  Precedences(Problem problem, Stops stops, ArcTerms terms) {
    this.stops = stops;
    this.terms = terms;
    rows = problem.rows();
    lows = new double[problem.variables().size()];
    highs = new double[lows.length];
    Arrays.setAll(lows, problem.variables()::low);
    Arrays.setAll(highs, problem.variables()::high);
    for (int row = 0; row < rows.size(); row++) {
      if (rows.relation(row) != Relation.NE && !terms.isDefiningRow(row)) {
        readRow(row);
      }
    }
    for (int k = 0; k < problem.globals().size(); k++) {
      Global global = problem.globals().get(k);
      if (terms.ownerOfIndex(global) >= 0 && !terms.isDefiningGlobal(k)) {
        readElement(terms.ownerOfIndex(global), Argument.rowsOf(global));
      }
    }
  }

  int size() {
    return tails.size();
  }

  double gap(int precedence) {
    return gaps[precedence];
  }

  /** The gap by which one variable always follows another, or null if no row says so. */
  @Nullable Double unconditionalGap(int laterVariable, int earlierVariable) {
    return unconditional.get(List.of(laterVariable, earlierVariable));
  }

  private void readElement(int tail, Argument[][] element) {
    Argument result = element[2][0];
    for (int head = 0; head < stops.size(); head++) {
      Argument entry = terms.picked(element, head);
      if (entry == null) {
        stops.forbid(tail, head);
      } else if (stops.allows(tail, head)) {
        Difference difference = new Difference((double) (entry.offset() - result.offset()));
        addOnArc(difference, tail, head, 1, entry.variable());
        addOnArc(difference, tail, head, -1, result.variable());
        addAll(tail, head, difference, Relation.EQ);
      }
    }
  }

  private void readRow(int row) {
    int tail = terms.ownerOfRow(row);
    int guard = rows.guard(row);
    int flag = Booleans.variableOf(guard);
    if (tail == ArcTerms.MANY || (guard != Booleans.TRUE && !terms.isConstantOnArcs(flag))) {
      return;
    }
    IntList determined = new IntList();
    Difference common = new Difference(-rows.limit(row));
    for (int k = rows.start(row); k < rows.end(row); k++) {
      if (terms.owner(rows.column(k)) >= 0) {
        determined.add(k);
      } else {
        common.add(rows.coefficient(k), rows.column(k));
      }
    }
    if (!common.isValid) {
      return;
    }
    if (tail == NONE) {
      addUnconditional(common, rows.relation(row));
    } else if (guard >= 0 && Booleans.isPositive(guard) && terms.testedHead(flag) >= 0) {
      readOnArc(row, tail, terms.testedHead(flag), common, determined);
    } else if (guard < 0 && isBigM(determined) && common.variables() == 2) {
      readOnArc(row, tail, terms.testedHead(rows.column(determined.get(0))), common, determined);
    } else if (determined.isEmpty() && common.variables() == 1 && isVisit(guard, tail)) {
      narrow(common, rows.relation(row));
    } else {
      for (int head = 0; head < stops.size(); head++) {
        if (guard < 0 || (terms.constant(flag, head) > 0.5) == Booleans.isPositive(guard)) {
          readOnArc(row, tail, head, common, determined);
        }
      }
    }
  }

  /** Whether a row is switched on by a large multiple of one value test. */
  private boolean isBigM(IntList determined) {
    return determined.size() == 1
        && terms.testedHead(rows.column(determined.get(0))) >= 0
        && rows.coefficient(determined.get(0)) > 0;
  }

  /** Whether a literal says that a stop is not left out. */
  private boolean isVisit(int literal, int stop) {
    return !Booleans.isPositive(literal) && terms.testedHead(Booleans.variableOf(literal)) == stop;
  }

  private void readOnArc(int row, int tail, int head, Difference common, IntList determined) {
    if (stops.allows(tail, head)) {
      Difference difference = common.copy();
      for (int k = 0; k < determined.size(); k++) {
        int entry = determined.get(k);
        addOnArc(difference, tail, head, rows.coefficient(entry), rows.column(entry));
      }
      addAll(tail, head, difference, rows.relation(row));
    }
  }

  private void addOnArc(Difference difference, int tail, int head, double factor, int variable) {
    if (terms.owner(variable) == tail) {
      difference.constant += factor * terms.constant(variable, head);
      difference.add(factor, terms.entry(variable, head));
    } else {
      difference.add(factor, variable);
    }
  }

  private void addAll(int tail, int head, Difference difference, Relation relation) {
    if (difference.isValid) {
      double gap = difference.gap() + (relation == Relation.LT ? STRICT_GAP : 0);
      add(tail, head, difference.negative, difference.positive, gap);
      if (relation == Relation.EQ) {
        add(tail, head, difference.positive, difference.negative, -gap);
      }
    }
  }

  private void add(int tail, int head, int after, int before, double gap) {
    if (Dimension.exceeds(bound(lows, before) + gap, bound(highs, after))) {
      stops.forbid(tail, head);
    } else if (tail != head && Dimension.exceeds(bound(highs, before) + gap, bound(lows, after))) {
      gaps = size() < gaps.length ? gaps : Arrays.copyOf(gaps, 2 * size());
      gaps[size()] = gap;
      tails.add(tail);
      heads.add(head);
      later.add(after);
      earlier.add(before);
    }
  }

  private static double bound(double[] bounds, int variable) {
    return variable == NONE ? 0 : bounds[variable];
  }

  private void addUnconditional(Difference difference, Relation relation) {
    if (difference.variables() == 2) {
      double gap = difference.gap();
      unconditional.merge(List.of(difference.negative, difference.positive), gap, Math::max);
      if (relation == Relation.EQ) {
        unconditional.merge(List.of(difference.positive, difference.negative), -gap, Math::max);
      }
    }
  }

  private void narrow(Difference bound, Relation relation) {
    boolean isUpper = bound.positive != NONE;
    int variable = isUpper ? bound.positive : bound.negative;
    double value = isUpper ? -bound.gap() : bound.gap();
    if (isUpper || relation == Relation.EQ) {
      highs[variable] = Math.min(highs[variable], value);
    }
    if (!isUpper || relation == Relation.EQ) {
      lows[variable] = Math.max(lows[variable], value);
    }
  }

  /** {@code scale * (positive - negative) + constant}, for as long as a sum has that form. */
  private static final class Difference {
    int positive = NONE;
    int negative = NONE;
    double scale = 1;
    double constant;
    boolean isValid = true;

    Difference(double constant) {
      this.constant = constant;
    }

    Difference copy() {
      Difference copy = new Difference(constant);
      copy.positive = positive;
      copy.negative = negative;
      copy.scale = scale;
      return copy;
    }

    int variables() {
      return (positive == NONE ? 0 : 1) + (negative == NONE ? 0 : 1);
    }

    double gap() {
      return constant / scale;
    }

    void add(double factor, int variable) {
      if (variable == NONE) {
        return;
      }
      isValid &= variables() == 0 || Math.abs(factor) == scale;
      isValid &= (factor > 0 ? positive : negative) == NONE;
      scale = Math.abs(factor);
      positive = factor > 0 ? variable : positive;
      negative = factor > 0 ? negative : variable;
      if (positive == negative) {
        positive = NONE;
        negative = NONE;
      }
    }
  }
}
