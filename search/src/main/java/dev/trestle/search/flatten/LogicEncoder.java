package dev.trestle.search.flatten;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ProblemBuilder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes formulas as clauses and guarded rows, by Tseitin's transformation: each subformula gets a
 * literal. Only the halves of its definition that {@link Demands} asks for are added.
 */
final class LogicEncoder {
  /** A variable of the problem has a value. */
  record Test(int integer, long value) {
    // The methods that a record gets by itself are slow to start.
    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Test other && integer == other.integer && value == other.value;
    }

    @Override
    public int hashCode() {
      return 1_000_003 * integer + Long.hashCode(value);
    }
  }

  /** Larger values are not held exactly by the doubles of heuristics. */
  private static final double MAX_TESTED = 0x1p50;

  private final Encoder encoder;
  private final GuardedParts parts = new GuardedParts();
  private final IdentityHashMap<TermNode, Integer> literals = new IdentityHashMap<>();
  private final Map<Test, Integer> variablesOfTests = new HashMap<>();
  private final Map<Integer, Test> tests = new HashMap<>();

  LogicEncoder(Encoder encoder) {
    this.encoder = encoder;
  }

  static boolean isInterval(Member member) {
    return member.set().chunks().size() == 1 && Expr.isTotal(member.operand(0));
  }

  /** That an integer lies in an {@linkplain #isInterval interval}, as comparisons. */
  static TermNode comparisons(Member member) {
    Span span = member.set().hull();
    TermNode x = member.operand(0);
    return span.isPoint()
        ? bound(x, Relation.EQ, span.low())
        : Formulas.and(bound(x, Relation.GE, span.low()), bound(x, Relation.LE, span.high()));
  }

  private static TermNode bound(TermNode integer, Relation relation, Endpoint end) {
    return end.isFinite()
        ? Formulas.compare(Sort.INT, integer, relation, Numeral.of(end.toRational()))
        : Compound.TRUE;
  }

  /** Adds a formula that is no conjunction. */
  void require(TermNode formula) {
    if (formula instanceof Global global) {
      encoder.requireGlobal(global);
    } else if (formula instanceof Comparison comparison) {
      requireComparison(comparison);
    } else if (formula instanceof Connective iff && iff.kind() == Connective.Kind.IFF) {
      addEquivalence(Booleans.TRUE, literal(iff.operand(0)), literal(iff.operand(1)));
    } else if (formula instanceof Connective || formula instanceof Flag) {
      List<TermNode> options = Formulas.split(formula, Connective.Kind.OR);
      addClause(Booleans.TRUE, options.stream().mapToInt(this::literal).toArray());
    } else {
      encoder.problem.addFormula(encoder.translate(formula));
    }
  }

  private void requireComparison(Comparison comparison) {
    // That a variable equals an operation is flat already.
    boolean isFlat =
        comparison.relation() == Relation.EQ
            && comparison.operands().stream().filter(Apply.class::isInstance).count() == 1
            && comparison.operands().stream().noneMatch(side -> side instanceof Sum);
    LinearForm<Unknown> form =
        isFlat ? null : encoder.difference(comparison.operand(0), comparison.operand(1));
    if (form == null) {
      encoder.problem.addFormula(encoder.translate(comparison));
    } else {
      encoder.requireRow(form, comparison.relation());
    }
  }

  /** Adds that one of some literals holds if a guard does. */
  private void addClause(int guard, int... options) {
    Arrays.stream(options).forEach(encoder.demands::want);
    parts.addClause(guard, options);
  }

  private void addEquivalence(int guard, int first, int second) {
    addClause(guard, first, Booleans.negate(second));
    addClause(guard, Booleans.negate(first), second);
  }

  /** The literal of a formula or of a truth value. What it means is added once it is wanted. */
  int literal(TermNode given) {
    boolean isNegated = given instanceof Connective not && not.kind() == Connective.Kind.NOT;
    TermNode formula = isNegated ? ((Connective) given).operand(0) : given;
    Integer literal = atom(formula);
    if (literal == null) {
      literal = literals.computeIfAbsent(formula, this::name);
    }
    return isNegated ? Booleans.negate(literal) : literal;
  }

  /** The literal of a constant, a Boolean or a value test, and otherwise null. */
  private @Nullable Integer atom(TermNode formula) {
    if (!(formula instanceof Formula)) {
      return formula == Compound.TRUE ? Booleans.TRUE : Booleans.FALSE;
    }
    if (formula instanceof Flag flag) {
      return compare(flag.bit(), Relation.EQ, Rational.ONE);
    }
    if (formula instanceof Member member && isInterval(member) && member.set().hull().isPoint()) {
      return atom(comparisons(member));
    }
    if (formula instanceof Comparison test && test.sort() == Sort.INT) {
      if (test.operand(0) instanceof Unknown x && test.operand(1) instanceof Numeral value) {
        return compare(x, test.relation(), value.value());
      }
      if (test.operand(1) instanceof Unknown x && test.operand(0) instanceof Numeral value) {
        return compare(x, test.relation().mirrored(), value.value());
      }
    }
    return null;
  }

  private @Nullable Integer compare(Unknown integer, Relation relation, Rational value) {
    LinearForm<Unknown> gap = encoder.form(integer).plus(value.negate());
    boolean atZero = relation.holds(gap.constant().signum());
    if (gap.isConstant()) {
      return atZero ? Booleans.TRUE : Booleans.FALSE;
    }
    int variable = gap.variable(0).index();
    if (encoder.problem.range(variable).equals(ProblemBuilder.BOOLEAN)) {
      boolean atOne = relation.holds(gap.constant().add(gap.coefficient(0)).signum());
      return atOne != atZero
          ? Booleans.literal(variable, atOne)
          : atOne ? Booleans.TRUE : Booleans.FALSE;
    }
    Rational tested = gap.constant().negate().divide(gap.coefficient(0));
    if ((relation != Relation.EQ && relation != Relation.NE)
        || !tested.isLong()
        || Math.abs(tested.doubleValue()) > MAX_TESTED) {
      return null;
    }
    Test test = new Test(variable, tested.longValueExact());
    return Booleans.literal(
        variablesOfTests.computeIfAbsent(test, this::name), relation == Relation.EQ);
  }

  private int newBoolean() {
    return encoder.problem.newVariable(Sort.INT, ProblemBuilder.BOOLEAN).index();
  }

  private int name(Test test) {
    int truth = newBoolean();
    tests.put(truth, test);
    encoder.onFirstPush(
        truth,
        () -> {
          encoder.demands.pushBothWays(LinearForm.of(encoder.problem.unknown(test.integer)));
          encoder.problem.addValueTest(truth, test.integer, test.value);
        });
    return truth;
  }

  boolean hasTests() {
    return !tests.isEmpty();
  }

  /** The value test that a variable is, or null. */
  @Nullable Test testOf(int variable) {
    return tests.get(variable);
  }

  private int name(TermNode formula) {
    int variable = newBoolean();
    parts.addName(variable);
    encoder.demands.tie(variable, truth -> define(Booleans.literal(variable, truth), formula));
    return Booleans.literal(variable, true);
  }

  /** Adds that a formula holds if the positive literal does, or fails if the negative one does. */
  private void define(int guard, TermNode given) {
    boolean truth = Booleans.isPositive(guard);
    TermNode formula =
        given instanceof Bridging bridging
            ? bridging.comparisons()
            : given instanceof Member member && isInterval(member) ? comparisons(member) : given;
    LinearForm<Unknown> form =
        formula instanceof Comparison comparison
            ? encoder.difference(comparison.operand(0), comparison.operand(1))
            : null;
    if (form != null) {
      Relation relation = ((Comparison) formula).relation();
      parts.addRow(guard, form, relation);
      encoder.demands.push(form, truth ? relation : relation.negated());
    } else if (formula instanceof Connective connective) {
      defineConnective(guard, connective);
    } else if (parts.pin(Booleans.variableOf(guard))) {
      Flag flag = new Flag(encoder.problem.unknown(Booleans.variableOf(guard)));
      encoder.problem.addFormula(Formulas.iff(flag, encoder.translate(formula)));
    }
  }

  private void defineConnective(int guard, Connective connective) {
    boolean truth = Booleans.isPositive(guard);
    int[] operands = connective.operands().stream().mapToInt(this::literal).toArray();
    Connective.Kind kind = connective.kind();
    if (kind == Connective.Kind.IFF) {
      addEquivalence(guard, operands[0], truth ? operands[1] : Booleans.negate(operands[1]));
      return;
    }
    if (truth == (kind == Connective.Kind.NOT)) {
      Arrays.setAll(operands, k -> Booleans.negate(operands[k]));
    }
    if (truth == (kind == Connective.Kind.OR)) {
      addClause(guard, operands);
    } else {
      Arrays.stream(operands).forEach(operand -> addClause(guard, operand));
    }
  }

  /** Adds the clauses and the guarded rows to the problem, once all demands are settled. */
  void finish() {
    parts.addTo(encoder.problem, encoder.demands);
  }
}
