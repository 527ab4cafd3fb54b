package dev.trestle.search.quadratic;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Comparison;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.flatten.ProblemFormulas;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ClauseList;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a {@link BinaryQuadratic} in a problem. Modelling languages name each product and many
 * sums by a variable, so those are replaced by the equations that define them.
 */
final class BinaryQuadraticReader {
  /** Longer chains of definitions are not followed. */
  private static final int MAX_PASSES = 12;

  /** {@code form relation 0}, for LE, LT or EQ. */
  private record Condition(LinearForm<Polynomials.Monomial> form, Relation relation) {}

  private final Problem problem;
  private final Variables variables;
  private final Limits limits;
  private final Polynomials polynomials;
  private List<Condition> conditions = new ArrayList<>();

  /** The variables that must get a definition, and have none yet. */
  private final BitSet awaited = new BitSet();

  private final Map<Integer, LinearForm<Polynomials.Monomial>> definitions = new HashMap<>();

  private BinaryQuadraticReader(Problem problem, Limits limits) {
    this.problem = problem;
    this.limits = limits;
    variables = problem.variables();
    polynomials = new Polynomials(variables);
  }

  static @Nullable BinaryQuadratic read(Problem problem, Limits limits) {
    return mayBeOne(problem) ? new BinaryQuadraticReader(problem, limits).read() : null;
  }

  private static boolean mayBeOne(Problem problem) {
    Variables variables = problem.variables();
    return !problem.isRefuted()
        && (problem.nonlinearCost() != null || !problem.formulas().isEmpty())
        && problem.globals().isEmpty()
        && IntStream.range(0, problem.rows().size()).allMatch(problem.rows()::isPlain)
        && IntStream.range(0, variables.size()).anyMatch(variables::isBoolean)
        && IntStream.range(0, variables.size())
            .allMatch(j -> variables.tested(j) < 0 && variables.valuesWithHoles(j) == null)
        && problem.formulas().stream()
            .allMatch(part -> part instanceof Comparison test && test.relation() != Relation.NE);
  }

  private @Nullable BinaryQuadratic read() {
    TermNode given = new ProblemFormulas(problem).cost();
    LinearForm<Polynomials.Monomial> cost = polynomials.of(given == null ? Numeral.of(0) : given);
    readConditions();
    if (polynomials.hasFailed()) {
      return null;
    }
    findAwaited(cost);
    int[] places = new int[variables.size()];
    for (int j = 0, count = 0; j < places.length; j++) {
      places[j] = awaited.get(j) ? -1 : count++;
    }
    for (int pass = 0; pass < MAX_PASSES && !awaited.isEmpty(); pass++) {
      limits.check();
      conditions = new ArrayList<>(conditions.stream().filter(each -> !defines(each)).toList());
    }
    if (!awaited.isEmpty()) {
      return null;
    }
    List<QuadraticFunction> constraints = new ArrayList<>();
    conditions.forEach(each -> add(expanded(each.form), each.relation, places, constraints));
    for (int j = 0; j < places.length; j++) {
      addBounds(j, places, constraints);
    }
    BinaryQuadratic program =
        new BinaryQuadratic(places, expanded(cost), constraints, polynomials.written());
    boolean isLinear =
        program.objective.isLinear() && constraints.stream().allMatch(QuadraticFunction::isLinear);
    boolean isFinite =
        Double.isFinite(
            constraints.stream().mapToDouble(row -> row.magnitude).sum()
                + program.objective.magnitude);
    return polynomials.hasFailed() || isLinear || !isFinite ? null : program;
  }

  private void readConditions() {
    for (TermNode formula : problem.formulas()) {
      limits.check();
      Comparison test = (Comparison) formula;
      LinearForm<Polynomials.Monomial> form =
          polynomials.difference(test.operand(0), test.operand(1));
      boolean isMirrored = test.relation() == Relation.GE || test.relation() == Relation.GT;
      conditions.add(
          isMirrored
              ? new Condition(form.negate(), test.relation().mirrored())
              : new Condition(form, test.relation()));
    }
    Rows rows = problem.rows();
    for (int i = 0; i < rows.size() && !polynomials.hasFailed(); i++) {
      conditions.add(new Condition(rows.form(i, Polynomials::single), rows.relation(i)));
    }
    ClauseList clauses = problem.clauses();
    for (int c = 0; c < clauses.size() && !polynomials.hasFailed(); c++) {
      LinearForm.Builder<Polynomials.Monomial> lack = new LinearForm.Builder<>();
      for (int k = clauses.start(c); k < clauses.end(c); k++) {
        boolean isPositive = Booleans.isPositive(clauses.literal(k));
        lack.add(
                Polynomials.single(Booleans.variableOf(clauses.literal(k))),
                Rational.of(isPositive ? -1 : 1))
            .add(Rational.of(isPositive ? 0 : -1));
      }
      conditions.add(new Condition(lack.add(Rational.ONE).build(), Relation.LE));
    }
  }

