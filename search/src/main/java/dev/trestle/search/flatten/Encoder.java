package dev.trestle.search.flatten;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Enclosed;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Indicator;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.Domains;
import dev.trestle.search.problem.LinearTerms;
import dev.trestle.search.problem.ProblemBuilder;
import dev.trestle.search.problem.Substituter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes the numeric terms of a model as linear forms over the variables of a problem. A subterm
 * that is not linear gets a variable of its own.
 */
final class Encoder {
  private static final Numeral ZERO = Numeral.of(0);

  final ProblemBuilder problem = new ProblemBuilder();
  final Demands demands = new Demands();
  final LogicEncoder logic = new LogicEncoder(this);
  final Extrema extrema = new Extrema(this);

  private final Declarations model;

  /** What each root is in the problem. */
  private final List<@Nullable LinearForm<Unknown>> roots;

  private final IdentityHashMap<TermNode, LinearForm<Unknown>> operations = new IdentityHashMap<>();
  private final IdentityHashMap<TermNode, Boolean> plain = new IdentityHashMap<>();
  private final Map<Unknown, TermNode> terms = new HashMap<>();
  private final Map<LinearForm<Unknown>, TermNode> arguments = new HashMap<>();
  private final Substituter substituter = new Substituter(this::pinnedTerm);

  Encoder(Declarations model) {
    this.model = model;
    roots = new ArrayList<>(Collections.nCopies(model.unknowns.size(), null));
  }

  /** Gives a root a variable with its domain, or a constant. */
  LinearForm<Unknown> declare(int root) {
    Range range = model.domains.range(root);
    LinearForm<Unknown> form = LinearForm.constant(range.simplest());
    if (!range.isPoint()) {
      Unknown variable = problem.newVariable(model.unknowns.get(root).sort(), range);
      if (model.domains.hasHoles(root)) {
        problem.restrict(variable.index(), model.domains.values(root));
      }
      form = LinearForm.of(variable);
    }
    roots.set(root, form);
    return form;
  }

  /** Lets a Boolean root be a literal. */
  void declare(int root, int literal) {
    roots.set(root, form(literal));
  }

  /** The form of an unknown of the model. */
  LinearForm<Unknown> form(Unknown unknown) {
    LinearForm<Unknown> root = requireNonNull(roots.get(model.root(unknown)));
    long offset = model.offset(unknown);
    return offset == 0 ? root : root.plus(Rational.of(offset));
  }

  /** The same for a sum of unknowns. */
  LinearForm<Unknown> form(LinearForm<Unknown> sum) {
    return sum.substitute(this::form);
  }

  /** The form that is 1 if a literal holds, and otherwise 0. */
  private LinearForm<Unknown> form(int literal) {
    if (Booleans.isConstant(literal)) {
      return LinearForm.constant(literal == Booleans.TRUE ? Rational.ONE : Rational.ZERO);
    }
    LinearForm<Unknown> bit = LinearForm.of(problem.unknown(Booleans.variableOf(literal)));
    return Booleans.isPositive(literal) ? bit : bit.negate().plus(Rational.ONE);
  }

  /** The form of {@code left - right}, or null if either is smooth or may be undefined. */
  @Nullable LinearForm<Unknown> difference(TermNode left, TermNode right) {
    return prepare(left) && prepare(right) ? Sum.linearize(left, right, this::leaf) : null;
  }

  /** The form of a term that is known to have one. */
  LinearForm<Unknown> formOf(TermNode term) {
    return term instanceof Unknown unknown ? form(unknown) : requireNonNull(difference(term, ZERO));
  }

  private LinearForm<Unknown> leaf(Expr leaf) {
    TermNode inner = LinearTerms.unconverted(leaf);
    if (inner instanceof Unknown unknown) {
      return form(unknown);
    }
    if (inner instanceof Indicator indicator) {
      return form(logic.literal(indicator.operand(0)));
    }
    return inner instanceof Sum
        ? Sum.linearize(inner, ZERO, this::leaf)
        : requireNonNull(operations.get(inner));
  }

  private boolean isPending(TermNode term) {
    return (term instanceof Sum || term instanceof Apply) && !plain.containsKey(term);
  }

  private boolean isPlain(TermNode term) {
    return !(term instanceof Enclosed) && plain.getOrDefault(term, true);
  }

  /** Gives variables to the operations in a term, innermost first. False if it is not plain. */
  private boolean prepare(TermNode root) {
    Deque<Expr> stack = new ArrayDeque<>();
    if (isPending(root)) {
      stack.push((Expr) root);
    }
    while (!stack.isEmpty()) {
      Expr node = stack.element();
      int waiting = stack.size();
      for (TermNode operand : node.operands()) {
        if (isPending(operand)) {
          stack.push((Expr) operand);
        }
      }
      if (stack.size() == waiting && isPending(stack.pop())) {
        plain.put(
            node,
            Expr.isTotal(node)
                && node.operands().stream().allMatch(this::isPlain)
                && (!(node instanceof Apply apply) || name(apply)));
      }
    }
    return isPlain(root);
  }

