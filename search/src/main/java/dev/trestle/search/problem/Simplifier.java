package dev.trestle.search.problem;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.ElementOf;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Applies a {@link Restriction} to a problem, in exact arithmetic. It propagates what is fixed, and
 * then copies the variables and constraints that are still open.
 */
final class Simplifier {
  private final Problem source;
  private final Variables variables;
  private final Limits limits;
  private final ProblemBuilder target = new ProblemBuilder();
  private final FixingPropagation domains;

  /** For each variable of the source, its variable in the target, or -1 if it is fixed. */
  private final int[] images;

  private final Substituter substituter = new Substituter(this::term);

  Simplifier(Problem source, Limits limits) {
    this.source = source;
    this.limits = limits;
    variables = source.variables();
    domains = new FixingPropagation(source, limits);
    images = new int[variables.size()];
  }

  Reduction simplify(Restriction restriction) {
    if (source.isRefuted() || !domains.run(restriction)) {
      target.refute();
      Arrays.fill(images, -1);
      return new Reduction(target.build(), values -> values, images);
    }
    copyVariables(restriction.relaxed);
    copyRows();
    copyClauses();
    restriction.rows.forEach(form -> target.addRow(Booleans.TRUE, open(form), Relation.LE, false));
    ConstraintGraph graph = source.graph();
    for (int c = graph.firstGlobal(); c < graph.constraints(); c++) {
      if (domains.isDone(c)) {
        continue;
      }
      limits.check();
      if (c < graph.firstFormula()) {
        copyGlobal(source.globals().get(c - graph.firstGlobal()));
      } else {
        copyFormula(substituter.apply(source.formulas().get(c - graph.firstFormula())));
      }
    }
    LinearForm<Unknown> objective = source.objective();
    TermNode nonlinear = source.nonlinearCost();
    if (objective != null) {
      target.setObjective(open(objective), nonlinear == null ? null : substituter.apply(nonlinear));
    }
    return new Reduction(target.build(), postsolve(domains.values(), images), images);
  }

  private static UnaryOperator<List<Witness.Value>> postsolve(
      @Nullable Rational[] fixed, int[] images) {
    return values -> {
      List<Witness.Value> all = new ArrayList<>(images.length);
      for (int j = 0; j < images.length; j++) {
        all.add(
            images[j] < 0
                ? Witness.Value.exactly(requireNonNull(fixed[j]))
                : values.get(images[j]));
      }
      return all;
    };
  }

  private void copyVariables(BitSet relaxed) {
    for (int j = 0; j < images.length; j++) {
      if (domains.value(j) != null) {
        images[j] = -1;
        continue;
      }
      Sort sort = relaxed.get(j) ? Sort.REAL : variables.unknowns().get(j).sort();
      images[j] = target.newVariable(sort, domains.range(j)).index();
      IntegerSet values = domains.valuesWithHoles(j);
      if (values != null) {
        target.restrict(images[j], values);
      }
      if (variables.isKept(j)) {
        target.keep(images[j]);
      }
    }
    for (int j = 0; j < images.length; j++) {
      if (images[j] >= 0 && variables.tested(j) >= 0) {
        assert images[variables.tested(j)] >= 0 : "the tests of a fixed integer are fixed";
        target.addValueTest(images[j], images[variables.tested(j)], variables.testedValue(j));
      }
    }
  }

  private int literal(int literal) {
    int known = domains.simplified(literal);
    return Booleans.isConstant(known)
        ? known
        : Booleans.literal(images[Booleans.variableOf(known)], Booleans.isPositive(known));
  }

  private TermNode term(Unknown unknown) {
    Rational value = domains.value(unknown.index());
    return value != null ? Numeral.of(value) : target.unknown(images[unknown.index()]);
  }

  private void addTo(LinearForm.Builder<Unknown> sum, int variable, Rational coefficient) {
    Rational value = domains.value(variable);
    if (value == null) {
      sum.add(target.unknown(images[variable]), coefficient);
    } else if (value.signum() != 0) {
      sum.add(coefficient.multiply(value));
    }
  }

  /** The same form over the variables of the target. */
  private LinearForm<Unknown> open(LinearForm<Unknown> form) {
    LinearForm.Builder<Unknown> sum = new LinearForm.Builder<Unknown>().add(form.constant());
    form.addends().forEach(addend -> addTo(sum, addend.variable().index(), addend.coefficient()));
    return sum.build();
  }

  private void copyRows() {
    Rows rows = source.rows();
    for (int i = 0; i < rows.size(); i++) {
      if (domains.isDone(i)) {
        continue;
      }
      LinearForm.Builder<Unknown> sum = new LinearForm.Builder<>();
      sum.add(rows.exactLimit(i).negate());
      for (int k = rows.start(i); k < rows.end(i); k++) {
        addTo(sum, rows.column(k), rows.exactCoefficient(k));
      }
      target.addRow(literal(rows.guard(i)), sum.build(), rows.relation(i), rows.definesGuard(i));
    }
  }

  private void copyClauses() {
    ClauseList clauses = source.clauses();
    for (int c = 0; c < clauses.size(); c++) {
      if (!domains.isDone(source.graph().firstClause() + c)) {
        target.addClause(clauses.literals(c, this::literal));
      }
    }
  }

  private void copyGlobal(Global global) {
    if (global.definition() instanceof ElementOf
        && substituter.apply(global.operand(0)) instanceof Numeral position) {
      // Propagation has kept the position within the list.
      TermNode entry = global.operand((int) position.longValue());
      TermNode result = global.operand(global.operands().size() - 1);
      copyFormula(substituter.apply(Formulas.compare(Sort.INT, entry, Relation.EQ, result)));
    } else {
      TermNode copy = substituter.apply(global);
      target.addFormula(copy instanceof Global open ? GlobalFixing.shortened(open) : copy);
    }
  }

  /** A product with a fixed factor has become linear. */
  private void copyFormula(TermNode formula) {
    LinearForm<Unknown> form =
        formula instanceof Comparison comparison
            ? LinearTerms.difference(comparison.operand(0), comparison.operand(1))
            : null;
    if (form == null) {
      target.addFormula(formula);
    } else {
      target.addRow(Booleans.TRUE, form, ((Comparison) formula).relation(), false);
    }
  }
}
