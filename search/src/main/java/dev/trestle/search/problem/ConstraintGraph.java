package dev.trestle.search.problem;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.DisjointSets;
import dev.trestle.kernel.IntList;
import dev.trestle.model.expr.Graphs;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The bipartite graph of the constraints of a problem and the variables that they mention.
 *
 * <p>Constraints are numbered through: the rows, the clauses, the globals and the formulas. A row
 * also mentions its guard. Value tests are no constraints here; see {@link #testsOf}.
 */
public final class ConstraintGraph {
  private final int[][] scopes;
  private final int[][] occurrences;
  private final int[][] tests;
  private final int firstClause;
  private final int firstGlobal;
  private final int firstFormula;

  ConstraintGraph(Problem problem) {
    Rows rows = problem.rows();
    ClauseList clauses = problem.clauses();
    Variables variables = problem.variables();
    firstClause = rows.size();
    firstGlobal = firstClause + clauses.size();
    firstFormula = firstGlobal + problem.globals().size();
    scopes = new int[firstFormula + problem.formulas().size()][];
    int[] lastSeenIn = new int[variables.size()];
    Arrays.fill(lastSeenIn, -1);
    IntList scope = new IntList();
    for (int c = 0; c < scopes.length; c++) {
      int constraint = c;
      scope.clear();
      visit(
          problem,
          c,
          j -> {
            if (j >= 0 && lastSeenIn[j] != constraint) {
              lastSeenIn[j] = constraint;
              scope.add(j);
            }
          });
      scopes[c] = scope.toArray();
    }
    occurrences = transpose(scopes, variables.size());
    int[][] tested = new int[variables.size()][];
    int[] none = {};
    Arrays.setAll(tested, j -> variables.tested(j) < 0 ? none : new int[] {variables.tested(j)});
    tests = transpose(tested, variables.size());
  }

  private void visit(Problem problem, int c, IntConsumer visitor) {
    if (c < firstClause) {
      Rows rows = problem.rows();
      for (int k = rows.start(c); k < rows.end(c); k++) {
        visitor.accept(rows.column(k));
      }
      visitor.accept(Booleans.variableOf(rows.guard(c)));
    } else if (c < firstGlobal) {
      ClauseList clauses = problem.clauses();
      for (int k = clauses.start(c - firstClause); k < clauses.end(c - firstClause); k++) {
        visitor.accept(Booleans.variableOf(clauses.literal(k)));
      }
    } else if (c < firstFormula) {
      for (TermNode operand : problem.globals().get(c - firstGlobal).operands()) {
        visitor.accept(operand instanceof Numeral ? -1 : Argument.of(operand).variable());
      }
    } else {
      Graphs.unknowns(problem.formulas().get(c - firstFormula))
          .forEach(unknown -> visitor.accept(unknown.index()));
    }
  }

  private static int[][] transpose(int[][] lines, int width) {
    int[] counts = new int[width];
    for (int[] line : lines) {
      for (int j : line) {
        counts[j]++;
      }
    }
    int[] none = {};
    int[][] columns = new int[width][];
    Arrays.setAll(columns, j -> counts[j] == 0 ? none : new int[counts[j]]);
    for (int i = lines.length - 1; i >= 0; i--) {
      for (int j : lines[i]) {
        columns[j][--counts[j]] = i;
      }
    }
    return columns;
  }

  public int constraints() {
    return scopes.length;
  }

  /** The number of the first clause. The constraints before it are the rows. */
  public int firstClause() {
    return firstClause;
  }

  public int firstGlobal() {
    return firstGlobal;
  }

  public int firstFormula() {
    return firstFormula;
  }

  /** The variables that a constraint mentions, once each. The caller must not change the array. */
  public int[] scope(int constraint) {
    return scopes[constraint];
  }

  /** The constraints that mention a variable, in rising order. The caller must not change it. */
  public int[] constraintsOf(int variable) {
    return occurrences[variable];
  }

  /** The connected components of the variables. A value test belongs with its integer. */
  public DisjointSets components() {
    DisjointSets components = new DisjointSets(tests.length);
    for (int[] scope : scopes) {
      Arrays.stream(scope).forEach(j -> components.join(scope[0], j));
    }
    for (int j = 0; j < tests.length; j++) {
      for (int test : tests[j]) {
        components.join(j, test);
      }
    }
    return components;
  }

  /** The value tests of an integer. The caller must not change the array. */
  public int[] testsOf(int variable) {
    return tests[variable];
  }
}
