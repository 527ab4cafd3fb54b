package dev.trestle.lang.library;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.lang.machine.Frame;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.lang.machine.Want;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import org.jspecify.annotations.Nullable;

/**
 * Compares values that are not plain numbers: characters by code, constructors in the order of
 * their declaration, and then their arguments from left to right. It evaluates up to the first
 * difference. Unknown numbers on the way make the result a constraint.
 */
final class Ordering {
  /** A list of pairs. Immutable, so that a continuation can share it. */
  private record Pairs(TermNode left, TermNode right, @Nullable Pairs rest) {}

  private final Invocation call;
  private final Relation relation;
  private final boolean selects;

  private Ordering(Invocation call, Relation relation, boolean selects) {
    this.call = call;
    this.relation = relation;
    this.selects = selects;
  }

  /** One that selects gives its first argument if the relation holds, and else its second. */
  static Primitive primitive(Relation relation, boolean selects) {
    return new Primitive(
        "hh",
        call ->
            new Ordering(call, relation, selects)
                .walk(new Pairs(call.raw(0), call.raw(1), null), null));
  }

  /** The undecided pairs are numbers that came before the agenda, the latest first. */
  private @Nullable TermNode walk(@Nullable Pairs start, @Nullable Pairs undecidedBefore) {
    Machine machine = call.machine();
    Pairs agenda = start;
    Pairs undecided = undecidedBefore;
    int sign = 0;
    while (agenda != null && sign == 0) {
      TermNode left = machine.force(agenda.left, Want.ANY);
      TermNode right = left == null ? null : machine.force(agenda.right, Want.ANY);
      if (left == null || right == null) {
        Pairs again = agenda;
        Pairs before = undecided;
        return machine.capture(Frame.retrying(resumed -> walk(again, before)));
      }
      left = known(left);
      right = known(right);
      agenda = agenda.rest;
      if (left instanceof Numeral x && right instanceof Numeral y) {
        sign = x.value().compareTo(y.value());
      } else if (left instanceof Letter x && right instanceof Letter y) {
        sign = Integer.compare(x.codePoint(), y.codePoint());
      } else if (isNumber(left) && isNumber(right)) {
        undecided = new Pairs(left, right, undecided);
      } else if (left instanceof Compound x
          && right instanceof Compound y
          && x.symbol().tag() >= 0) {
        sign = Integer.compare(x.symbol().tag(), y.symbol().tag());
        for (int i = x.arity() - 1; i >= 0 && sign == 0; i--) {
          agenda = new Pairs(x.argument(i), y.argument(i), agenda);
        }
      } else if (machine.isSpeculating()) {
        return null;
      } else {
        throw call.refusal(
            left instanceof Compound && right instanceof Compound
                ? "cannot order functions"
                : "cannot order an unknown value, unless it is a number that a constraint has mentioned");
      }
    }
    return conclude(sign, undecided);
  }

  private TermNode known(TermNode value) {
    TermNode term = TermNode.resolve(value);
    return term instanceof Foreign ? call.mediator().simplify(term) : term;
  }

  private static boolean isNumber(TermNode term) {
    return term instanceof Numeral || term instanceof Expr;
  }

  private @Nullable TermNode conclude(int sign, @Nullable Pairs undecided) {
    Relation strict = relation.holds(-1) ? Relation.LT : Relation.GT;
    TermNode formula = Compound.of(relation.holds(sign));
    for (Pairs pair = undecided; pair != null; pair = pair.rest) {
      Sort sort = (pair.left instanceof Expr open ? open : (Expr) pair.right).sort();
      formula =
          Formulas.or(
              Formulas.compare(sort, pair.left, strict, pair.right),
              Formulas.and(Formulas.compare(sort, pair.left, Relation.EQ, pair.right), formula));
    }
    if (!selects) {
      return call.conclude(formula);
    }
    TermNode first = formula;
    return first instanceof Formula
        ? call.machine()
            .either(
                machine -> machine.post(first) ? call.argument(0) : null,
                machine -> machine.post(Formulas.not(first)) ? call.argument(1) : null)
        : call.argument(first == Compound.TRUE ? 0 : 1);
  }
}
