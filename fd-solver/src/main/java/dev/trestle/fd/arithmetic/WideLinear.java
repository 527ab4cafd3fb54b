package dev.trestle.fd.arithmetic;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import java.util.List;

/** {@code truth <=> form relation 0} for EQ, NE or LE, where sums may overflow a {@code long}. */
final class WideLinear extends WidePropagator {
  private final LinearForm<IntVariable> form;
  private final Relation relation;
  private final IntVariable truth;
  private final boolean postedAsTrue;

  WideLinear(LinearForm<IntVariable> form, Relation relation, IntVariable truth) {
    super(withTruth(form, truth));
    this.form = form;
    this.relation = relation;
    this.truth = truth;
    this.postedAsTrue = truth.isFixed();
  }

  private static List<IntVariable> withTruth(LinearForm<IntVariable> form, IntVariable truth) {
    List<IntVariable> variables = form.variables();
    if (!truth.isFixed()) {
      variables.add(truth);
    }
    return variables;
  }

  @Override
  boolean canHandOver() {
    LinearForm<IntVariable> rest = FdStore.simplify(form);
    // Posting a short form again also repeats the test of divisibility.
    return truth.isFixed() != postedAsTrue
        || (rest.size() <= 2 && rest.size() < form.size())
        || LinearSum.fits(rest);
  }

  @Override
  boolean handOver() {
    return Linears.reify(form, relation, truth);
  }

  @Override
  boolean narrow() {
    if (!truth.isFixed()) {
      Span total = Linears.span(form);
      int lowest = total.low().signum();
      int highest = total.high().signum();
      if (relation.holdsThroughout(lowest, highest)) {
        return truth.fix(1);
      }
      return !relation.negated().holdsThroughout(lowest, highest) || truth.fix(0);
    }
    return relation == Relation.NE
        || tightenBounds(relation == Relation.EQ ? Span.of(0, 0) : Span.atMost(Endpoint.ZERO));
  }

  /** An infinite term cannot be subtracted from a total, so this uses prefix and suffix sums. */
  private boolean tightenBounds(Span target) {
    Span[] after = new Span[form.size() + 1];
    after[form.size()] = Span.point(Endpoint.of(form.constant()));
    for (int i = form.size() - 1; i >= 0; i--) {
      after[i] = after[i + 1].plus(Linears.span(form.addends().get(i)));
    }
    Span before = Span.of(0, 0);
    for (int i = 0; i < form.size(); i++) {
      Span room = target.plus(before.plus(after[i + 1]).negate());
      if (!narrow(form.variable(i), room.quotients(Span.point(Endpoint.of(form.coefficient(i)))))) {
        return false;
      }
      before = before.plus(Linears.span(form.addends().get(i)));
    }
    return true;
  }
}
