package dev.trestle.search.problem;

import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The linear constraints of a problem, in compressed sparse rows. Row {@code i} says {@code guard
 * -> sum relation limit}, where the relation is LE, LT, EQ or NE. A row of integers with whole
 * coefficients is never LT. Each number is held exactly, and as a double for speed.
 */
public final class Rows implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] starts;
  private final int[] columns;
  private final double[] coefficients;
  private final Rational[] exactCoefficients;
  private final double[] limits;
  private final Rational[] exactLimits;
  private final Relation[] relations;
  private final int[] guards;
  private final BitSet defining;

  private Rows(Builder built) {
    starts = built.starts.toArray();
    columns = built.columns.toArray();
    exactCoefficients = built.coefficients.toArray(new Rational[0]);
    coefficients = rounded(exactCoefficients);
    exactLimits = built.limits.toArray(new Rational[0]);
    limits = rounded(exactLimits);
    relations = built.relations.toArray(new Relation[0]);
    guards = built.guards.toArray();
    defining = (BitSet) built.defining.clone();
  }

  private static double[] rounded(Rational[] numbers) {
    double[] doubles = new double[numbers.length];
    for (int k = 0; k < doubles.length; k++) {
      doubles[k] = numbers[k].doubleValue();
    }
    return doubles;
  }

  public int size() {
    return guards.length;
  }

  public int entries() {
    return columns.length;
  }

  /** The entries of a row are those from its start up to its {@link #end}, by rising column. */
  public int start(int row) {
    return starts[row];
  }

  public int end(int row) {
    return starts[row + 1];
  }

  public int length(int row) {
    return starts[row + 1] - starts[row];
  }

  public int column(int entry) {
    return columns[entry];
  }

  public double coefficient(int entry) {
    return coefficients[entry];
  }

  public Rational exactCoefficient(int entry) {
    return exactCoefficients[entry];
  }

  public Relation relation(int row) {
    return relations[row];
  }

  public double limit(int row) {
    return limits[row];
  }

  public Rational exactLimit(int row) {
    return exactLimits[row];
  }

  /** The literal under which the row holds: {@link Booleans#TRUE} if it always does. */
  public int guard(int row) {
    return guards[row];
  }

  /**
   * Whether the guard is only a name for the row. Making it true exactly where the row holds then
   * loses no solution that matters.
   */
  public boolean definesGuard(int row) {
    return defining.get(row);
  }

  /** The sum of a row at some values of the variables. */
  public double sum(int row, double[] values) {
    double sum = 0;
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      sum += coefficients[k] * values[columns[k]];
    }
    return sum;
  }

  /** The sum of a row less its limit, exactly, over whatever stands for each variable. */
  public <V extends Indexed> LinearForm<V> form(int row, IntFunction<V> variables) {
    LinearForm.Builder<V> sum = new LinearForm.Builder<>();
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      sum.add(variables.apply(columns[k]), exactCoefficients[k]);
    }
    return sum.add(exactLimits[row].negate()).build();
  }

  /** Whether a row always holds, and is no disequality. */
  public boolean isPlain(int row) {
    return guards[row] == Booleans.TRUE && relations[row] != Relation.NE;
  }

  /** Collects rows. */
  static final class Builder {
    private final IntList starts = new IntList();
    private final IntList columns = new IntList();
    private final List<Rational> coefficients = new ArrayList<>();
    private final List<Rational> limits = new ArrayList<>();
    private final List<Relation> relations = new ArrayList<>();
    private final IntList guards = new IntList();
    private final BitSet defining = new BitSet();

    Builder() {
      starts.add(0);
    }

    void addEntry(int column, Rational coefficient) {
      columns.add(column);
      coefficients.add(coefficient);
    }

    /** Makes a row of the entries since the last one. */
    void endRow(int guard, Relation relation, Rational limit, boolean definesGuard) {
      assert relation != Relation.GE && relation != Relation.GT;
      defining.set(guards.size(), definesGuard && !Booleans.isConstant(guard));
      guards.add(guard);
      relations.add(relation);
      limits.add(limit);
      starts.add(columns.size());
    }

    Rows build() {
      return new Rows(this);
    }
  }
}
