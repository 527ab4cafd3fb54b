package dev.trestle.mediator.search;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.expr.Apply;
import dev.trestle.mediator.expr.Bridging;
import dev.trestle.mediator.expr.Comparison;
import dev.trestle.mediator.expr.Connective;
import dev.trestle.mediator.expr.Formulas;
import dev.trestle.mediator.expr.Member;
import dev.trestle.mediator.expr.Operation;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.expr.Sum;
import dev.trestle.mediator.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.Range;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads formulas as a linear programme, for as long as they are one. */
public final class LinearReading {
  private final LinearProgram program = new LinearProgram();
  private boolean linear = true;
  private boolean mentionsReals;

  /** Each unknown becomes the variable with its index. */
  public LinearReading(List<Unknown> unknowns) {
    unknowns.forEach(unknown -> program.newVariable(Range.ALL, unknown.sort() == Sort.INT));
  }

  public LinearProgram program() {
    return program;
  }

  /** Whether any constraint compares reals, which may be integers that were converted. */
  public boolean mentionsReals() {
    return mentionsReals;
  }

  /** Returns false if the formula is not linear, after which the programme is of no use. */
  public boolean require(Term formula) {
    for (Term part : Formulas.split(formula, Connective.Kind.AND)) {
      if (part instanceof Comparison comparison) {
        compare(comparison);
      } else if (part instanceof Bridging bridging) {
        require(bridging.comparisons());
      } else if (part instanceof Member member && member.set().chunks().size() == 1) {
        Span span = member.set().hull();
        program.require(
            form(member.operand(0), Numeral.of(0)),
            new Range(finite(span.low()), finite(span.high())));
      } else if (part == Compound.FALSE) {
        program.require(LinearForm.constant(Rational.ONE), Range.point(Rational.ZERO));
      } else {
        linear &= part == Compound.TRUE;
      }
    }
    return linear;
  }

  /** Returns false if the objective is not linear. */
  public boolean minimize(Term objective) {
    program.setObjective(form(objective, Numeral.of(0)));
    return linear;
  }

  private static @Nullable Rational finite(Endpoint end) {
    return end.isFinite() ? end.toRational() : null;
  }

  private void compare(Comparison comparison) {
    Relation relation = comparison.relation();
    mentionsReals |= comparison.sort() == Sort.REAL;
    linear &= relation != Relation.NE && !(relation.isStrict() && comparison.sort() == Sort.REAL);
    long margin = relation == Relation.LT ? -1 : relation == Relation.GT ? 1 : 0;
    program.require(
        form(comparison.operand(0), comparison.operand(1)),
        Range.satisfying(relation, Rational.of(margin)));
  }

  private LinearForm<LinearProgram.Variable> form(Term left, Term right) {
    return Sum.linearize(
        left,
        right,
        leaf -> {
          if (leaf instanceof Unknown unknown) {
            return LinearForm.of(program.variable(unknown.index()));
          }
          if (leaf instanceof Apply apply && apply.operation() == Operation.TO_REAL) {
            return form(apply.operand(0), Numeral.of(0));
          }
          linear = false;
          return LinearForm.constant(Rational.ZERO);
        });
  }
}
