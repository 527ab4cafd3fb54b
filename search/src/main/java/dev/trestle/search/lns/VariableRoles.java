package dev.trestle.search.lns;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Cumulative;
import dev.trestle.model.constraint.Diffn;
import dev.trestle.model.constraint.ElementOf;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.GlobalDefinition;
import dev.trestle.model.constraint.ListExtremum;
import dev.trestle.model.constraint.NValue;
import dev.trestle.model.constraint.Serialized;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.problem.Argument;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sorts the variables of a problem by what a neighbourhood should do with them. Fixing a variable
 * that only follows others, such as a total or a makespan, would leave nothing to improve.
 */
final class VariableRoles {
  /** An integer with more values is a quantity or a time, and not a choice. */
  private static final int MAX_CHOICES = 24;

  /** The variables that do not follow from others. */
  final int[] decisions;

  /** The decisions that are integers and are not quantities. */
  final int[] choices;

  /** The starts of tasks, and the variables whose differences stand in disjunctions. */
  final int[] times;

  /** The guards that only name a row. */
  final BitSet names = new BitSet();

  final BitSet derived = new BitSet();
  final BitSet isTime = new BitSet();

  /** The constraints on tasks that share a resource. */
  final List<Global> resources = new ArrayList<>();

  private final Problem problem;
  private final Variables variables;

  /** The integers whose values are labels: they are tested, or they select. */
  private final BitSet labels = new BitSet();

  VariableRoles(Problem problem) {
    this.problem = problem;
    variables = problem.variables();
    for (int j = 0; j < variables.size(); j++) {
      if (variables.tested(j) >= 0) {
        derived.set(j);
        labels.set(variables.tested(j));
      }
    }
    problem.globals().forEach(this::readGlobal);
    problem.formulas().forEach(this::readFormula);
    Rows rows = problem.rows();
    for (int i = 0; i < rows.size(); i++) {
      readRow(rows, i);
    }
    derived.or(names);
    markEpigraphs();
    decisions = IntStream.range(0, variables.size()).filter(j -> !derived.get(j)).toArray();
    choices = Arrays.stream(decisions).filter(j -> !isQuantity(j)).toArray();
    times = isTime.stream().toArray();
  }

  boolean isQuantity(int j) {
    return !variables.isInteger(j) || (width(j) > MAX_CHOICES && !labels.get(j));
  }

  private double width(int j) {
    return variables.high(j) - variables.low(j);
  }

  private static void mark(BitSet set, Argument argument) {
    if (!argument.isConstant()) {
      set.set(argument.variable());
    }
  }

  private void readGlobal(Global global) {
    GlobalDefinition definition = global.definition();
    List<TermNode> operands = global.operands();
    Argument last = Argument.of(operands.get(operands.size() - 1));
    if (definition instanceof ElementOf) {
      mark(labels, Argument.of(operands.get(0)));
      mark(derived, last);
    } else if (definition instanceof ListExtremum || definition instanceof NValue) {
      mark(derived, last);
    } else if (definition instanceof Serialized || definition instanceof Cumulative) {
      resources.add(global);
      global.rows(operands).get(0).forEach(start -> mark(isTime, Argument.of(start)));
    } else if (!(definition instanceof Diffn)) {
      global.rows(operands).get(0).forEach(operand -> mark(labels, Argument.of(operand)));
    }
  }

  private void readFormula(TermNode formula) {
    if (formula instanceof Comparison equation && equation.relation() == Relation.EQ) {
      for (int side = 0; side < 2; side++) {
        if (equation.operand(side) instanceof Unknown result
            && equation.operand(1 - side) instanceof Apply) {
          derived.set(result.index());
        }
      }
    } else if (formula instanceof Connective iff && iff.operand(0) instanceof Flag name) {
      derived.set(name.bit().index());
    }
  }

  private void readRow(Rows rows, int i) {
    if (rows.definesGuard(i)) {
      names.set(Booleans.variableOf(rows.guard(i)));
      markTimes(rows, i);
    } else if (rows.guard(i) == Booleans.TRUE && rows.relation(i) == Relation.EQ) {
      markTotal(rows, i);
    }
  }

  /** A difference of two quantities, perhaps with a duration, says which comes first. */
  private void markTimes(Rows rows, int i) {
    int[] entries =
        IntStream.range(rows.start(i), rows.end(i))
            .filter(k -> isQuantity(rows.column(k)))
            .toArray();
    if (rows.relation(i) != Relation.EQ
        && rows.relation(i) != Relation.NE
        && entries.length == 2
        && rows.coefficient(entries[0]) == -rows.coefficient(entries[1])) {
      Arrays.stream(entries).forEach(k -> isTime.set(rows.column(k)));
    }
  }

  /** The widest term of an equation follows from the others, if it can make up for much of them. */
  private void markTotal(Rows rows, int i) {
    int widest = -1;
    double greatest = 0;
    double others = 0;
    for (int k = rows.start(i); k < rows.end(i); k++) {
      int j = rows.column(k);
      double span = Math.abs(rows.coefficient(k)) * width(j);
      if (span > greatest && !derived.get(j) && !variables.isBoolean(j) && !isTime.get(j)) {
        others = Math.max(others, greatest);
        greatest = span;
        widest = j;
      } else {
        others = Math.max(others, span);
      }
    }
    if (widest >= 0 && (greatest > others || !variables.isInteger(widest))) {
      derived.set(widest);
    }
  }

  /** A variable with a cost that rows only hold up, such as a makespan, follows those rows. */
  private void markEpigraphs() {
    Rows rows = problem.rows();
    BitSet epigraphs = new BitSet();
    for (int j = 0; j < variables.size(); j++) {
      int[] constraints = problem.graph().constraintsOf(j);
      epigraphs.set(
          j,
          problem.cost(j) != 0
              && !variables.isBoolean(j)
              && (constraints.length == 0 || constraints[constraints.length - 1] < rows.size()));
    }
    for (int i = 0; i < rows.size(); i++) {
      int held = 0;
      for (int k = rows.start(i); k < rows.end(i); k++) {
        held += epigraphs.get(rows.column(k)) ? 1 : 0;
      }
      for (int k = rows.start(i); k < rows.end(i); k++) {
        // Where a row holds up several, the search must choose among them.
        if (held > 1 || rows.coefficient(k) * problem.cost(rows.column(k)) > 0) {
          epigraphs.clear(rows.column(k));
        }
      }
    }
    derived.or(epigraphs);
  }
}
