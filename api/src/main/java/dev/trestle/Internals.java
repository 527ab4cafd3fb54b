package dev.trestle;

import dev.trestle.herbrand.Numeral;
import dev.trestle.mediator.access.Annotations;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.model.matrix.MatrixReading;
import dev.trestle.model.text.Notation;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Gives the other modules what they need of a model beyond its API. */
final class Internals extends ModelAccess {
  @Override
  public void setExecutor(Model model, SearchExecutor executor) {
    model.problem.executor = executor;
  }

  @Override
  public void setAnnotations(Model model, Annotations annotations) {
    model.problem.annotations = annotations;
  }

  @Override
  public boolean isChecked(Solution solution) {
    return solution.isChecked;
  }

  @Override
  public List<Rational> point(Solution solution) {
    return solution.point();
  }

  @Override
  public Map<String, Long> counters(Progress progress) {
    return progress.counters;
  }

  @Override
  public @Nullable String reasonForGivingUp(Progress progress) {
    return progress.reasonForGivingUp;
  }

  @Override
  public Matrix matrix(Model model, @Nullable Objective objective) {
    Operand.commonOwner(model, objective == null ? null : objective.operand.owner());
    return matrix(model.problem, model.orderedSets, objective);
  }

  @Override
  public Objective withTolerances(Objective objective, Rational absolute, Rational relative) {
    return new Objective(
        Sort.REAL, objective.asReal().operand, objective.maximize, absolute, relative);
  }

  @Override
  public boolean isVariable(RealExpr expression) {
    return expression.operand.unconverted() instanceof Unknown;
  }

  @Override
  public boolean isInteger(RealExpr variable) {
    return variable.operand.variable().sort() == Sort.INT;
  }

  /** The formulas that the map has are written as the sets that they stand for. */
  static Matrix matrix(
      ModelData problem,
      Map<ModelData.Statement, Constraint.OrderedSet> sets,
      @Nullable Objective objective) {
    MatrixReading reading = new MatrixReading(problem.unknowns, problem.names);
    for (ModelData.Statement statement : problem.statements) {
      Constraint.OrderedSet set = sets.get(statement);
      if (set != null) {
        reading.addSet(statement.label(), set.type(), Operand.nodes(set.members()));
      } else if (statement instanceof ModelData.Numeric numeric) {
        reading.add(numeric.label(), numeric.formula());
      } else {
        throw new IllegalArgumentException(statement.label() + " is about terms");
      }
    }
    return objective == null
        ? reading.finish(Numeral.of(0), false)
        : reading.finish(objective.operand.node(), objective.maximize);
  }

  static String listing(ModelData problem) {
    StringJoiner lines = new StringJoiner("\n");
    problem.unknowns.forEach(
        unknown ->
            lines.add(
                (unknown.sort() == Sort.INT ? "int " : "real ")
                    + problem.names.get(unknown.index())));
    for (ModelData.Statement statement : problem.statements) {
      if (statement instanceof ModelData.Numeric numeric) {
        lines.add(numeric.label() + ": " + Notation.of(numeric.formula(), problem.names));
      } else if (statement instanceof ModelData.Symbolic terms) {
        lines.add(terms.left() + (terms.equal() ? " == " : " != ") + terms.right());
      }
    }
    return lines.length() == 0 ? "an empty model" : lines.toString();
  }

  @Override
  public Rational certainDigits(Solution solution, RealExpr expression) {
    return solution.certainDigits(expression);
  }
}
