package dev.trestle.mediator;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.Trigger;
import dev.trestle.fd.indexical.Indexical;
import dev.trestle.fd.logic.Clause;
import dev.trestle.fd.logic.Literal;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.GlobalDefinition;
import dev.trestle.model.constraint.InRange;
import dev.trestle.model.constraint.Opaque;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Posts a formula that must hold. It splits conjunctions, and reifies only what stands under a
 * disjunction, an equivalence or a negation.
 */
final class Poster {
  private final Mediator mediator;
  private final Flattener flattener;

  Poster(Mediator mediator, Flattener flattener) {
    this.mediator = mediator;
    this.flattener = flattener;
  }

  boolean post(TermNode root) {
    for (TermNode conjunct : Formulas.split(root, Connective.Kind.AND)) {
      if (!postConjunct(conjunct)) {
        return false;
      }
    }
    return true;
  }

  private boolean postConjunct(TermNode formula) {
    if (formula instanceof Connective connective) {
      return postConnective(connective);
    }
    if (!(formula instanceof Formula atom)) {
      return formula == Compound.TRUE;
    }
    if (atom instanceof Flag) {
      return fix(atom, 1);
    }
    for (TermNode operand : atom.operands()) {
      if (operand instanceof Expr
          && !(operand instanceof Unknown)
          && !flattener.require(operand, equated(atom))) {
        return false;
      }
    }
    if (atom instanceof Comparison comparison) {
      return postComparison(comparison);
    }
    if (atom instanceof Member member) {
      return flattener.integerOperand(member.operand(0)).restrict(member.set());
    }
    if (atom instanceof Global global) {
      return postGlobal(global);
    }
    if (atom instanceof InRange indexical) {
      return postIndexical(indexical);
    }
    if (atom instanceof Opaque opaque) {
      opaque.reify(
          atom.operands().stream().map(flattener::integerOperand).toList(),
          flattener.truth(Compound.TRUE));
      return true;
    }
    IntVariable integer = flattener.integerOperand(atom.operand(0));
    RealVariable real = flattener.realOperand(atom.operand(1));
    Rational tolerance = ((Bridging) atom).tolerance();
    return tolerance.signum() == 0
        ? mediator.bridges().connect(integer, real)
        : mediator.bridges().connect(integer, real, tolerance);
  }

  /** The variable that is one side of an equation between integers, if there is one. */
  private @Nullable IntVariable equated(Formula atom) {
    if (atom instanceof Comparison equation
        && equation.relation() == Relation.EQ
        && equation.sort() == Sort.INT) {
      for (TermNode side : equation.operands()) {
        if (side instanceof Unknown unknown) {
          return mediator.integer(unknown);
        }
      }
    }
    return null;
  }

  private boolean postComparison(Comparison comparison) {
    TermNode left = comparison.operand(0);
    TermNode right = comparison.operand(1);
    return comparison.sort() == Sort.INT
        ? mediator
            .projector()
            .postInteger(flattener.integerForm(left, right), comparison.relation())
        : mediator.reals().post(flattener.realForm(left, right), comparison.relation());
  }

  private boolean postConnective(Connective connective) {
    if (connective.kind() == Connective.Kind.NOT) {
      return connective.operand(0) instanceof Bridging bridging
          ? postAntibridge(bridging)
          : fix(connective.operand(0), 0);
    }
    if (connective.kind() == Connective.Kind.IFF) {
      return postEquivalence(connective.operand(0), connective.operand(1));
    }
    List<Literal> literals = new ArrayList<>();
    for (TermNode operand : Formulas.split(connective, Connective.Kind.OR)) {
      Literal literal = flattener.reify(operand, null);
      if (literal == null) {
        return false;
      }
      literals.add(literal);
    }
    return Clause.post(literals);
  }

  private boolean postEquivalence(TermNode left, TermNode right) {
    boolean leftIsSimple = flattener.reifier().asLiteral(left) != null;
    Literal first = flattener.reify(leftIsSimple ? left : right, null);
    Literal second =
        first == null
            ? null
            : flattener.reify(
                leftIsSimple ? right : left, first.value() == 1 ? first.variable() : null);
    return first != null
        && second != null
        && (first.equals(second)
            || mediator.projector().postInteger(first.form().minus(second.form()), Relation.EQ));
  }

  private boolean fix(TermNode formula, long value) {
    Literal truth = flattener.reify(formula, null);
    return truth != null && (value == 1 ? truth : truth.negate()).makeTrue();
  }

  private boolean postAntibridge(Bridging bridging) {
    if (!post(Formulas.not(bridging.comparisons()))) {
      return false;
    }
    if (bridging.operands().stream().allMatch(Expr::isTotal)) {
      mediator
          .bridges()
          .exclude(
              flattener.integerOperand(bridging.operand(0)),
              flattener.realOperand(bridging.operand(1)),
              bridging.tolerance());
    }
    return true;
  }

  /** An indexical that reads the value of a variable starts to work only once that is fixed. */
  private boolean postIndexical(InRange formula) {
    Engine engine = mediator.engine();
    Indexical indexical =
        new Indexical(
            flattener.integerOperand(formula.operand(0)),
            formula.range().map(flattener::integerForm));
    List<IntVariable> awaited =
        Graphs.bottomUp(formula).stream()
            .filter(node -> node instanceof Apply apply && apply.operation() == Operation.VALUE_OF)
            .map(flattener::integerOperand)
            .distinct()
            .toList();
    engine.post(
        awaited.isEmpty()
            ? indexical
            : Trigger.whenFixed(
                awaited,
                () -> {
                  engine.post(indexical);
                  return true;
                }));
    return Indexical.isExact(formula.range()) || post(formula.decomposition());
  }

  private boolean postGlobal(Global global) {
    GlobalDefinition definition = global.definition();
    List<IntVariable> variables =
        global.operands().stream().map(flattener::integerOperand).toList();
    List<List<IntVariable>> rows = global.rows(variables);
    if (!definition.bound(rows)) {
      return false;
    }
    if (definition.isDecomposed()) {
      return post(global.decomposition())
          && (!definition.accepts(rows) || definition.post(mediator.fd(), rows));
    }
    if (definition.accepts(rows)) {
      return definition.post(mediator.fd(), rows);
    }
    mediator
        .engine()
        .post(
            Trigger.when(
                variables,
                () -> definition.accepts(rows),
                () -> definition.post(mediator.fd(), rows)));
    return post(global.decomposition());
  }
}
