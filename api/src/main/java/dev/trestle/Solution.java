package dev.trestle;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Witness;
import java.math.BigInteger;
import java.util.List;
import java.util.StringJoiner;

/** Values for all the variables of a model. Immutable. */
public final class Solution {
  private final Model model;
  private final List<Witness.Value> values;
  private final TermLoader terms;
  private final boolean proved;

  /** Whether the search has evaluated every constraint at these values. */
  final boolean isChecked;

  Solution(
      Model model,
      List<Witness.Value> values,
      TermLoader terms,
      boolean proved,
      boolean isChecked) {
    this.model = model;
    this.values = values;
    this.terms = terms;
    this.proved = proved;
    this.isChecked = isChecked;
  }

  /**
   * Returns whether the solution is known to exist. If not, non-linear constraints could be neither
   * proved nor refuted for these integers, and the reals satisfy only the linear ones.
   */
  public boolean isProved() {
    return proved;
  }

  /**
   * Returns the value; throws {@link ArithmeticException} if it is undefined or needs {@link
   * #bigValue}.
   */
  public long value(IntExpr expression) {
    return number(expression.operand).longValueExact();
  }

  /** Returns a value of any size. */
  public BigInteger bigValue(IntExpr expression) {
    return number(expression.operand).numerator();
  }

  /** Returns the value, or one very near it unless it {@linkplain #isExact is exact}. */
  public Rational value(RealExpr expression) {
    return number(expression.operand);
  }

  /**
   * Returns whether a constraint holds. If that turns on a value that is only enclosed, it is
   * whether it can.
   */
  public boolean holds(Constraint constraint) {
    Operand.commonOwner(model, constraint.operand.owner());
    return admits(constraint.operand.node());
  }

  /** Returns the term with its variables replaced, as far as the constraints determine them. */
  public Term value(Term term) {
    Operand.commonOwner(model, term.owner);
    return terms.read(term, node -> number(new Operand(node, model)));
  }

  /** Returns whether the value is exact. It is not if it is irrational, or only enclosed. */
  public boolean isExact(RealExpr expression) {
    if (expression.operand.node() instanceof Unknown unknown) {
      Operand.commonOwner(model, expression.operand.owner());
      return valueOf(unknown).isExact();
    }
    return evaluate(expression.operand) instanceof Numeral
        && Graphs.unknowns(expression.operand.node()).stream()
            .allMatch(unknown -> valueOf(unknown).isExact());
  }

  /** The digits that the whole enclosure of a value rounds to. */
  Rational certainDigits(RealExpr expression) {
    TermNode value = Evaluation.enclosing(this::valueOf).of(expression.operand.node());
    Interval range = Expr.enclosure(value);
    return value instanceof Numeral || range == null || !range.isFinite()
        ? value(expression)
        : Rational.of(range.digits());
  }

  private Rational number(Operand operand) {
    if (operand.node() instanceof Unknown unknown) {
      Operand.commonOwner(model, operand.owner());
      return valueOf(unknown).middle();
    }
    TermNode value = evaluate(operand);
    if (value instanceof Numeral numeral) {
      return numeral.value();
    }
    Interval range = Expr.enclosure(value);
    if (range == null || !range.isFinite()) {
      throw new ArithmeticException("the expression is undefined in this solution");
    }
    return Rational.of(range.middle());
  }

  private TermNode evaluate(Operand operand) {
    Operand.commonOwner(model, operand.owner());
    return new Evaluation(unknown -> Numeral.of(valueOf(unknown).middle())).of(operand.node());
  }

  /** Whether a formula can hold here. With exact values, that is whether it does. */
  boolean admits(TermNode formula) {
    return new Evaluation(
                unknown ->
                    valueOf(unknown).isExact()
                        ? Numeral.of(valueOf(unknown).low())
                        : Exprs.enclosed(valueOf(unknown).enclosure()))
            .of(formula)
        != Compound.FALSE;
  }

  /** The values of the variables that there were, by their indices. */
  List<Rational> point() {
    return values.stream().map(Witness.Value::middle).toList();
  }

  Model model() {
    return model;
  }

  private Witness.Value valueOf(Unknown unknown) {
    if (unknown.index() >= values.size()) {
      throw new IllegalArgumentException("the variable was made after this solution was found");
    }
    return values.get(unknown.index());
  }

  /** Returns the numeric variables with their values. A tilde marks one that is not exact. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", proved ? "{" : "conditional: {", "}");
    for (int i = 0; i < values.size(); i++) {
      Witness.Value value = values.get(i);
      text.add(
          model.problem.names.get(i)
              + " = "
              + (value.isExact() ? value.low() : "~" + value.middle().doubleValue()));
    }
    return text.toString();
  }
}
