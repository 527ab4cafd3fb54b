package dev.trestle.mediator;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Trigger;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.arithmetic.Membership;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.expr.Comparison;
import dev.trestle.mediator.expr.Connective;
import dev.trestle.mediator.expr.Flag;
import dev.trestle.mediator.expr.Formula;
import dev.trestle.mediator.expr.Member;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.global.Opaque;
import dev.trestle.mediator.projection.Bridges;
import dev.trestle.mediator.projection.Fact;
import dev.trestle.number.Rational;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ties the truth of one formula, whose operands are already flattened, to a 0/1 variable. */
final class Reifier {
  private final Mediator mediator;
  private final Flattener flattener;

  Reifier(Mediator mediator, Flattener flattener) {
    this.mediator = mediator;
    this.flattener = flattener;
  }

  /** Returns null on a conflict. */
  @Nullable IntVariable reify(Formula formula) {
    if (formula instanceof Flag flag) {
      return mediator.integer(flag.bit());
    }
    IntVariable truth = mediator.fd().newBoolean();
    if (formula instanceof Connective connective) {
      return reifyConnective(connective, truth) ? truth : null;
    }
    boolean consistent = true;
    if (formula instanceof Opaque opaque) {
      opaque.reify(formula.operands().stream().map(flattener::integerOperand).toList(), truth);
    } else if (formula instanceof Member member) {
      consistent =
          Membership.reify(flattener.integerOperand(member.operand(0)), member.set(), truth);
    } else {
      consistent = reifyComparison((Comparison) formula, truth);
    }
    List<IntVariable> conditions = new ArrayList<>(List.of(truth));
    formula.operands().forEach(operand -> conditions.addAll(flattener.guards(operand)));
    return consistent ? conjunction(conditions) : null;
  }

  /** A 0/1 variable that is 1 exactly if all are, or null if there are none. */
  @Nullable IntVariable conjunction(List<IntVariable> conditions) {
    if (conditions.size() < 2) {
      return conditions.isEmpty() ? null : conditions.get(0);
    }
    IntVariable truth = mediator.fd().newBoolean();
    atLeast(conditions, conditions.size(), truth);
    return truth;
  }

  private boolean reifyConnective(Connective connective, IntVariable truth) {
    List<IntVariable> operands = connective.operands().stream().map(flattener::truth).toList();
    return switch (connective.kind()) {
      case AND -> atLeast(operands, operands.size(), truth);
      case OR -> atLeast(operands, 1, truth);
      case NOT -> Linears.reify(LinearForm.of(operands.get(0)), Relation.EQ, truth);
      case IFF ->
          Linears.reify(
              LinearForm.difference(operands.get(0), operands.get(1)), Relation.EQ, truth);
    };
  }

  private static boolean atLeast(List<IntVariable> bits, int wanted, IntVariable truth) {
    return Linears.reify(surplus(bits, wanted), Relation.GE, truth);
  }

  /** The sum of the 0/1 variables, less the number wanted. */
  static LinearForm<IntVariable> surplus(List<IntVariable> bits, int wanted) {
    LinearForm.Builder<IntVariable> sum =
        new LinearForm.Builder<IntVariable>().add(Rational.of(-wanted));
    bits.forEach(bit -> sum.add(bit, Rational.ONE));
    return sum.build();
  }

  private boolean reifyComparison(Comparison comparison, IntVariable truth) {
    Relation relation = comparison.relation();
    if (comparison.sort() == Sort.INT) {
      return reifyIntegers(
          flattener.integerForm(comparison.operand(0), comparison.operand(1)), relation, truth);
    }
    LinearForm<RealVariable> form =
        RealStore.simplify(flattener.realForm(comparison.operand(0), comparison.operand(1)));
    mediator.engine().post(new ReifiedReal(mediator.reals(), form, relation, truth));
    Bridges bridges = mediator.bridges();
    boolean projects =
        mediator.projector().isOn()
            && form.variables().stream().allMatch(real -> bridges.integerOf(real) != null);
    return !projects
        || Linears.reify(
            form.substitute(real -> LinearForm.of(bridges.integer(real))), relation, truth);
  }

  private boolean reifyIntegers(
      LinearForm<IntVariable> form, Relation relation, IntVariable truth) {
    if (form.size() > 1 && !form.variables().stream().allMatch(IntVariable::isSmall)) {
      // Without bounds, only the simplex may be able to use the comparison once it is decided.
      mediator
          .engine()
          .post(
              Trigger.whenFixed(
                  List.of(truth),
                  () ->
                      mediator
                          .projector()
                          .note(
                              new Fact.Linear<>(
                                  form, truth.min() == 1 ? relation : relation.negated()))));
    }
    return Linears.reify(form, relation, truth);
  }
}
