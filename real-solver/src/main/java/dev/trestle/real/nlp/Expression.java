package dev.trestle.real.nlp;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.interval.RealFunction;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A node of the graph of a {@link NonlinearProgram}. Its operands have lower indices. */
public final class Expression implements Indexed {
  /** What a node makes of its operands. A sum without operands is a constant. */
  public enum Kind {
    VARIABLE,
    SUM,
    PRODUCT,
    QUOTIENT,
    FUNCTION
  }

  private final Kind kind;
  private final LinearForm<Expression> form;
  private final @Nullable RealFunction function;
  int index;
  final Expression[] operands;

  /** The node as a product of whole powers, so that equal factors merge and cancel. */
  Map<Expression, Integer> monomial = Map.of(this, 1);

  // For a sum: each factor, and after them the constant.
  final Interval[] enclosedFactors;
  final double[] factors;

  /** The variables that the node depends on, in ascending order. */
  int[] support = {};

  /** Where the support of each operand lies in that of the node. */
  int[][] places = {};

  Expression(int index, Kind kind, List<Expression> operands, @Nullable RealFunction function) {
    this.index = index;
    this.kind = kind;
    this.operands = operands.toArray(new Expression[0]);
    this.function = function;
    form = LinearForm.of(this);
    enclosedFactors = new Interval[0];
    factors = new double[0];
  }

  Expression(int index, LinearForm<Expression> sum) {
    this.index = index;
    kind = Kind.SUM;
    operands = sum.variables().toArray(new Expression[0]);
    function = null;
    form = sum;
    enclosedFactors = new Interval[sum.size() + 1];
    factors = new double[sum.size() + 1];
    for (int k = 0; k < factors.length; k++) {
      Rational factor = k < sum.size() ? sum.coefficient(k) : sum.constant();
      enclosedFactors[k] = Interval.enclosing(factor);
      factors[k] = factor.doubleValue();
    }
  }

  /** Finds the support, once the operands have theirs. */
  void link() {
    BitSet variables = new BitSet();
    if (kind == Kind.VARIABLE) {
      variables.set(index);
    }
    for (Expression operand : operands) {
      for (int variable : operand.support) {
        variables.set(variable);
      }
    }
    support = new int[variables.cardinality()];
    for (int k = 0, j = variables.nextSetBit(0); j >= 0; j = variables.nextSetBit(j + 1)) {
      support[k++] = j;
    }
    places = new int[operands.length][];
    for (int k = 0; k < places.length; k++) {
      places[k] = operands[k].support.clone();
      for (int j = 0; j < places[k].length; j++) {
        places[k][j] = Arrays.binarySearch(support, places[k][j]);
      }
    }
  }

  @Override
  public int index() {
    return index;
  }

  public Kind kind() {
    return kind;
  }

  public int arity() {
    return operands.length;
  }

  public Expression operand(int position) {
    return operands[position];
  }

  /** The terms of a sum. Any other node is its own only term. */
  public LinearForm<Expression> form() {
    return form;
  }

  /** Encloses a factor of a sum, or for the position after the last its constant. */
  public Interval factor(int position) {
    return enclosedFactors[position];
  }

  public RealFunction function() {
    return requireNonNull(function);
  }

  public boolean isSquare() {
    return Power.SQUARE.equals(function);
  }

  /** The variables that the node depends on, in ascending order. The array must not be changed. */
  public int[] support() {
    return support;
  }

  /** Whether it is a variable, or a sum of variables. */
  public boolean isLinear() {
    for (int k = 0; k < form.size(); k++) {
      if (form.variable(k).kind != Kind.VARIABLE) {
        return false;
      }
    }
    return true;
  }

  /**
   * Encloses the values that the node has where it is defined, given those of all earlier nodes.
   */
  public Interval image(Interval[] values) {
    for (Expression operand : operands) {
      if (values[operand.index].isEmpty()) {
        return Interval.EMPTY;
      }
    }
    return switch (kind) {
      case VARIABLE -> values[index];
      case SUM -> {
        Interval sum = enclosedFactors[operands.length];
        for (int k = 0; k < operands.length; k++) {
          sum = sum.plus(enclosedFactors[k].times(values[operands[k].index]));
        }
        yield sum;
      }
      case PRODUCT -> values[operands[0].index].times(values[operands[1].index]);
      case QUOTIENT -> values[operands[0].index].divide(values[operands[1].index]);
      case FUNCTION -> function().image(values[operands[0].index]);
    };
  }

  /** For a node that is no sum, encloses the values of an operand that go with the other ranges. */
  public Interval preimage(int position, Interval[] values) {
    Interval own = values[operands[position].index];
    if (kind == Kind.FUNCTION) {
      return function().preimage(values[index], own);
    }
    Interval other = values[operands[1 - position].index];
    return kind == Kind.PRODUCT
        ? values[index].factorsWithin(other, own)
        : position == 0 ? values[index].times(other) : other.factorsWithin(values[index], own);
  }
}
