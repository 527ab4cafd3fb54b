package dev.trestle.model.expr;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Builds truth-valued terms, and decides those that constants decide. */
public final class Formulas {
  private Formulas() {}

  public static TermNode compare(Sort sort, TermNode left, Relation relation, TermNode right) {
    if (left instanceof Numeral a && right instanceof Numeral b) {
      return Compound.of(relation.holds(a.value().compareTo(b.value())));
    }
    if (Expr.areConstants(List.of(left, right))) {
      Interval gap =
          requireNonNull(Expr.enclosure(left)).minus(requireNonNull(Expr.enclosure(right)));
      if (gap.entails(relation) || gap.entails(relation.negated())) {
        return Compound.of(gap.entails(relation));
      }
    }
    return new Comparison(sort, left, relation, right);
  }

  public static TermNode member(TermNode integer, IntegerSet set) {
    if (integer instanceof Numeral known) {
      return Compound.of(set.contains(Endpoint.of(known.value())));
    }
    return set.isEmpty() ? Compound.FALSE : new Member(integer, set);
  }

  /** A number has a value. Like any comparison, this one is false if it does not. */
  public static TermNode defined(TermNode number) {
    return number instanceof Expr expr && !Expr.isTotal(expr)
        ? new Comparison(expr.sort(), expr, Relation.EQ, expr)
        : Compound.TRUE;
  }

  /** A real lies in an interval. */
  public static TermNode within(TermNode real, Interval range) {
    TermNode above =
        Double.isFinite(range.low())
            ? compare(Sort.REAL, real, Relation.GE, Numeral.of(Rounding.exactly(range.low())))
            : Compound.TRUE;
    return Double.isFinite(range.high())
        ? and(
            above,
            compare(Sort.REAL, real, Relation.LE, Numeral.of(Rounding.exactly(range.high()))))
        : above;
  }

  public static TermNode bridge(TermNode integer, TermNode real, Rational tolerance) {
    if (real instanceof Numeral known) {
      IntegerSet fromBelow = IntegerSet.satisfying(Relation.GE, known.value().subtract(tolerance));
      return member(
          integer,
          fromBelow.intersect(IntegerSet.satisfying(Relation.LE, known.value().add(tolerance))));
    }
    return integer instanceof Numeral
        ? Bridging.near(integer, real, tolerance)
        : new Bridging(integer, real, tolerance);
  }

  public static TermNode not(TermNode formula) {
    if (!(formula instanceof Formula)) {
      return Compound.of(formula != Compound.TRUE);
    }
    if (formula instanceof Connective inner && inner.kind() == Connective.Kind.NOT) {
      return inner.operand(0);
    }
    if (formula instanceof Comparison inner && inner.isTotal()) {
      return new Comparison(
          inner.sort(), inner.operand(0), inner.relation().negated(), inner.operand(1));
    }
    return new Connective(Connective.Kind.NOT, List.of(formula));
  }

  public static TermNode and(TermNode left, TermNode right) {
    return all(List.of(left, right));
  }

  public static TermNode or(TermNode left, TermNode right) {
    return any(List.of(left, right));
  }

  public static TermNode implies(TermNode premise, TermNode conclusion) {
    return or(not(premise), conclusion);
  }

  public static TermNode iff(TermNode left, TermNode right) {
    if (!(left instanceof Formula)) {
      return left == Compound.TRUE ? right : not(right);
    }
    return right instanceof Formula
        ? new Connective(Connective.Kind.IFF, List.of(left, right))
        : iff(right, left);
  }

  public static TermNode all(List<TermNode> formulas) {
    return junction(Connective.Kind.AND, formulas, false);
  }

  public static TermNode any(List<TermNode> formulas) {
    return junction(Connective.Kind.OR, formulas, true);
  }

  /** The operands of nested ANDs, or of nested ORs, with negations moved inward through them. */
  public static List<TermNode> split(TermNode formula, Connective.Kind kind) {
    if (!(formula instanceof Connective)) {
      return List.of(formula);
    }
    Connective.Kind dual = kind == Connective.Kind.AND ? Connective.Kind.OR : Connective.Kind.AND;
    List<TermNode> parts = new ArrayList<>();
    Set<TermNode> seen = new HashSet<>();
    Set<TermNode> seenNegated = new HashSet<>();
    Deque<TermNode> work = new ArrayDeque<>(List.of(formula));
    while (!work.isEmpty()) {
      TermNode next = work.pop();
      boolean negated = next instanceof Connective outer && outer.kind() == Connective.Kind.NOT;
      TermNode inner = negated ? not(next) : next;
      if (!(inner instanceof Connective junction) || junction.kind() != (negated ? dual : kind)) {
        parts.add(next);
      } else if ((negated ? seenNegated : seen).add(inner)) {
        for (int i = junction.operands().size() - 1; i >= 0; i--) {
          work.push(negated ? not(junction.operand(i)) : junction.operand(i));
        }
      }
    }
    return parts;
  }

  private static TermNode junction(
      Connective.Kind kind, List<TermNode> formulas, boolean decisive) {
    List<TermNode> open = new ArrayList<>();
    for (TermNode formula : formulas) {
      if (formula == Compound.of(decisive)) {
        return formula;
      }
      if (formula instanceof Formula) {
        open.add(formula);
      }
    }
    if (open.size() > 1) {
      return new Connective(kind, open);
    }
    return open.isEmpty() ? Compound.of(!decisive) : open.get(0);
  }
}
