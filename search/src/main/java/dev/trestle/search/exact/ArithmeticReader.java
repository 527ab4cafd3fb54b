package dev.trestle.search.exact;

import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Indicator;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.lattice.Condition;
import dev.trestle.real.lattice.LinearArithmetic;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Reads formulas as {@link LinearArithmetic}. A piecewise-linear operation, a rounding and a
 * division by a constant each get a variable, with conditions that define it.
 */
final class ArithmeticReader {
  /** Thrown at the first thing that is not linear, and once the formulas are too large. */
  static final class Unsupported extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unsupported() {
      super(null, null, false, false);
    }
  }

  static final int MAX_VARIABLES = 100;

  /** Shared formulas count each time, so this also limits the depth of the search. */
  private static final int MAX_FORMULAS = 1000;

  private static final int MAX_DEPTH = 100;
  private static final Numeral ZERO = Numeral.of(0);

  private final LinearArithmetic problem;
  private final IdentityHashMap<Expr, LinearForm<RealVariable>> forms = new IdentityHashMap<>();
  private int variables;
  private int formulas;
  private int depth;

  /** Each unknown gets the variable with its own index. */
  ArithmeticReader(LinearArithmetic problem, List<Unknown> unknowns) {
    this.problem = problem;
    unknowns.forEach(unknown -> forms.put(unknown, newVariable(unknown.sort())));
  }

  private LinearForm<RealVariable> newVariable(Sort sort) {
    demand(++variables <= MAX_VARIABLES);
    return LinearForm.of(problem.newVariable(sort == Sort.INT));
  }

  private static void demand(boolean isSupported) {
    if (!isSupported) {
      throw new Unsupported();
    }
  }

  /** The condition that a formula has a truth value. */
  Condition condition(TermNode formula, boolean truth) {
    demand(++formulas <= MAX_FORMULAS && ++depth <= MAX_DEPTH);
    Condition condition = read(formula, truth);
    depth--;
    return condition;
  }

  private Condition read(TermNode formula, boolean truth) {
    if (formula instanceof Comparison comparison) {
      return problem.compare(
          form(comparison.operand(0)).minus(form(comparison.operand(1))),
          truth ? comparison.relation() : comparison.relation().negated());
    }
    if (formula instanceof Connective connective) {
      return connective(connective, truth);
    }
    if (formula instanceof Member member) {
      LinearForm<RealVariable> x = form(member.operand(0));
      List<Span> chunks = (truth ? member.set() : member.set().complement()).chunks();
      formulas += chunks.size();
      demand(formulas <= MAX_FORMULAS);
      List<Condition> cases = chunks.stream().map(chunk -> within(x, chunk)).toList();
      // The hull holds before any case is chosen.
      return cases.size() == 1
          ? cases.get(0)
          : all(truth ? within(x, member.set().hull()) : all(), new Condition.Any(cases));
    }
    if (formula instanceof Flag flag) {
      return problem.compare(form(flag.bit()).plus(Rational.of(truth ? -1 : 0)), Relation.EQ);
    }
    if (formula instanceof Bridging bridging) {
      return condition(bridging.comparisons(), truth);
    }
    demand(formula == Compound.TRUE || formula == Compound.FALSE);
    return formula == Compound.of(truth) ? all() : any();
  }

  private Condition connective(Connective connective, boolean truth) {
    TermNode first = connective.operand(0);
    return switch (connective.kind()) {
      case NOT -> condition(first, !truth);
      case IFF ->
          any(
              all(condition(first, true), condition(connective.operand(1), truth)),
              all(condition(first, false), condition(connective.operand(1), !truth)));
      case AND, OR -> {
        List<Condition> parts =
            connective.operands().stream().map(part -> condition(part, truth)).toList();
        yield (connective.kind() == Connective.Kind.AND) == truth
            ? new Condition.All(parts)
            : new Condition.Any(parts);
      }
    };
  }

  private Condition within(LinearForm<RealVariable> x, Span span) {
    List<Condition> ends = new ArrayList<>();
    if (span.low().isFinite()) {
      ends.add(problem.compare(x.plus(span.low().toRational().negate()), Relation.GE));
    }
    if (span.high().isFinite()) {
      ends.add(problem.compare(x.plus(span.high().toRational().negate()), Relation.LE));
    }
    return new Condition.All(ends);
  }

  private static Condition all(Condition... parts) {
    return new Condition.All(List.of(parts));
  }

  private static Condition any(Condition... cases) {
    return new Condition.Any(List.of(cases));
  }

  LinearForm<RealVariable> form(TermNode number) {
    return Sum.linearize(number, ZERO, this::leaf);
  }

  private LinearForm<RealVariable> leaf(Expr leaf) {
    LinearForm<RealVariable> form = forms.get(leaf);
    if (form == null) {
      demand(++depth <= MAX_DEPTH && (leaf instanceof Apply || leaf instanceof Indicator));
      form = leaf instanceof Apply apply ? apply(apply) : indicator(leaf.operand(0));
      depth--;
      forms.put(leaf, form);
    }
    return form;
  }

  private LinearForm<RealVariable> indicator(TermNode formula) {
    LinearForm<RealVariable> bit = newVariable(Sort.INT);
    problem.require(within(bit, Span.of(0, 1)));
    problem.require(
        any(
            all(within(bit, Span.of(0, 0)), condition(formula, false)),
            all(within(bit, Span.of(1, 1)), condition(formula, true))));
    return bit;
  }

  private LinearForm<RealVariable> apply(Apply apply) {
    LinearForm<RealVariable> x = form(apply.operand(0));
    LinearForm<RealVariable> y = form(apply.operand(apply.operands().size() - 1));
    return switch (apply.operation()) {
      case TO_REAL -> x;
      case ABS -> maximum(apply.sort(), x, x.negate());
      case MAX -> maximum(apply.sort(), x, y);
      case MIN -> maximum(apply.sort(), x.negate(), y.negate()).negate();
      case FLOOR -> floor(x);
      case CEILING -> floor(x.negate()).negate();
      case TRUNC -> towardZero(x, Rational.ZERO);
      case ROUND -> towardZero(x, Rational.of(1, 2));
      case DIV, MOD, QUOTIENT, REMAINDER -> divide(apply.operation(), x, y);
      default -> throw new Unsupported();
    };
  }

  private LinearForm<RealVariable> maximum(
      Sort sort, LinearForm<RealVariable> x, LinearForm<RealVariable> y) {
    LinearForm<RealVariable> result = newVariable(sort);
    problem.require(problem.compare(result.minus(x), Relation.GE));
    problem.require(problem.compare(result.minus(y), Relation.GE));
    problem.require(
        any(
            problem.compare(result.minus(x), Relation.EQ),
            problem.compare(result.minus(y), Relation.EQ)));
    return result;
  }

  private LinearForm<RealVariable> floor(LinearForm<RealVariable> x) {
    LinearForm<RealVariable> result = newVariable(Sort.INT);
    problem.require(isFraction(x.minus(result)));
    return result;
  }

  private Condition isFraction(LinearForm<RealVariable> x) {
    return all(
        problem.compare(x, Relation.GE), problem.compare(x.plus(Rational.of(-1)), Relation.LT));
  }

  /** Adds to the magnitude of a number, and then drops its fraction. */
  private LinearForm<RealVariable> towardZero(LinearForm<RealVariable> x, Rational added) {
    LinearForm<RealVariable> result = newVariable(Sort.INT);
    problem.require(
        any(
            all(problem.compare(x, Relation.GE), isFraction(x.minus(result).plus(added))),
            all(problem.compare(x, Relation.LT), isFraction(result.minus(x).plus(added)))));
    return result;
  }

  private LinearForm<RealVariable> divide(
      Operation operation, LinearForm<RealVariable> x, LinearForm<RealVariable> divisor) {
    demand(divisor.isConstant() && divisor.constant().signum() != 0);
    LinearForm<RealVariable> ratio = x.times(Rational.ONE.divide(divisor.constant()));
    LinearForm<RealVariable> quotient =
        operation == Operation.DIV || operation == Operation.MOD
            ? floor(ratio)
            : towardZero(ratio, Rational.ZERO);
    return operation == Operation.DIV || operation == Operation.QUOTIENT
        ? quotient
        : x.plus(quotient, divisor.constant().negate());
  }
}
