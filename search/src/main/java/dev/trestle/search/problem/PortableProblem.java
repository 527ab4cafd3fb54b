package dev.trestle.search.problem;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@link Problem} in a form that can be serialised. The copy has the same variables. */
public final class PortableProblem implements Serializable {
  private static final long serialVersionUID = 1;

  private record Column(
      Sort sort, List<Range> domain, int tested, long testedValue, boolean isKept, Rational cost)
      implements Serializable {}

  /**
   * The constraints that are no rows or clauses, and the objective.
   *
   * @param constraints the positions of their steps
   * @param constant of the objective, or null without one
   * @param nonlinearCost the position of its step, or -1
   */
  private record Terms(
      List<PortableTerms.Step> steps,
      List<Integer> constraints,
      @Nullable Rational constant,
      int nonlinearCost)
      implements Serializable {}

  private final Column[] columns;
  private final Rows rows;
  private final ClauseList clauses;
  private final Terms terms;

  private PortableProblem(Problem problem, Terms terms) {
    Variables variables = problem.variables();
    Rational[] costs = new Rational[variables.size()];
    Arrays.fill(costs, Rational.ZERO);
    LinearForm<Unknown> objective = problem.objective();
    for (int k = 0; objective != null && k < objective.size(); k++) {
      costs[objective.variable(k).index()] = objective.coefficient(k);
    }
    columns =
        IntStream.range(0, variables.size())
            .mapToObj(j -> column(variables, j, costs[j]))
            .toArray(Column[]::new);
    rows = problem.rows();
    clauses = problem.clauses();
    this.terms = terms;
  }

  private static Column column(Variables variables, int j, Rational cost) {
    IntegerSet values = variables.valuesWithHoles(j);
    return new Column(
        variables.unknowns().get(j).sort(),
        values == null ? List.of(variables.range(j)) : Domains.rangesOf(values),
        variables.tested(j),
        variables.testedValue(j),
        variables.isKept(j),
        cost);
  }

  /** Returns null if the problem is refuted, or has a constraint that cannot leave this process. */
  public static @Nullable PortableProblem of(Problem problem) {
    PortableTerms graph = new PortableTerms();
    List<Integer> constraints =
        Stream.concat(problem.globals().stream(), problem.formulas().stream())
            .map(graph::add)
            .toList();
    TermNode cost = problem.nonlinearCost();
    int position = cost == null ? -1 : graph.add(cost);
    LinearForm<Unknown> objective = problem.objective();
    Rational constant = objective == null ? null : objective.constant();
    List<PortableTerms.Step> steps = graph.steps();
    return steps == null || problem.isRefuted()
        ? null
        : new PortableProblem(problem, new Terms(steps, constraints, constant, position));
  }

  public Problem build() {
    ProblemBuilder copy = new ProblemBuilder();
    LinearForm.Builder<Unknown> objective = new LinearForm.Builder<>();
    for (Column column : columns) {
      Unknown unknown = declare(column, copy);
      if (column.cost.signum() != 0) {
        objective.add(unknown, column.cost);
      }
    }
    for (int i = 0; i < rows.size(); i++) {
      copy.addRow(
          rows.guard(i), rows.form(i, copy::unknown), rows.relation(i), rows.definesGuard(i));
    }
    for (int c = 0; c < clauses.size(); c++) {
      copy.addClause(clauses.literals(c, literal -> literal));
    }
    List<TermNode> built = PortableTerms.build(terms.steps, copy.unknowns);
    terms.constraints.forEach(position -> copy.addFormula(built.get(position)));
    if (terms.constant != null) {
      copy.setObjective(
          objective.add(terms.constant).build(),
          terms.nonlinearCost < 0 ? null : built.get(terms.nonlinearCost));
    }
    return copy.build();
  }

  private static Unknown declare(Column column, ProblemBuilder copy) {
    boolean hasHoles = column.domain.size() > 1;
    Unknown unknown = copy.newVariable(column.sort, hasHoles ? Range.ALL : column.domain.get(0));
    if (hasHoles) {
      copy.restrict(unknown.index(), Domains.integersIn(column.domain));
    }
    if (column.tested >= 0) {
      copy.addValueTest(unknown.index(), column.tested, column.testedValue);
    }
    if (column.isKept) {
      copy.keep(unknown.index());
    }
    return unknown;
  }
}
