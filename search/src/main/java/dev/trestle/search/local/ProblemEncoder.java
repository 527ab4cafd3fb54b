package dev.trestle.search.local;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Global;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ClauseList;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/** Writes a problem as cells and constraints, and finds the functions that its clauses spell. */
final class ProblemEncoder {
  private static final double INFINITY = NetworkBuilder.INFINITY;

  private final Problem problem;
  private final NetworkBuilder builder;

  /** The constraint of each clause of two literals, by its {@link #key}. */
  private final Map<Long, SoftRow> binaries = new HashMap<>();

  ProblemEncoder(Problem problem, NetworkBuilder builder) {
    this.problem = problem;
    this.builder = builder;
  }

  void encode(LongConsumer charge) {
    addVariables();
    for (int i = 0; i < problem.rows().size(); i++) {
      addRow(problem.rows(), i);
    }
    for (int c = 0; c < problem.clauses().size(); c++) {
      addClause(problem.clauses(), c);
    }
    FormulaEncoder formulas = new FormulaEncoder(builder);
    GlobalEncoder globals = new GlobalEncoder(builder, formulas);
    for (Global global : problem.globals()) {
      int before = builder.cells.size() + builder.constraints.size();
      globals.require(global);
      charge.accept(3L * (builder.cells.size() + builder.constraints.size() - before));
    }
    problem.formulas().forEach(formulas::require);
    TermNode nonlinear = problem.nonlinearCost();
    if (nonlinear != null) {
      formulas.cellOf(nonlinear).cost += 1;
    }
    for (int c = 0; c < problem.clauses().size(); c++) {
      findGate(problem.clauses(), c);
    }
  }

  private void addVariables() {
    Variables variables = problem.variables();
    for (int j = 0; j < variables.size(); j++) {
      Cell cell = builder.newCell(variables.isInteger(j), variables.low(j), variables.high(j));
      IntegerSet values = variables.valuesWithHoles(j);
      if (values != null) {
        cell.restrictTo(values);
      }
      cell.cost = problem.cost(j);
    }
    for (int j = 0; j < variables.size(); j++) {
      if (variables.tested(j) >= 0) {
        builder.addTest(cell(j), cell(variables.tested(j)), variables.testedValue(j));
      }
    }
  }

  private Cell cell(int variable) {
    return builder.cells.get(variable);
  }

  private void addRow(Rows rows, int i) {
    Cell[] cells = new Cell[rows.length(i)];
    double[] coefficients = new double[cells.length];
    for (int k = 0; k < cells.length; k++) {
      cells[k] = cell(rows.column(rows.start(i) + k));
      coefficients[k] = rows.coefficient(rows.start(i) + k);
    }
    Relation relation = rows.relation(i);
    double limit = rows.limit(i);
    limit -= relation == Relation.LT ? FormulaEncoder.STRICTNESS * (1 + Math.abs(limit) / 100) : 0;
    boolean isTwoSided = relation == Relation.EQ || relation == Relation.NE;
    SoftRow row = builder.require(cells, coefficients, isTwoSided ? limit : -INFINITY, limit);
    row.isNegated = relation == Relation.NE;
    int guard = rows.guard(i);
    if (guard != Booleans.TRUE) {
      row.guardBy(cell(Booleans.variableOf(guard)), Booleans.valueOf(guard));
      row.definesGuard = rows.definesGuard(i);
    }
  }

  /** A clause says that not all of its literals are false. */
  private void addClause(ClauseList clauses, int c) {
    int start = clauses.start(c);
    Cell[] cells = new Cell[clauses.end(c) - start];
    double[] coefficients = new double[cells.length];
    int negatives = 0;
    for (int k = 0; k < cells.length; k++) {
      int literal = clauses.literal(start + k);
      cells[k] = cell(Booleans.variableOf(literal));
      coefficients[k] = Booleans.isPositive(literal) ? -1 : 1;
      negatives += Booleans.isPositive(literal) ? 0 : 1;
    }
    SoftRow clause = builder.require(cells, coefficients, -INFINITY, negatives - 1);
    if (cells.length == 2) {
      binaries.put(key(clauses.literal(start), clauses.literal(start + 1)), clause);
    }
  }

  /** The odd factor spreads the hash codes, and keeps the keys distinct. */
  private static long key(int literal, int other) {
    return (((long) Math.min(literal, other) << 32) + Math.max(literal, other))
        * 0x9E3779B97F4A7C15L;
  }

  /** A literal that excludes each other one of its clause holds exactly if they are all false. */
  private void findGate(ClauseList clauses, int c) {
    int start = clauses.start(c);
    int end = clauses.end(c);
    List<SoftRow> limits = new ArrayList<>();
    for (int k = end - 1; k >= start && end - start > 2; k--) {
      int output = clauses.literal(k);
      Cell cell = cell(Booleans.variableOf(output));
      limits.clear();
      for (int m = start; m < end && cell.isDecision(); m++) {
        SoftRow binary =
            binaries.get(key(Booleans.negate(output), Booleans.negate(clauses.literal(m))));
        if (binary != null && binary.owner == null) {
          limits.add(binary);
        } else if (m != k) {
          break;
        }
      }
      if (limits.size() == end - start - 1) {
        Follower.attach(cell, limits, Booleans.isPositive(output) ? 1 : -1);
        return;
      }
    }
  }
}
