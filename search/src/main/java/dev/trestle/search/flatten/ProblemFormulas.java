package dev.trestle.search.flatten;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ClauseList;
import dev.trestle.search.problem.LinearTerms;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes the parts of a problem as formulas over its unknowns, for the solvers that read those. */
public final class ProblemFormulas {
  private final Problem problem;
  private final List<Unknown> unknowns;

  public ProblemFormulas(Problem problem) {
    this.problem = problem;
    unknowns = problem.variables().unknowns();
  }

  /** What is to be minimised, as a real term. Null if there is no objective. */
  public @Nullable TermNode cost() {
    LinearForm<Unknown> objective = problem.objective();
    TermNode nonlinear = problem.nonlinearCost();
    if (objective == null) {
      return null;
    }
    TermNode linear = LinearTerms.term(Sort.REAL, objective);
    return nonlinear == null ? linear : Exprs.add(Sort.REAL, linear, nonlinear);
  }

  /** All but the domains and the {@linkplain Rows#isPlain plain} rows. The globals come last. */
  public List<TermNode> constraints() {
    List<TermNode> formulas = new ArrayList<>();
    Variables variables = problem.variables();
    for (int j = 0; j < variables.size(); j++) {
      if (variables.tested(j) >= 0) {
        TermNode test =
            Formulas.compare(
                Sort.INT,
                unknowns.get(variables.tested(j)),
                Relation.EQ,
                Numeral.of(variables.testedValue(j)));
        formulas.add(Formulas.iff(test, formula(Booleans.literal(j, true))));
      }
    }
    addRows(formulas);
    ClauseList clauses = problem.clauses();
    for (int c = 0; c < clauses.size(); c++) {
      formulas.add(
          Formulas.any(
              IntStream.range(clauses.start(c), clauses.end(c))
                  .mapToObj(k -> formula(clauses.literal(k)))
                  .toList()));
    }
    formulas.addAll(problem.formulas());
    formulas.addAll(problem.globals());
    return formulas;
  }

  private void addRows(List<TermNode> formulas) {
    Rows rows = problem.rows();
    BitSet defined = new BitSet();
    for (int i = 0; i < rows.size(); i++) {
      int guard = rows.guard(i);
      // The other half of a definition says nothing new.
      if (rows.isPlain(i) || (rows.definesGuard(i) && defined.get(Booleans.variableOf(guard)))) {
        continue;
      }
      TermNode comparison = comparison(rows.form(i, unknowns::get), rows.relation(i));
      if (rows.definesGuard(i)) {
        defined.set(Booleans.variableOf(guard));
        formulas.add(
            Formulas.iff(
                Booleans.isPositive(guard) ? comparison : Formulas.not(comparison),
                new Flag(unknowns.get(Booleans.variableOf(guard)))));
      } else {
        formulas.add(Formulas.implies(formula(guard), comparison));
      }
    }
  }

  private static TermNode comparison(LinearForm<Unknown> form, Relation relation) {
    Sort sort = LinearTerms.isWhole(form) ? Sort.INT : Sort.REAL;
    return Formulas.compare(
        sort,
        LinearTerms.term(sort, form.withConstant(Rational.ZERO)),
        relation,
        Numeral.of(form.constant().negate()));
  }

  private TermNode formula(int literal) {
    if (Booleans.isConstant(literal)) {
      return Compound.of(literal == Booleans.TRUE);
    }
    Flag flag = new Flag(unknowns.get(Booleans.variableOf(literal)));
    return Booleans.isPositive(literal) ? flag : Formulas.not(flag);
  }
}
