package dev.trestle.fd.arithmetic;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Offset;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.logic.Clause;
import dev.trestle.fd.logic.Literal;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Posts linear constraints: normalises each, then picks the cheapest propagator for its shape. */
public final class Linears {
  private Linears() {}

  /** {@code form relation 0}, with coprime whole coefficients and one of EQ, NE and LE. */
  public record Normal(LinearForm<IntVariable> form, Relation relation) {
    /** Fractions and strictness are removed by rounding the constant inward. */
    public static Normal of(LinearForm<IntVariable> raw, Relation relation) {
      if (relation == Relation.GE || relation == Relation.GT) {
        return of(raw.negate(), relation.mirrored());
      }
      LinearForm<IntVariable> form = FdStore.simplify(raw).primitive();
      Rational constant = form.constant();
      return switch (relation) {
        case LT -> new Normal(form.withConstant(constant.floor().add(Rational.ONE)), Relation.LE);
        case LE -> new Normal(form.withConstant(constant.ceiling()), relation);
        default ->
            new Normal(constant.isInteger() ? form : LinearForm.constant(Rational.ONE), relation);
      };
    }

    /** The values that satisfy a constraint on one variable. */
    IntegerSet values() {
      Rational coefficient = form.coefficient(0);
      return IntegerSet.satisfying(
          relation.scaledBy(coefficient.signum()), form.constant().divide(coefficient).negate());
    }
  }

  /** The variables of a form whose coefficients are all 1 or -1 and whose constant is small. */
  private record Signs(List<IntVariable> plus, List<IntVariable> minus, long constant) {
    static Signs of(LinearForm<IntVariable> form) {
      boolean small = form.constant().abs().compareTo(Rational.of(IntVariable.LIMIT)) <= 0;
      Signs signs =
          new Signs(
              new ArrayList<>(), new ArrayList<>(), small ? form.constant().longValueExact() : 0);
      for (LinearForm.Addend<IntVariable> addend : form.addends()) {
        if (!small || !addend.coefficient().abs().equals(Rational.ONE)) {
          return new Signs(List.of(), List.of(), 0);
        }
        (addend.coefficient().signum() > 0 ? signs.plus : signs.minus).add(addend.variable());
      }
      return signs;
    }

    /**
     * Whether {@code sum <= 0} is a clause: all variables are 0/1, and just one assignment violates
     * it.
     */
    boolean isClause() {
      return constant + plus.size() == 1
          && Stream.concat(plus.stream(), minus.stream())
              .allMatch(x -> x.isSmall() && x.min() == 0 && x.max() == 1);
    }

    List<Literal> literals() {
      return Stream.concat(
              plus.stream().map(x -> new Literal(x, 0)), minus.stream().map(Literal::of))
          .toList();
    }

    boolean are(int positives, int negatives) {
      return plus.size() == positives && minus.size() == negatives;
    }
  }

  /** Posts {@code form relation 0}. Coefficients may be fractions. */
  public static boolean post(FdStore store, LinearForm<IntVariable> raw, Relation given) {
    return post(store, Normal.of(raw, given));
  }

  public static boolean post(FdStore store, Normal normal) {
    LinearForm<IntVariable> form = normal.form;
    Relation relation = normal.relation;
    if (form.isConstant()) {
      return relation.holds(form.constant().signum());
    }
    if (form.size() == 1) {
      return form.variable(0).restrict(normal.values());
    }
    Signs signs = Signs.of(form);
    if (signs.are(1, 1) && relation != Relation.LE) {
      return postDifference(signs.minus.get(0), relation, signs.plus.get(0), signs.constant);
    }
    if (relation == Relation.LE && signs.isClause()) {
      return Clause.post(signs.literals());
    }
    store
        .engine()
        .post(
            LinearSum.fits(form)
                ? propagator(form, relation, signs)
                : new WideLinear(form, relation, store.constant(Rational.ONE)));
    return true;
  }

  private static boolean postDifference(
      IntVariable x, Relation relation, IntVariable y, long offset) {
    FdStore store = x.store();
    if (relation == Relation.NE) {
      store.differ(x, y, offset);
    } else if (offset == 0) {
      return store.merge(x, y);
    } else {
      store.engine().post(new Offset(x, y, offset));
    }
    return true;
  }

  private static Propagator propagator(
      LinearForm<IntVariable> form, Relation relation, Signs signs) {
    if (relation == Relation.NE) {
      return new Disequation(form);
    }
    if (signs.are(1, 1)) {
      return new Precedence(signs.plus.get(0), signs.constant, signs.minus.get(0));
    }
    if (relation == Relation.EQ && signs.are(2, 1)) {
      return new Plus(signs.plus.get(0), signs.plus.get(1), signs.minus.get(0), -signs.constant);
    }
    if (relation == Relation.EQ && signs.are(1, 2)) {
      return new Plus(signs.minus.get(0), signs.minus.get(1), signs.plus.get(0), signs.constant);
    }
    if (relation == Relation.EQ && form.size() <= ShortSum.MAX_SIZE && !signs.are(0, 0)) {
      return new ShortSum(signs.plus, signs.minus, signs.constant);
    }
    return new Linear(new LinearSum(form, relation));
  }

  /** Posts that the 0/1 variable is 1 exactly if {@code form relation 0}. */
  public static boolean reify(LinearForm<IntVariable> raw, Relation given, IntVariable truth) {
    FdStore store = truth.store();
    if (truth.isFixed()) {
      return post(store, raw, truth.min() == 1 ? given : given.negated());
    }
    Normal normal = Normal.of(raw, given);
    LinearForm<IntVariable> form = normal.form;
    if (form.isConstant()) {
      return truth.fix(normal.relation.holds(form.constant().signum()) ? 1 : 0);
    }
    if (form.size() == 1) {
      return Membership.reify(form.variable(0), normal.values(), truth);
    }
    Signs signs = Signs.of(form);
    if (!LinearSum.fits(form)) {
      store.engine().post(new WideLinear(form, normal.relation, truth));
    } else if (signs.are(1, 1) && normal.relation != Relation.LE) {
      store
          .engine()
          .post(
              new ReifiedOffset(
                  signs.minus.get(0),
                  signs.plus.get(0),
                  signs.constant,
                  truth,
                  normal.relation == Relation.EQ));
    } else if (signs.are(1, 1)) {
      store
          .engine()
          .post(
              new ReifiedPrecedence(signs.plus.get(0), signs.constant, signs.minus.get(0), truth));
    } else {
      store.engine().post(new ReifiedLinear(new LinearSum(form, normal.relation), truth));
    }
    return true;
  }

  /** Whether a form with whole coefficients can be evaluated in {@code long}s, now and later. */
  public static boolean fitsInLongs(LinearForm<IntVariable> form) {
    return LinearSum.fits(form);
  }

  /** The bounds of a form whose coefficients and constant are whole. */
  public static Span span(LinearForm<IntVariable> form) {
    Span total = Span.point(Endpoint.of(form.constant()));
    for (LinearForm.Addend<IntVariable> addend : form.addends()) {
      total = total.plus(span(addend));
    }
    return total;
  }

  static Span span(LinearForm.Addend<IntVariable> addend) {
    return addend.variable().span().times(Span.point(Endpoint.of(addend.coefficient())));
  }
}
