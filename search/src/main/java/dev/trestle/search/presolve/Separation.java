package dev.trestle.search.presolve;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Enclosed;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.search.problem.LinearTerms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Separates the reals of formulas from their integers. A comparison of reals becomes a row, and
 * under a connective a Boolean that guards one. What is left is posted to a mediator that sees no
 * real.
 */
final class Separation {
  /** Thrown at the first thing that a flat model cannot hold. */
  static final class Unsupported extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unsupported() {
      super(null, null, false, false);
    }
  }

  /**
   * The result of a smooth operation. It waits for presolve, which may show that it is a product
   * with an integer. A unary one has its operand twice.
   */
  record Application(
      Unknown result, Apply apply, LinearForm<Unknown> left, LinearForm<Unknown> right) {}

  /**
   * {@code result = max(left, right)}. The rows say so, but only this gives the result an upper
   * bound.
   */
  record Maximum(Unknown result, LinearForm<Unknown> left, LinearForm<Unknown> right) {}

  private static final Numeral ZERO = Numeral.of(0);

  final Mediator integers;
  final List<RealRow> rows = new ArrayList<>();
  final List<Application> applications = new ArrayList<>();

  /** The operations that stand where a solution may leave them undefined. */
  final Set<Node> optional = Collections.newSetFromMap(new IdentityHashMap<>());

  final List<Maximum> maxima = new ArrayList<>();

  /** The reals that stand for integers without small bounds. */
  final Set<Unknown> wholeReals = new LinkedHashSet<>();

  /** What is left of the applications after presolve, if that is anything. */
  @Nullable NonlinearTerms terms;

  /** Whether those terms are all that there is to branch on. */
  boolean isContinuous;

  /** False once the integers are refuted. */
  boolean consistent = true;

  private final IdentityHashMap<TermNode, TermNode> rewritten = new IdentityHashMap<>();

  /** The unknown that stands for each integer term within a real sum. */
  private final IdentityHashMap<Expr, Unknown> standIns = new IdentityHashMap<>();

  private final Map<LinearForm<Unknown>, TermNode> guards = new HashMap<>();

  Separation(Mediator integers) {
    this.integers = integers;
  }

  /**
   * Takes the formulas of a model. Its linear parts become rows, on integers too.
   *
   * @param lacksBounds whether some unknown has no bound on a side, which a disjunction may give it
   */
  void requireAll(List<TermNode> formulas, boolean lacksBounds) {
    List<TermNode> others = new ArrayList<>();
    formulas.forEach(formula -> takeRows(formula, others));

    if (!others.isEmpty() && consistent) {
      if (lacksBounds) {
        DisjunctionBounds.add(others, this);
      }
      // Global constraints are posted by the bounds that their variables have by then.
      rows.removeIf(row -> givesBounds(row) && postOnIntegers(row));
      propagate();
    }
    for (TermNode part : others) {
      integers.engine().limits().check();
      integers.engine().trail().commit();
      if (part instanceof Comparison comparison
          && comparison.sort() == Sort.REAL
          && comparison.relation() != Relation.NE) {
        require(form(comparison.operand(0), comparison.operand(1)), comparison.relation());
      } else {
        post(rewrite(part));
      }
    }
  }

  private void takeRows(TermNode formula, List<TermNode> others) {
    integers.engine().limits().check();
    for (TermNode part : LinearParts.parts(formula)) {
      RealRow row = LinearParts.row(part);
      if (row != null) {
        rows.add(row);
      } else if (part instanceof Bridging bridging) {
        takeRows(bridging.comparisons(), others);
      } else if (LinearParts.isDomain(part) || !(part instanceof Node)) {
        post(part);
      } else {
        others.add(part);
      }
    }
  }

  private boolean givesBounds(RealRow row) {
    return RealRow.countReals(row.form()) == 0
        && row.form().variables().stream().anyMatch(unknown -> !integers.integer(unknown).isSmall())
        && (row.form().size() == 1 || row.relation() == Relation.EQ);
  }

  /**
   * Posts a row without a guard or a real, and returns true. The costly propagators wait for {@link
   * #propagate}, since a large one would otherwise run once for each row.
   */
  boolean postOnIntegers(RealRow row) {
    LinearForm.Builder<IntVariable> sum =
        new LinearForm.Builder<IntVariable>().add(row.form().constant());
    row.form()
        .addends()
        .forEach(addend -> sum.add(integers.integer(addend.variable()), addend.coefficient()));
    consistent =
        consistent
            && Linears.post(integers.fd(), sum.build(), row.relation())
            && integers.engine().propagateCheaply();
    return true;
  }

  void propagate() {
    consistent = consistent && integers.engine().propagate();
  }

  void require(LinearForm<Unknown> form, Relation relation) {
    boolean greater = relation == Relation.GE || relation == Relation.GT;
    rows.add(
        new RealRow(
            greater ? form.negate() : form, greater ? relation.mirrored() : relation, null));
  }

  /** Whether it is more than a linear programme. */
  boolean hasChoices() {
    return terms != null
        || !wholeReals.isEmpty()
        || integers.fd().variables().snapshot().stream().anyMatch(x -> !x.isFixed());
  }

  /** Posts a formula without reals. */
  void post(TermNode formula) {
    consistent = consistent && integers.post(formula);
  }

  /** The form of {@code left - right}, which are real terms. */
  LinearForm<Unknown> form(TermNode left, TermNode right) {
    LinearForm<Unknown> plain = LinearTerms.difference(left, right);
    return plain != null ? plain : linearize(rewrite(left), rewrite(right));
  }

  private LinearForm<Unknown> linearize(TermNode left, TermNode right) {
    return Sum.linearize(
        left,
        right,
        leaf ->
            LinearForm.of(
                leaf instanceof Unknown unknown
                    ? unknown
                    : standIns.computeIfAbsent(leaf, this::name)));
  }

  private static boolean isReal(TermNode term) {
    return term instanceof Expr expr && expr.sort() == Sort.REAL;
  }

  private TermNode rewrite(TermNode root) {
    if (root instanceof Unknown || !(root instanceof Node top && top.mentionsReals())) {
      return root;
    }
    for (Node node : Graphs.bottomUp(root)) {
      if (node.mentionsReals() && !(node instanceof Unknown) && !rewritten.containsKey(node)) {
        List<TermNode> operands = new ArrayList<>(node.operands());
        operands.replaceAll(operand -> rewritten.getOrDefault(operand, operand));
        rewritten.put(node, replace(node, operands));
      }
    }
    return requireNonNull(rewritten.get(root));
  }

  /** A real term becomes a sum, in which an integer term may stand as it is. */
  private TermNode replace(Node node, List<TermNode> operands) {
    if (!isReal(node) && !node.operands().stream().allMatch(Expr::isTotal)) {
      Graphs.bottomUp(node).stream().filter(part -> !Expr.isTotal(part)).forEach(optional::add);
    }
    if (node instanceof Bridging bridging) {
      return rewrite(bridging.comparisons());
    }
    if (node instanceof Comparison comparison && comparison.sort() == Sort.REAL) {
      return compare(linearize(operands.get(0), operands.get(1)), comparison.relation());
    }
    if (node instanceof Enclosed || (isReal(node) && !operands.stream().allMatch(Expr::isTotal))) {
      throw new Unsupported();
    }
    if (node instanceof Apply apply && (isReal(apply) || isReal(apply.operand(0)))) {
      return apply.operation() == Operation.TO_REAL
          ? operands.get(0)
          : apply(
              apply,
              linearize(operands.get(0), ZERO),
              linearize(operands.get(operands.size() - 1), ZERO));
    }
    return operands.equals(node.operands()) ? node : node.rebuild(operands);
  }

  private TermNode apply(Apply apply, LinearForm<Unknown> x, LinearForm<Unknown> y) {
    return switch (apply.operation()) {
      case MAX -> maximum(x, y);
      case ABS -> maximum(x, x.negate());
      case MIN -> Exprs.negate(Sort.REAL, maximum(x.negate(), y.negate()));
      case FLOOR -> floor(x);
      case CEILING -> Exprs.negate(Sort.INT, floor(x.negate()));
      case ROUND, TRUNC, VALUE_OF -> throw new Unsupported();
      default -> {
        Unknown result = integers.newUnknown(Sort.REAL);
        applications.add(new Application(result, apply, x, y));
        yield result;
      }
    };
  }

  private Unknown maximum(LinearForm<Unknown> x, LinearForm<Unknown> y) {
    Unknown result = integers.newUnknown(Sort.REAL);

    maxima.add(new Maximum(result, x, y));
    return result;
  }

  private Unknown floor(LinearForm<Unknown> x) {
    Unknown result = integers.newUnknown(Sort.INT);
    require(x.minus(LinearForm.of(result)), Relation.GE);
    require(x.minus(LinearForm.of(result)).plus(Rational.of(-1)), Relation.LT);
    return result;
  }

  /** The formula on Booleans that says {@code form relation 0}. */
  TermNode compare(LinearForm<Unknown> form, Relation relation) {
    return switch (relation) {
      case LE -> atMostZero(form);
      case GE -> atMostZero(form.negate());
      case EQ -> Formulas.and(atMostZero(form), atMostZero(form.negate()));
      default -> Formulas.not(compare(form, relation.negated()));
    };
  }

  private TermNode atMostZero(LinearForm<Unknown> form) {
    return guards.computeIfAbsent(
        form.primitive(),
        primitive -> {
          Unknown guard = integers.newUnknown(Sort.INT);
          post(Formulas.member(guard, IntegerSet.range(0, 1)));
          rows.add(new RealRow(primitive, Relation.LE, guard));
          return new Flag(guard);
        });
  }

  /** An integer unknown that equals a term. */
  Unknown name(TermNode integer) {
    Unknown name = integers.newUnknown(Sort.INT);
    post(Formulas.compare(Sort.INT, name, Relation.EQ, integer));
    return name;
  }

  /** The same form over integers, as a constant plus a multiple of one unknown. */
  LinearForm<Unknown> named(LinearForm<Unknown> form) {
    if (form.size() < 2) {
      return form;
    }
    LinearForm<Unknown> whole = form.primitive().withConstant(Rational.ZERO);
    return LinearForm.of(name(LinearTerms.term(Sort.INT, whole)))
        .times(form.coefficient(0).divide(whole.coefficient(0)))
        .plus(form.constant());
  }

  /** Says the rest, now that all uses of each term are known. The cost is to be minimised. */
  void finish(@Nullable LinearForm<Unknown> cost) {

    if (!maxima.isEmpty()) {
      defineMaxima(cost);
    }
  }

  /**
   * A maximum is at least its operands. That it is one of them takes a disjunction, which is left
   * out if nothing gains by a greater value: any solution then stays one, at no more cost, with the
   * true value.
   */
  private void defineMaxima(@Nullable LinearForm<Unknown> cost) {
    Set<Unknown> raised = new HashSet<>();
    if (cost != null) {
      noteRaised(cost, false, raised);
    }
    for (Application application : applications) {
      noteRaised(application.left, true, raised);
      noteRaised(application.right, true, raised);
    }
    int seen = 0;
    // An outer maximum is made after those in its operands.
    for (int i = maxima.size() - 1; i >= 0; i--) {
      for (; seen < rows.size(); seen++) {
        RealRow row = rows.get(seen);
        noteRaised(row.form(), row.guard() != null || row.relation() == Relation.EQ, raised);
      }
      Maximum maximum = maxima.get(i);
      LinearForm<Unknown> overLeft = LinearForm.of(maximum.result).minus(maximum.left);
      LinearForm<Unknown> overRight = LinearForm.of(maximum.result).minus(maximum.right);
      require(overLeft, Relation.GE);
      require(overRight, Relation.GE);
      if (raised.contains(maximum.result)) {
        post(Formulas.or(compare(overLeft, Relation.LE), compare(overRight, Relation.LE)));
      }
    }
  }

  /** Notes the unknowns whose rise may help a form that is wanted low, or wanted either way. */
  private static void noteRaised(LinearForm<Unknown> form, boolean eitherWay, Set<Unknown> raised) {
    form.addends().stream()
        .filter(addend -> eitherWay || addend.coefficient().signum() < 0)
        .forEach(addend -> raised.add(addend.variable()));
  }
}
