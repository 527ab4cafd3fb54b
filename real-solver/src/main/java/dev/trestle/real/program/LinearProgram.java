package dev.trestle.real.program;

import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A mixed-integer linear programme (MILP) with exact data, which is minimised. */
public final class LinearProgram {
  /** A column of the programme. Only its index identifies it. */
  public static final class Variable implements Indexed {
    private final int index;

    private Variable(int index) {
      this.index = index;
    }

    @Override
    public int index() {
      return index;
    }
  }

  /** A sum without a constant, and the range that it must lie in. */
  public record Row(LinearForm<Variable> sum, Range range) {
    // The methods that a record gets by itself are slow to start.
    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Row other && sum.equals(other.sum) && range.equals(other.range);
    }

    @Override
    public int hashCode() {
      return 31 * sum.hashCode() + range.hashCode();
    }
  }

  private final List<Variable> variables = new ArrayList<>();
  private final List<Range> bounds = new ArrayList<>();
  private final BitSet whole = new BitSet();
  private final List<Row> rows = new ArrayList<>();
  private LinearForm<Variable> objective = LinearForm.constant(Rational.ZERO);

  /** A programme with the same variables, which can be changed without changing this. */
  public LinearProgram copy() {
    LinearProgram copy = new LinearProgram();
    copy.variables.addAll(variables);
    copy.bounds.addAll(bounds);
    copy.whole.or(whole);
    copy.rows.addAll(rows);
    copy.objective = objective;
    return copy;
  }

  public Variable newVariable(Range range, boolean isWhole) {
    whole.set(size(), isWhole);
    bounds.add(range);
    variables.add(new Variable(size()));
    return variable(size() - 1);
  }

  public int size() {
    return variables.size();
  }

  public Variable variable(int index) {
    return variables.get(index);
  }

  public Range bounds(int index) {
    return bounds.get(index);
  }

  public boolean isWhole(int index) {
    return whole.get(index);
  }

  void makeWhole(int index) {
    whole.set(index);
  }

  public boolean hasIntegers() {
    return !whole.isEmpty();
  }

  public boolean areWhole(LinearForm<Variable> sum) {
    for (int k = 0; k < sum.size(); k++) {
      if (!isWhole(sum.variable(k).index)) {
        return false;
      }
    }
    return true;
  }

  /** Narrows the bounds of a variable, perhaps to nothing. */
  public void restrict(int index, Range range) {
    Range common = bounds(index).intersect(range);
    bounds.set(index, isWhole(index) ? common.roundedInward() : common);
  }

  /** Adds a range to the bounds of a real. */
  void widen(int index, Range range) {
    bounds.set(index, bounds(index).plus(range));
  }

  /** Adds that a form lies in a range: as bounds if it has one variable, and else as a row. */
  public void require(LinearForm<Variable> form, Range range) {
    Range shifted = range.plus(form.constant().negate());
    if (form.size() == 1) {
      restrict(form.variable(0).index, shifted.times(Rational.ONE.divide(form.coefficient(0))));
    } else {
      rows.add(new Row(form.withConstant(Rational.ZERO), shifted));
    }
  }

  public List<Row> rows() {
    return rows;
  }

  public LinearForm<Variable> objective() {
    return objective;
  }

  public void setObjective(LinearForm<Variable> form) {
    objective = form;
  }

  public static Rational evaluate(LinearForm<Variable> form, List<Rational> values) {
    return form.valueAt(variable -> values.get(variable.index));
  }

  /** Whether whole values for the integers satisfy every bound and every row. */
  public boolean admits(List<Rational> values) {
    return IntStream.range(0, size()).allMatch(j -> bounds(j).contains(values.get(j)))
        && rows.stream().allMatch(row -> row.range.contains(evaluate(row.sum, values)));
  }
}
