package dev.trestle.search.problem;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a problem, numbered from 0, with their domains.
 *
 * <p>A 0/1 variable may be a <em>value test</em>: it is 1 exactly if an integer has one value.
 */
public final class Variables {
  private final List<Unknown> unknowns;
  private final Range[] ranges;
  private final double[] lows;
  private final double[] highs;
  private final Map<Integer, IntegerSet> holed;
  private final int[] tested;
  private final long[] testedValues;
  private final BitSet kept;

  Variables(ProblemBuilder built) {
    unknowns = List.copyOf(built.unknowns);
    ranges = built.ranges.toArray(new Range[0]);
    holed = Map.copyOf(built.holed);
    kept = (BitSet) built.kept.clone();
    lows = new double[ranges.length];
    highs = new double[ranges.length];
    for (int j = 0; j < ranges.length; j++) {
      Rational low = ranges[j].lower();
      Rational high = ranges[j].upper();
      lows[j] = low == null ? Double.NEGATIVE_INFINITY : low.doubleValue();
      highs[j] = high == null ? Double.POSITIVE_INFINITY : high.doubleValue();
    }
    tested = new int[ranges.length];
    testedValues = new long[ranges.length];
    Arrays.fill(tested, -1);
    for (ProblemBuilder.ValueTest test : built.tests) {
      tested[test.truth()] = test.integer();
      testedValues[test.truth()] = test.value();
    }
  }

  public int size() {
    return ranges.length;
  }

  /** What stands for each variable in terms and formulas. Its index is its number. */
  public List<Unknown> unknowns() {
    return unknowns;
  }

  public boolean isInteger(int variable) {
    return unknowns.get(variable).sort() == Sort.INT;
  }

  /** Whether it is an integer between 0 and 1. */
  public boolean isBoolean(int variable) {
    return lows[variable] >= 0 && highs[variable] <= 1 && isInteger(variable);
  }

  /** The nearest double to the lower bound, or minus infinity. */
  public double low(int variable) {
    return lows[variable];
  }

  public double high(int variable) {
    return highs[variable];
  }

  public Range range(int variable) {
    return ranges[variable];
  }

  /** The values of an integer, if they are not all those of its range. Otherwise null. */
  public @Nullable IntegerSet valuesWithHoles(int variable) {
    return holed.isEmpty() ? null : holed.get(variable);
  }

  /** Whether an integer may have a value. */
  public boolean contains(int variable, long value) {
    if ((double) value < lows[variable] || (double) value > highs[variable]) {
      return false;
    }
    IntegerSet values = valuesWithHoles(variable);
    return values == null || values.contains(Endpoint.of(value));
  }

  /** The integer that a variable is a value test of, or -1 if it is none. */
  public int tested(int variable) {
    return tested[variable];
  }

  /** The value that a value test compares its integer with. */
  public long testedValue(int variable) {
    return testedValues[variable];
  }

  /** Whether the user's search mentions it, so that presolve must leave it. */
  public boolean isKept(int variable) {
    return kept.get(variable);
  }
}