  /** Those are the variables that are not 0/1, and the names of products. */
  private void findAwaited(LinearForm<Polynomials.Monomial> cost) {
    IntStream.range(0, variables.size()).filter(j -> !variables.isBoolean(j)).forEach(awaited::set);
    int[] uses = new int[variables.size()];
    for (Condition condition : conditions) {
      LinearForm<Polynomials.Monomial> form = condition.form;
      form.variables().forEach(term -> count(term, uses));
      if (condition.relation == Relation.EQ
          && form.size() == 2
          && !form.variable(0).isProduct()
          && form.variable(1).isProduct()) {
        awaited.set(form.variable(0).first());
      }
    }
    cost.variables().stream().filter(term -> term.isProduct()).forEach(term -> count(term, uses));
    conditions.replaceAll(
        each -> isEpigraph(each, uses) ? new Condition(each.form, Relation.EQ) : each);
  }

  private static void count(Polynomials.Monomial term, int[] uses) {
    uses[term.first()] += term.isProduct() ? 2 : 1;
    if (term.isProduct()) {
      uses[term.second()] += 2;
    }
  }

  /** Whether the objective presses a free real against this inequality, and nothing else has it. */
  private boolean isEpigraph(Condition condition, int[] uses) {
    return condition.relation == Relation.LE
        && problem.nonlinearCost() == null
        && condition.form.addends().stream()
            .anyMatch(
                addend -> {
                  int j = addend.variable().first();
                  return uses[j] == 1
                      && !variables.isInteger(j)
                      && variables.range(j).equals(Range.ALL)
                      && problem.cost(j) * addend.coefficient().signum() < 0;
                });
  }

  /** Solves an equation for its one awaited variable, if it can. */
  private boolean defines(Condition condition) {
    if (condition.relation != Relation.EQ) {
      return false;
    }
    List<Polynomials.Monomial> open =
        condition.form.variables().stream()
            .filter(
                term ->
                    awaited.get(term.first()) || (term.isProduct() && awaited.get(term.second())))
            .toList();
    if (open.size() != 1 || open.get(0).isProduct()) {
      return false;
    }
    Polynomials.Monomial name = open.get(0);
    LinearForm<Polynomials.Monomial> value =
        expanded(
            LinearForm.of(name)
                .minus(
                    condition.form.times(Rational.ONE.divide(condition.form.coefficientOf(name)))));
    boolean isWhole =
        value.constant().isInteger()
            && value.addends().stream().allMatch(addend -> addend.coefficient().isInteger());
    if (variables.isInteger(name.first()) && !isWhole) {
      return false;
    }
    definitions.put(name.first(), value);
    awaited.clear(name.first());
    return true;
  }

  private LinearForm<Polynomials.Monomial> expanded(LinearForm<Polynomials.Monomial> form) {
    return definitions.isEmpty()
        ? form
        : form.substitute(
            term ->
                term.isProduct()
                    ? polynomials.times(image(term.first()), image(term.second()))
                    : image(term.first()));
  }

  private LinearForm<Polynomials.Monomial> image(int variable) {
    LinearForm<Polynomials.Monomial> value = definitions.get(variable);
    return value != null ? value : LinearForm.of(Polynomials.single(variable));
  }

  private void addBounds(int variable, int[] places, List<QuadraticFunction> constraints) {
    for (int side = -1; side <= 1; side += 2) {
      Rational end = variables.range(variable).end(side);
      if (end != null) {
        add(
            image(variable).plus(end.negate()).times(Rational.of(side)),
            Relation.LE,
            places,
            constraints);
      }
    }
  }

  /** Scales a constraint to whole numbers, and leaves it out if every point satisfies it. */
  private static void add(
      LinearForm<Polynomials.Monomial> form,
      Relation relation,
      int[] places,
      List<QuadraticFunction> constraints) {
    LinearForm<Polynomials.Monomial> whole = form.primitive();
    Rational constant = whole.constant();
    whole =
        switch (relation) {
          case EQ -> whole.times(Rational.of(constant.denominator()));
          case LT -> whole.withConstant(constant.floor().add(Rational.ONE));
          default -> whole.withConstant(constant.ceiling());
        };
    Rational greatest = whole.constant();
    for (LinearForm.Addend<Polynomials.Monomial> addend : whole.addends()) {
      greatest = addend.coefficient().signum() > 0 ? greatest.add(addend.coefficient()) : greatest;
    }
    if (relation == Relation.EQ || greatest.signum() > 0) {
      constraints.add(new QuadraticFunction(whole, relation == Relation.EQ, places));
    }
  }
}
