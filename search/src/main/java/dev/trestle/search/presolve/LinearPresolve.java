package dev.trestle.search.presolve;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.Postsolve;
import dev.trestle.real.program.Presolve;
import dev.trestle.real.program.Range;
import dev.trestle.real.search.Witness;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.ProblemBuilder;
import dev.trestle.search.problem.Reduction;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Substituter;
import dev.trestle.search.problem.Variables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Gives the rows of a problem that always hold to {@link Presolve}. The variables that other
 * constraints mention are frozen, so one foreign constraint costs the rest nothing.
 */
final class LinearPresolve {
  private final Problem source;
  private final Variables variables;
  private final Limits limits;
  private final LinearProgram program = new LinearProgram();
  private final BitSet frozen = new BitSet();
  private final ProblemBuilder target = new ProblemBuilder();

  /** For each variable of the programme, its variable in the target, or -1. */
  private int[] images = {};

  LinearPresolve(Problem source, Limits limits) {
    this.source = source;
    this.limits = limits;
    variables = source.variables();
  }

  static boolean takes(Rows rows, int row) {
    Relation relation = rows.relation(row);
    return rows.guard(row) == Booleans.TRUE && (relation == Relation.LE || relation == Relation.EQ);
  }

  Reduction run() {
    read();
    Presolve presolve = new Presolve(program, frozen, limits);
    if (!presolve.run()) {
      target.refute();
      int[] none = new int[variables.size()];
      Arrays.fill(none, -1);
      return new Reduction(target.build(), values -> values, none);
    }
    copyVariables(presolve);
    program.rows().forEach(this::copyRow);
    copyOthers();
    return new Reduction(
        target.build(),
        postsolve(presolve.postsolve(), images, variables.size()),
        Arrays.copyOf(images, variables.size()));
  }

  private void read() {
    for (int j = 0; j < variables.size(); j++) {
      program.newVariable(variables.range(j), variables.isInteger(j));
      if (variables.isKept(j) || variables.valuesWithHoles(j) != null || variables.tested(j) >= 0) {
        frozen.set(j);
        frozen.set(variables.tested(j) < 0 ? j : variables.tested(j));
      }
    }
    Rows rows = source.rows();
    boolean hasOthers =
        source.clauses().size() + source.globals().size() + source.formulas().size() > 0;
    for (int i = 0; i < rows.size(); i++) {
      hasOthers |= !takes(rows, i);
      if (takes(rows, i)) {
        program.require(
            rows.form(i, program::variable), Range.satisfying(rows.relation(i), Rational.ZERO));
      }
    }
    for (int c = 0; hasOthers && c < source.graph().constraints(); c++) {
      if (c >= rows.size() || !takes(rows, c)) {
        Arrays.stream(source.graph().scope(c)).forEach(frozen::set);
      }
    }
    LinearForm<Unknown> objective = source.objective();
    if (objective != null) {
      program.setObjective(objective.rename(unknown -> program.variable(unknown.index())));
    }
    TermNode nonlinear = source.nonlinearCost();
    if (nonlinear != null) {
      Graphs.unknowns(nonlinear).forEach(unknown -> frozen.set(unknown.index()));
    }
  }

  /** A frozen variable can only have been fixed. It stays, since other constraints mention it. */
  private void copyVariables(Presolve presolve) {
    images = new int[program.size()];
    for (int j = 0; j < images.length; j++) {
      boolean stays = frozen.get(j) || !presolve.isDefined(j);
      Sort sort = program.isWhole(j) ? Sort.INT : Sort.REAL;
      images[j] = stays ? target.newVariable(sort, program.bounds(j)).index() : -1;
    }
    for (int j = frozen.nextSetBit(0); j >= 0; j = frozen.nextSetBit(j + 1)) {
      IntegerSet values = variables.valuesWithHoles(j);
      if (values != null) {
        target.restrict(images[j], values);
      }
      if (variables.isKept(j)) {
        target.keep(images[j]);
      }
      if (variables.tested(j) >= 0) {
        target.addValueTest(images[j], images[variables.tested(j)], variables.testedValue(j));
      }
    }
  }

  private Unknown image(int variable) {
    return target.unknown(images[variable]);
  }

  private void copyRow(LinearProgram.Row row) {
    LinearForm<Unknown> sum = row.sum().rename(variable -> image(variable.index()));
    Rational low = row.range().lower();
    Rational high = row.range().upper();
    if (high != null) {
      Relation relation = row.range().isPoint() ? Relation.EQ : Relation.LE;
      target.addRow(Booleans.TRUE, sum.plus(high.negate()), relation, false);
    }
    if (low != null && !row.range().isPoint()) {
      target.addRow(Booleans.TRUE, sum.plus(low.negate()), Relation.GE, false);
    }
  }

  private int literal(int literal) {
    return Booleans.isConstant(literal)
        ? literal
        : Booleans.literal(images[Booleans.variableOf(literal)], Booleans.isPositive(literal));
  }

  private void copyOthers() {
    Rows rows = source.rows();
    for (int i = 0; i < rows.size(); i++) {
      if (!takes(rows, i)) {
        target.addRow(
            literal(rows.guard(i)),
            rows.form(i, this::image),
            rows.relation(i),
            rows.definesGuard(i));
      }
    }
    for (int c = 0; c < source.clauses().size(); c++) {
      target.addClause(source.clauses().literals(c, this::literal));
    }
    // Presolve may have found that a real is whole.
    Map<Unknown, TermNode> converted = new HashMap<>();
    Substituter substituter =
        new Substituter(
            old ->
                image(old.index()).sort() == old.sort()
                    ? image(old.index())
                    : converted.computeIfAbsent(old, same -> Exprs.toReal(image(old.index()))));
    source.globals().forEach(global -> target.addFormula(substituter.apply(global)));
    source.formulas().forEach(formula -> target.addFormula(substituter.apply(formula)));
    TermNode nonlinear = source.nonlinearCost();
    if (source.objective() != null) {
      target.setObjective(
          program.objective().rename(variable -> image(variable.index())),
          nonlinear == null ? null : substituter.apply(nonlinear));
    }
  }

  private static UnaryOperator<List<Witness.Value>> postsolve(
      Postsolve steps, int[] images, int size) {
    return values -> {
      Witness.Value[] all = new Witness.Value[images.length];
      for (int j = 0; j < images.length; j++) {
        if (images[j] >= 0) {
          all[j] = values.get(images[j]);
        }
      }
      steps.restore(all);
      return Arrays.asList(all).subList(0, size);
    };
  }
}
