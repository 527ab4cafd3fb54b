package dev.trestle.mediator;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.logic.Literal;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Trail;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.InRange;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Enclosed;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Indicator;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.nonlinear.Constant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives each non-linear node of a graph a solver variable, and each formula under a connective a
 * 0/1 variable, from the leaves up. What is left above them is linear.
 *
 * <p>An operation that may be undefined is either <em>required</em>, when the constraint being
 * posted cannot hold without it, or <em>guarded</em> by a 0/1 variable that tells whether it is
 * defined.
 */
final class Flattener {
  /** A node's variable, and its guard if it has one. A formula may hold when its variable is 0. */
  private record Definition(Indexed variable, @Nullable IntVariable guard, boolean negated) {
    Definition(Indexed variable, @Nullable IntVariable guard) {
      this(variable, guard, false);
    }
  }

  private static final class Visit {
    final Node node;
    final boolean required;
    @Nullable TermNode standIn;
    @Nullable IntVariable wanted;
    boolean opened;

    Visit(Node node, boolean required) {
      this.node = node;
      this.required = required;
    }
  }

  private final Mediator mediator;
  private final Trail trail;
  private final Operations operations;
  private final Reifier reifier;
  private final Map<Node, Definition> definitions = new HashMap<>();

  Flattener(Mediator mediator) {
    this.mediator = mediator;
    this.trail = mediator.engine().trail();
    this.operations = new Operations(mediator);
    this.reifier = new Reifier(mediator, this);
  }

  Reifier reifier() {
    return reifier;
  }

  /** Flattens a numeric term, and posts that it is defined. */
  boolean require(TermNode term) {
    return require(term, null);
  }

  /**
   * The same for a term that is about to be equated with {@code wanted}, which may then serve as
   * its variable.
   */
  boolean require(TermNode term, @Nullable IntVariable wanted) {
    if (!flatten(term, true, wanted)) {
      return false;
    }
    for (IntVariable guard : guards(term)) {
      if (!guard.fix(1)) {
        return false;
      }
    }
    return true;
  }

  /** The literal that holds exactly if the formula does, or null on a conflict. */
  @Nullable Literal reify(TermNode formula, @Nullable IntVariable wanted) {
    return flatten(formula, false, wanted) ? literal(formula) : null;
  }

  private boolean flatten(TermNode root, boolean required, @Nullable IntVariable wanted) {
    if (!needsDefinition(root)) {
      return true;
    }
    Deque<Visit> stack = new ArrayDeque<>();
    Set<Node> sums = new HashSet<>();
    push(stack, root, required);
    stack.element().wanted = wanted;
    while (!stack.isEmpty()) {
      Visit visit = stack.element();
      Node node = visit.node;
      if (definitions.containsKey(node) || (!visit.opened && sums.contains(node))) {
        stack.pop();
      } else if (!visit.opened) {
        visit.opened = true;
        visit.standIn = standIn(node);
        List<TermNode> needed = visit.standIn != null ? List.of(visit.standIn) : node.operands();
        for (int i = needed.size() - 1; i >= 0; i--) {
          push(
              stack,
              needed.get(i),
              visit.required && node instanceof Expr && !(node instanceof Indicator));
        }
        if (node instanceof Apply apply && !visit.required) {
          push(stack, apply.condition(), false);
        }
      } else if (node instanceof Sum) {
        sums.add(stack.pop().node);
      } else if (!define(stack.pop())) {
        return false;
      }
    }
    return true;
  }

  private boolean needsDefinition(TermNode term) {
    return term instanceof Node && !(term instanceof Unknown) && reifier.asLiteral(term) == null;
  }

  private void push(Deque<Visit> stack, TermNode term, boolean required) {
    if (needsDefinition(term)) {
      stack.push(new Visit((Node) term, required));
    }
  }

  /** The term that is flattened in place of a node that has no propagator of its own. */
  private static @Nullable TermNode standIn(Node node) {
    if (node instanceof Global global) {
      return global.decomposition();
    }
    if (node instanceof InRange indexical) {
      return indexical.decomposition();
    }
    if (node instanceof Bridging bridging) {
      return bridging.comparisons();
    }
    return node instanceof Apply apply ? Operations.expansion(apply) : null;
  }

