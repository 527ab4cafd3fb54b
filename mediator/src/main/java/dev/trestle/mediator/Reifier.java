package dev.trestle.mediator;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Trigger;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.arithmetic.Membership;
import dev.trestle.fd.logic.Clause;
import dev.trestle.fd.logic.Literal;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.projection.Bridges;
import dev.trestle.mediator.projection.Fact;
import dev.trestle.model.constraint.Opaque;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reification: ties the truth of one formula, whose operands are already flattened, to a 0/1
 * variable.
 */
final class Reifier {
  private final Mediator mediator;
  private final Flattener flattener;

  Reifier(Mediator mediator, Flattener flattener) {
    this.mediator = mediator;
    this.flattener = flattener;
  }

  /**
   * The literal of a formula that needs no new variable, such as a comparison of a 0/1 variable
   * with a constant. Otherwise null.
   */
  @Nullable Literal asLiteral(TermNode formula) {
    if (formula instanceof Flag flag) {
      return Literal.of(mediator.integer(flag.bit()));
    }
    if (!(formula instanceof Comparison comparison
        && comparison.sort() == Sort.INT
        && comparison.operand(0) instanceof Unknown unknown
        && comparison.operand(1) instanceof Numeral number)) {
      return null;
    }
    IntVariable variable = mediator.integer(unknown);
    if (!variable.isSmall() || variable.min() < 0 || variable.max() > 1 || !number.isLong()) {
      return null;
    }
    boolean atOne = comparison.relation().holds(Long.compare(1, number.longValue()));
    return atOne == comparison.relation().holds(Long.compare(0, number.longValue()))
        ? null
        : new Literal(variable, atOne ? 1 : 0);
  }

  /**
   * Returns null on a conflict.
   *
   * @param wanted a 0/1 variable that is about to be equated with the result, and so may be used
   */
  @Nullable Literal reify(Formula formula, @Nullable IntVariable wanted) {
    if (formula instanceof Connective negation && negation.kind() == Connective.Kind.NOT) {
      return flattener.literal(negation.operand(0)).negate();
    }
    List<IntVariable> conditions = new ArrayList<>();
    formula.operands().forEach(operand -> conditions.addAll(flattener.guards(operand)));
    IntVariable truth =
        wanted != null && conditions.isEmpty() ? wanted : mediator.fd().newBoolean();
    boolean consistent = true;
    if (formula instanceof Connective connective) {
      consistent = reifyConnective(connective, truth);
    } else if (formula instanceof Opaque opaque) {
      opaque.reify(formula.operands().stream().map(flattener::integerOperand).toList(), truth);
    } else if (formula instanceof Member member) {
      consistent =
          Membership.reify(flattener.integerOperand(member.operand(0)), member.set(), truth);
    } else {
      consistent = reifyComparison((Comparison) formula, truth);
    }
    conditions.add(truth);
    return consistent ? Literal.of(requireNonNull(conjunction(conditions))) : null;
  }

  /** A 0/1 variable that is 1 exactly if all are, or null if there are none. */
  @Nullable IntVariable conjunction(List<IntVariable> conditions) {
    if (conditions.size() < 2) {
      return conditions.isEmpty() ? null : conditions.get(0);
    }
    IntVariable truth = mediator.fd().newBoolean();
    Clause.reify(
        conditions.stream().map(condition -> new Literal(condition, 0)).toList(),
        new Literal(truth, 0));
    return truth;
  }

  private boolean reifyConnective(Connective connective, IntVariable truth) {
    List<Literal> operands = connective.operands().stream().map(flattener::literal).toList();
    return switch (connective.kind()) {
      case AND ->
          Clause.reify(operands.stream().map(Literal::negate).toList(), new Literal(truth, 0));
      case OR -> Clause.reify(operands, Literal.of(truth));
      default ->
          Linears.reify(
              LinearForm.difference(operands.get(0).variable(), operands.get(1).variable()),
              operands.get(0).value() == operands.get(1).value() ? Relation.EQ : Relation.NE,
              truth);
    };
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