  /** Gives a variable to an operation, unless it is one on reals that is not piecewise linear. */
  private boolean name(Apply apply) {
    Operation operation = apply.operation();
    if (operation == Operation.TO_REAL) {
      return true;
    }
    boolean isExtremum = Extrema.isExtremum(apply);
    boolean isOnIntegers =
        apply.sort() == Sort.INT
            && operation != Operation.VALUE_OF
            && apply.operands().stream()
                .noneMatch(operand -> operand instanceof Expr expr && expr.sort() == Sort.REAL);
    if (!isExtremum && !isOnIntegers) {
      return false;
    }
    Unknown result = problem.newVariable(apply.sort(), Range.ALL);
    operations.put(apply, LinearForm.of(result));
    if (isExtremum) {
      extrema.add(result, apply);
      return true;
    }
    List<LinearForm<Unknown>> operands = apply.operands().stream().map(this::formOf).toList();
    if (operation == Operation.TIMES) {
      Span first = Domains.integersIn(range(operands.get(0))).hull();
      Span second = Domains.integersIn(range(operands.get(1))).hull();
      restrictToSmall(result, first.times(second));
    }
    onFirstPush(result.index(), () -> requireEquation(result, apply, operands));
    return true;
  }

  /** Nested products would double the length of their bounds each time. */
  private void restrictToSmall(Unknown integer, Span span) {
    if (span.bitLength() < Long.SIZE) {
      problem.restrict(integer.index(), IntegerSet.of(span));
    }
  }

  /** Ties a variable both ways at once, as soon as anything depends on it. */
  void onFirstPush(int variable, Runnable action) {
    boolean[] isDone = {false};
    demands.tie(
        variable,
        high -> {
          if (!isDone[0]) {
            isDone[0] = true;
            action.run();
          }
        });
  }

  /** Adds that a variable equals an operation on some forms. */
  void requireEquation(Unknown result, Apply apply, List<LinearForm<Unknown>> operands) {
    operands.forEach(demands::pushBothWays);
    List<TermNode> inputs = new ArrayList<>();
    for (int k = 0; k < operands.size(); k++) {
      // A square stays one.
      inputs.add(
          k > 0 && operands.get(k).equals(operands.get(0))
              ? inputs.get(0)
              : LinearTerms.term(apply.sort(), operands.get(k)));
    }
    problem.addFormula(Formulas.compare(apply.sort(), apply.rebuild(inputs), Relation.EQ, result));
  }

  /** The values that a form can have, by the ranges of its variables. */
  Range range(LinearForm<Unknown> form) {
    Range range = Range.point(form.constant());
    for (int k = 0; k < form.size(); k++) {
      range = range.plus(problem.range(form.variable(k).index()).times(form.coefficient(k)));
    }
    return range;
  }

  /** Pushes a variable toward each end of its domain that the range of its term does not imply. */
  void pushByDomain(Unknown variable, Range implied) {
    int j = variable.index();
    Range common = implied.intersect(problem.range(j));
    for (int side : new int[] {-1, 1}) {
      if (problem.hasHoles(j) || !Objects.equals(common.end(side), implied.end(side))) {
        demands.push(j, side < 0);
      }
    }
  }

  void minimize(TermNode cost) {
    LinearForm<Unknown> form = difference(cost, ZERO);
    if (form == null) {
      problem.setObjective(LinearForm.constant(Rational.ZERO), translate(cost));
    } else {
      LinearForm<Unknown> sum = PriceTables.lookUp(form, this);
      demands.push(sum, false);
      problem.setObjective(sum, null);
    }
  }

  /** Adds a row that always holds. */
  void requireRow(LinearForm<Unknown> form, Relation relation) {
    LinearForm<Unknown> sum = PriceTables.lookUp(form, this);
    demands.push(sum, relation);
    problem.addRow(Booleans.TRUE, sum, relation, false);
  }

  /** A term or a formula as it stands, over the variables of the problem. */
  TermNode translate(TermNode term) {
    return substituter.apply(term);
  }

  private TermNode pinnedTerm(Unknown unknown) {
    LinearForm<Unknown> form = form(unknown);
    demands.pushBothWays(form);
    // Each unknown gets one term, so that a product of it with itself is still known as a square.
    return terms.computeIfAbsent(unknown, unused -> LinearTerms.term(unknown.sort(), form));
  }

  /** Adds a global constraint, with a variable for each operand that is more than an argument. */
  void requireGlobal(Global global) {
    if (!global.operands().stream().allMatch(this::prepare)) {
      problem.addFormula(translate(global));
      return;
    }
    List<TermNode> operands = new ArrayList<>(global.operands());
    operands.replaceAll(operand -> operand instanceof Numeral ? operand : argument(operand));
    problem.addFormula(global.rebuild(operands));
  }

  private TermNode argument(TermNode operand) {
    LinearForm<Unknown> form = formOf(operand);
    demands.pushBothWays(form);
    if (form.isConstant() || (form.size() == 1 && form.coefficient(0).equals(Rational.ONE))) {
      return arguments.computeIfAbsent(form, unused -> LinearTerms.term(Sort.INT, form));
    }
    return arguments.computeIfAbsent(
        form,
        unused -> {
          Unknown name = problem.newVariable(Sort.INT, range(form));
          problem.addRow(Booleans.TRUE, form.minus(LinearForm.of(name)), Relation.EQ, false);
          return name;
        });
  }
}