  private boolean define(Visit visit) {
    Node node = visit.node;
    TermNode standIn = visit.standIn;
    Definition definition;
    if (standIn != null) {
      definition =
          node instanceof Expr
              ? new Definition(integerOperand(standIn), reifier.conjunction(guards(standIn)))
              : new Definition(truth(standIn), null);
    } else if (node instanceof Formula formula) {
      Literal truth = reifier.reify(formula, visit.wanted);
      definition =
          truth == null ? null : new Definition(truth.variable(), null, truth.value() == 0);
    } else if (node instanceof Enclosed constant) {
      RealVariable variable = mediator.reals().newVariable();
      mediator.reals().post(new Constant(requireNonNull(Expr.enclosure(constant)), variable));
      definition = new Definition(variable, null);
    } else {
      definition =
          node instanceof Apply apply
              ? defineApplication(apply, visit.required, visit.wanted)
              : new Definition(truth(node.operand(0)), null);
    }
    if (definition != null) {
      trail.put(definitions, node, definition);
    }
    return definition != null;
  }

  private @Nullable Definition defineApplication(
      Apply apply, boolean required, @Nullable IntVariable wanted) {
    List<IntVariable> guards = new ArrayList<>();
    apply.operands().forEach(operand -> guards.addAll(guards(operand)));
    boolean conditional = !required && apply.condition() != Compound.TRUE;
    if (conditional) {
      guards.add(truth(apply.condition()));
    }
    IntVariable guard = reifier.conjunction(guards);
    TermNode x = apply.operand(0);
    TermNode y = apply.operand(apply.operands().size() - 1);
    IntVariable switchedBy = conditional ? guard : null;
    Indexed variable =
        Operations.takesIntegers(apply)
            ? operations.onIntegers(
                apply.operation(),
                integerForm(x),
                integerForm(y),
                switchedBy,
                guard == null ? wanted : null)
            : operations.onReals(apply.operation(), realForm(x), realForm(y), switchedBy);
    return variable == null ? null : new Definition(variable, guard);
  }

  /** The literal of a formula that has been flattened. */
  Literal literal(TermNode formula) {
    if (!(formula instanceof Formula)) {
      return Literal.of(
          mediator.fd().constant(formula == Compound.TRUE ? Rational.ONE : Rational.ZERO));
    }
    Definition definition = definitions.get(formula);
    return definition == null
        ? requireNonNull(reifier.asLiteral(formula))
        : new Literal((IntVariable) definition.variable, definition.negated ? 0 : 1);
  }

  /** The 0/1 variable that is 1 exactly if a flattened formula holds. */
  IntVariable truth(TermNode formula) {
    Literal literal = literal(formula);
    return literal.value() == 1 ? literal.variable() : operations.integerOperand(literal.form());
  }

  /** The guards that must all be 1 for a flattened term to be defined. */
  List<IntVariable> guards(TermNode term) {
    List<IntVariable> guards = new ArrayList<>();
    if (!Expr.isTotal(term)) {
      Sum.<IntVariable>linearize(
          term,
          Numeral.of(0),
          leaf -> {
            Definition definition = definitions.get(leaf);
            if (definition != null && definition.guard != null) {
              guards.add(definition.guard);
            }
            return LinearForm.constant(Rational.ZERO);
          });
    }
    return guards;
  }

  LinearForm<IntVariable> integerForm(TermNode term) {
    return integerForm(term, Numeral.of(0));
  }

  LinearForm<IntVariable> integerForm(TermNode left, TermNode right) {
    return Sum.linearize(
        left,
        right,
        leaf ->
            LinearForm.of(
                leaf instanceof Unknown unknown
                    ? mediator.integer(unknown)
                    : (IntVariable) requireNonNull(definitions.get(leaf)).variable));
  }

  LinearForm<RealVariable> realForm(TermNode term) {
    return realForm(term, Numeral.of(0));
  }

  LinearForm<RealVariable> realForm(TermNode left, TermNode right) {
    return Sum.linearize(
        left,
        right,
        leaf ->
            LinearForm.of(
                leaf instanceof Unknown unknown
                    ? mediator.real(unknown)
                    : (RealVariable) requireNonNull(definitions.get(leaf)).variable));
  }

  IntVariable integerOperand(TermNode term) {
    return term instanceof Unknown unknown
        ? mediator.integer(unknown)
        : operations.integerOperand(integerForm(term));
  }

  RealVariable realOperand(TermNode term) {
    return term instanceof Unknown unknown
        ? mediator.real(unknown)
        : operations.realOperand(realForm(term));
  }
}
