package dev.trestle;

import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.model.matrix.Matrix.Column;
import dev.trestle.model.matrix.Matrix.Entry;
import dev.trestle.model.matrix.Matrix.Row;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import dev.trestle.real.sensitivity.Sensitivity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The {@link Sensitivity} of a model's optimum, in the model's terms. It is that of the programme
 * which is left when the integers are held, turned into a minimisation.
 */
final class DualAnalysis {
  private final LinearProgram program = new LinearProgram();
  private final Rational sign;
  private final Sensitivity sensitivity;

  /** The indices of the rows that are in force, by label and in the order of posting. */
  private final Map<String, List<Integer>> rows = new LinkedHashMap<>();

  /** The labels that have a row, in force or not. The others were true whatever the values. */
  private final Set<String> compared = new HashSet<>();

  private DualAnalysis(ModelData problem, Matrix matrix, List<Rational> point, Limits limits) {
    sign = Rational.of(matrix.maximize() ? -1 : 1);
    for (Column column : matrix.columns()) {
      program.newVariable(
          column.isWhole()
              ? Range.point(point.get(program.size()))
              : new Range(column.lower(), column.upper()),
          false);
    }
    problem.statements.stream()
        .map(ModelData.Statement::label)
        .filter(label -> !label.startsWith(Matrix.BOUNDS_OF))
        .forEach(label -> rows.put(label, new ArrayList<>()));
    for (Row row : matrix.rows()) {
      add(row, point);
    }
    program.setObjective(linearPart(matrix.objective()).times(sign));
    sensitivity = new Sensitivity(program, hessian(matrix.objective()), point, limits);
  }

  static DualAnalysis of(ModelData problem, Objective objective, Solution optimum, Limits limits) {
    try {
      limits.check();
      Matrix matrix = Internals.matrix(problem, Map.of(), objective);
      return new DualAnalysis(problem, matrix, optimum.point(), limits);
    } catch (IllegalArgumentException misfit) {
      throw new IllegalStateException("there are no duals: " + misfit.getMessage(), misfit);
    } catch (LimitReached limit) {
      throw new SearchStoppedException(limit);
    }
  }

  private void add(Row row, List<Rational> point) {
    if (!row.entries().stream().allMatch(Entry::isLinear)) {
      throw new IllegalArgumentException(row.label() + " is not linear");
    }
    compared.add(row.label());
    Matrix.Literal indicator = row.indicator();
    if (indicator != null && point.get(indicator.column()).signum() != indicator.value()) {
      return;
    }
    List<Integer> labelled = rows.get(row.label());
    if (labelled != null) {
      labelled.add(program.size() + program.rows().size());
    }
    Range range = new Range(row.lower(), row.upper());
    program.rows().add(new LinearProgram.Row(linearPart(row.entries()), range));
  }

  private LinearForm<Variable> linearPart(List<Entry> entries) {
    LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
    entries.stream()
        .filter(Entry::isLinear)
        .forEach(entry -> sum.add(program.variable(entry.column()), entry.factor()));
    return sum.build();
  }

  private Map<Integer, LinearForm<Variable>> hessian(List<Entry> objective) {
    Map<Integer, LinearForm.Builder<Variable>> sums = new HashMap<>();
    for (Entry entry : objective) {
      if (!entry.isLinear()) {
        Rational factor = entry.factor().multiply(sign);
        sums.computeIfAbsent(entry.column(), j -> new LinearForm.Builder<>())
            .add(program.variable(entry.second()), factor);
        sums.computeIfAbsent(entry.second(), j -> new LinearForm.Builder<>())
            .add(program.variable(entry.column()), factor);
      }
    }
    Map<Integer, LinearForm<Variable>> hessian = new HashMap<>();
    sums.forEach((j, sum) -> hessian.put(j, sum.build()));
    return hessian;
  }

  Set<String> labels() {
    return rows.keySet();
  }

  int columns() {
    return program.size();
  }

  private List<Integer> rowsOf(String label) {
    List<Integer> found = rows.get(label);
    if (found == null) {
      throw new IllegalArgumentException("no constraint has the label " + label);
    }
    return found;
  }

  Rational value(String label) {
    return rowsOf(label).stream().map(this::rate).reduce(Rational.ZERO, Rational::add);
  }

  /** The reduced cost of a column, or the dual value of a row. */
  Rational rate(int index) {
    return sensitivity.rate(index).multiply(sign);
  }

  Optional<Rational> slack(String label) {
    return rowsOf(label).stream()
        .map(sensitivity::room)
        .flatMap(room -> Stream.of(room.lower(), room.upper()).flatMap(Stream::ofNullable))
        .map(Rational::abs)
        .min(Rational::compareTo);
  }

  Range costRange(int column) {
    return sensitivity.costRange(column).times(sign);
  }

  /** Nothing is claimed of a comparison that was folded away, such as {@code 0 <= 5}. */
  Range sideRange(String label) {
    List<Integer> indices = rowsOf(label);
    return compared.contains(label) ? sensitivity.sideRange(indices) : Range.point(Rational.ZERO);
  }
}
