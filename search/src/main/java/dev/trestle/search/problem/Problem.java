package dev.trestle.search.problem;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Unknown;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A minimisation in flat form. It is immutable, so it is made once and read by all threads.
 *
 * <p>A solution gives each variable a value in its domain, and satisfies the value tests, the rows,
 * the clauses, the globals and the formulas.
 */
public final class Problem {
  /** It is mostly linear if its rows have this many entries for each operand of the rest. */
  private static final int MAJORITY = 20;

  /** The constants of tables cost far less to read than variables. */
  private static final int CONSTANTS_PER_ENTRY = 6;

  private final Variables variables;
  private final Rows rows;
  private final ClauseList clauses;
  private final List<Global> globals;
  private final List<TermNode> formulas;
  private final @Nullable LinearForm<Unknown> objective;
  private final @Nullable TermNode nonlinearCost;
  private final double[] costs;
  private final boolean isRefuted;
  private final long size;
  private volatile @Nullable ConstraintGraph graph;

  Problem(ProblemBuilder built) {
    variables = new Variables(built);
    rows = built.rows.build();
    clauses = new ClauseList(built.clauseStarts.toArray(), built.clauseLiterals.toArray());
    globals = List.copyOf(built.globals);
    formulas = List.copyOf(built.formulas);
    objective = built.objective;
    nonlinearCost = built.nonlinearCost;
    isRefuted = built.isRefuted();
    size = measure();
    costs = new double[variables.size()];
    for (int k = 0; objective != null && k < objective.size(); k++) {
      costs[objective.variable(k).index()] = objective.coefficient(k).doubleValue();
    }
  }

  /** Whether it is already known to have no solution. Its other parts then mean nothing. */
  public boolean isRefuted() {
    return isRefuted;
  }

  public Variables variables() {
    return variables;
  }

  public Rows rows() {
    return rows;
  }

  public ClauseList clauses() {
    return clauses;
  }

  /** The global constraints. Each of their operands is an {@link Argument}. */
  public List<Global> globals() {
    return globals;
  }

  /**
   * All the other constraints, over the {@linkplain Variables#unknowns unknowns}. Most say that a
   * variable equals an operation, such as a product, on others.
   */
  public List<TermNode> formulas() {
    return formulas;
  }

  /** The linear part of what is minimised, or null if any solution will do. */
  public @Nullable LinearForm<Unknown> objective() {
    return objective;
  }

  /** A real term that is added to the {@link #objective}, or null if that is all there is. */
  public @Nullable TermNode nonlinearCost() {
    return nonlinearCost;
  }

  /** The coefficient of a variable in the {@link #objective}. */
  public double cost(int variable) {
    return costs[variable];
  }

  /** The {@link #objective}, with its constant, at some values of the variables. */
  public double objectiveAt(double[] values) {
    double sum = objective == null ? 0 : objective.constant().doubleValue();
    for (int k = 0; objective != null && k < objective.size(); k++) {
      int j = objective.variable(k).index();
      sum += costs[j] * values[j];
    }
    return sum;
  }

  /** How many numbers it takes to write the problem down. Budgets of work grow with that. */
  public long size() {
    return size;
  }

  private long measure() {
    long total = (long) variables.size() + rows.entries() + clauses.entries();
    for (Global global : globals) {
      long constants = global.operands().stream().filter(Numeral.class::isInstance).count();
      total += global.operands().size() - constants + constants / CONSTANTS_PER_ENTRY;
    }
    return total + 3L * formulas.size();
  }

  /** Whether it has only reals and rows, so that one LP solves it. */
  public boolean isLinearProgram() {
    return formulas.isEmpty()
        && globals.isEmpty()
        && nonlinearCost == null
        && IntStream.range(0, variables.size()).noneMatch(variables::isInteger);
  }

  /** Whether an LP would hold nearly all of it. */
  public boolean isMostlyLinear() {
    long linear = objective == null ? 0 : objective.size();
    long other = clauses.entries() + 2L * formulas.size();
    for (int i = 0; i < rows.size(); i++) {
      linear += rows.isPlain(i) ? rows.length(i) : 0;
      other += rows.isPlain(i) ? 0 : 2;
    }
    for (Global global : globals) {
      other += global.operands().size();
    }
    for (int j = 0; j < variables.size(); j++) {
      other += variables.tested(j) < 0 ? 0 : 2;
    }
    return linear > 0 && linear >= MAJORITY * other;
  }

  /** Which constraints mention which variables. It is built when it is first asked for. */
  public ConstraintGraph graph() {
    ConstraintGraph known = graph;
    return known != null ? known : buildGraph();
  }

  private synchronized ConstraintGraph buildGraph() {
    ConstraintGraph known = graph != null ? graph : new ConstraintGraph(this);
    graph = known;
    return known;
  }

  /**
   * The problem that is left under some fixings, without the variables and constraints that these
   * decide. Each of its solutions is one of this problem, at the same cost.
   */
  public Reduction restrict(Restriction restriction, Limits limits) {
    return new Simplifier(this, limits).simplify(restriction);
  }
}
