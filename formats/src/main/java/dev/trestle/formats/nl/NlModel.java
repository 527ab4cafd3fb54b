package dev.trestle.formats.nl;

import static java.util.Objects.requireNonNull;

import dev.trestle.Constraint;
import dev.trestle.Globals;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.formats.nl.NlFile.Body;
import dev.trestle.formats.nl.NlFile.Range;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.RankedObjective;
import dev.trestle.formats.text.Ranking;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The model of an {@code .nl} file. Each constraint is labelled with its name. */
public final class NlModel {
  private final NlFile file;
  private final Model model = new Model();
  private final List<String> warnings = new ArrayList<>();
  private final NlNames names;
  private final NlRounding rounding;
  private final NlTranslation translation;

  /** The bounds of the variables, as they were meant. */
  private final List<Range> bounds = new ArrayList<>();

  private final Contents contents;

  /**
   * Builds the model.
   *
   * @param tolerance how far a row with rounded numbers may miss, relative to its size
   * @param everywhere whether every other row may, too
   * @param maximize null for the file's own sense
   */
  public NlModel(NlFile file, Rational tolerance, boolean everywhere, @Nullable Boolean maximize)
      throws IOException {
    this.file = file;
    warnings.addAll(file.warnings);
    names = NlNames.of(file, warnings);
    rounding = new NlRounding(tolerance, everywhere);
    translation = new NlTranslation(model, rounding, file.source::checkpoint);
    Map<String, RealExpr> variables = addVariables();
    file.definedVariables.forEach(
        (index, body) -> translation.define(index, new Row(body).value()));
    addConstraints();
    addOrderedSets();
    file.initialValues.forEach(this::hint);
    boolean firstMaximizes =
        !file.objectives.isEmpty() && requireNonNull(file.objectives.get(0)).maximize;
    List<RankedObjective> ranked = rankedObjectives(firstMaximizes);
    contents =
        new Contents(
            model,
            ranked.isEmpty() ? firstObjective() : RankedObjective.first(ranked),
            maximize != null ? maximize : firstMaximizes,
            variables,
            warnings,
            ranked);
  }

  public Contents contents() {
    return contents;
  }

  /** Whether the tolerance would allow more solutions if it applied everywhere. */
  public boolean canBeLoosened() {
    return rounding.hasWithheldTolerance();
  }

  private Map<String, RealExpr> addVariables() {
    Map<String, RealExpr> variables = new LinkedHashMap<>();
    for (int k = 0; k < file.header.variables(); k++) {
      file.source.checkpoint();
      String name = names.variables().get(k);
      boolean isInteger = file.header.integers().get(k);
      NlValue value = isInteger ? NlValue.of(model.intVar(name)) : NlValue.of(model.realVar(name));
      value.hasReals = !isInteger;
      translation.define(k, value);
      variables.put(name, value.real());
      Range range = meant(file.bounds.get(k));
      bounds.add(range);
      value.within(range.enclosure());
      if (range.hasLower() || range.hasUpper()) {
        model.post(Matrix.BOUNDS_OF + name, within(value.real(), range));
      }
    }
    return variables;
  }

  private Range meant(Range written) {
    return new Range(rounding.of(written.lower()).value(), rounding.of(written.upper()).value());
  }

  private static Constraint within(RealExpr value, Range range) {
    return !range.isBeyondAll() && range.lower().equals(range.upper())
        ? value.eq(range.lower())
        : within(value, value, range);
  }

  /** That one value is not below a range, and another is not above it. */
  private static Constraint within(RealExpr high, RealExpr low, Range range) {
    if (range.isBeyondAll()) {
      return Constraint.any(List.of());
    }
    List<Constraint> sides = new ArrayList<>();
    if (range.hasLower()) {
      sides.add(high.ge(range.lower()));
    }
    if (range.hasUpper()) {
      sides.add(low.le(range.upper()));
    }
    return Constraint.all(sides);
  }

  private void addConstraints() {
    int count = file.header.constraints();
    for (int k = 0; k < count; k++) {
      file.source.checkpoint();
      Row row = new Row(requireNonNull(file.constraints.get(k)));
      Integer variable = file.complements.get(k);
      Constraint holds =
          variable == null ? row.isWithin(file.ranges.get(k)) : row.complements(variable);
      model.post(names.rows().get(k), row.nonlinear.with(holds));
    }
    for (int k = 0; k < file.header.logicalConstraints(); k++) {
      NlValue value = translation.of(requireNonNull(file.logicalConstraints.get(k)));
      model.post(names.rows().get(count + k), value.with(value.truth()));
    }
  }

  private @Nullable RealExpr firstObjective() {
    int count = file.objectives.size();
    if (count > 1) {
      warnings.add(
          file.source.warning(
              "only the first of the "
                  + count
                  + " objectives counts, since the suffix objpriority does not rank them"));
    }
    return count == 0 ? null : objective(0);
  }

  /** The suffixes are those of AMPL's own drivers. Each objective keeps its own sense. */
  private List<RankedObjective> rankedObjectives(boolean firstMaximizes) {
    List<RankedObjective> ranked = new ArrayList<>();
    if (file.objectiveSuffixes.containsKey("objpriority")
        || file.objectiveSuffixes.containsKey("objweight")) {
      for (int k = 0; k < file.objectives.size(); k++) {
        Rational weight = suffix("objweight", k, Rational.ONE);
        Ranking ranking =
            new Ranking(
                suffix("objpriority", k, Rational.ZERO),
                requireNonNull(file.objectives.get(k)).maximize == firstMaximizes
                    ? weight
                    : weight.negate(),
                suffix("objabstol", k, Rational.ZERO).abs(),
                suffix("objreltol", k, Rational.ZERO).abs());
        ranked.add(new RankedObjective(names.objective(k), objective(k), ranking));
      }
    }
    return ranked;
  }

  /** A file leaves out the values of a suffix that are zero. */
  private Rational suffix(String name, int objective, Rational withoutSuffix) {
    Map<Integer, Rational> values = file.objectiveSuffixes.get(name);
    return values == null
        ? withoutSuffix
        : rounding.of(values.getOrDefault(objective, Rational.ZERO)).value();
  }

  private RealExpr objective(int index) {
    NlValue value = new Row(requireNonNull(file.objectives.get(index))).value();
    if (value.definitions != null) {
      model.post(names.objective(index), value.definitions);
    }
    return value.real();
  }

  private void addOrderedSets() {
    Map<Rational, List<Integer>> sets = new LinkedHashMap<>();
    file.setNumbers.forEach(
        (variable, set) -> sets.computeIfAbsent(set, unused -> new ArrayList<>()).add(variable));
    sets.remove(Rational.ZERO);
    sets.forEach(
        (number, indexes) -> {
          List<RealExpr> members =
              indexes.stream()
                  .sorted(Comparator.comparing(k -> file.setWeights.getOrDefault(k, Rational.ZERO)))
                  .map(k -> translation.variable(k).real())
                  .toList();
          model.post(
              "sosno " + number,
              number.signum() > 0 ? Globals.sos1(members) : Globals.sos2(members));
        });
  }

  /** Tools write initial values that need not fit, so those are left out. */
  private void hint(int index, Rational written) {
    Rational value = rounding.of(written).value();
    Range range = bounds.get(index);
    NlValue variable = translation.variable(index);
    if (value.compareTo(range.lower()) >= 0
        && value.compareTo(range.upper()) <= 0
        && value.abs().compareTo(NlInput.INFINITY) < 0
        && (variable.integer == null || value.isInteger())) {
      model.hint(variable.real(), value);
    }
  }

  /** A body, translated. */
  private final class Row {
    private final List<Integer> indexes = new ArrayList<>();
    private final List<NlRounding.Meaning> factors = new ArrayList<>();
    private final NlValue nonlinear;

    Row(Body body) {
      // A variable of the non-linear part is also listed here, perhaps with a factor of zero.
      for (int k = 0; k < body.variables.size(); k++) {
        if (body.factors.get(k).signum() != 0) {
          indexes.add(body.variables.get(k));
          factors.add(rounding.of(body.factors.get(k)));
        }
      }
      nonlinear = translation.of(requireNonNull(body.nonlinear));
    }

    NlValue value() {
      if (indexes.isEmpty()) {
        return nonlinear;
      }
      NlValue value = NlValue.of(sum(0));
      Interval range = nonlinear.range();
      for (int k = 0; k < indexes.size(); k++) {
        Interval factor = Interval.enclosing(factors.get(k).value());
        range = range.plus(translation.variable(indexes.get(k)).range().times(factor));
      }
      value.isRounded = factors.stream().anyMatch(NlRounding.Meaning::isRounded);
      return value
          .within(range)
          .from(indexes.stream().map(translation::variable).toList())
          .from(List.of(nonlinear));
    }

    /**
     * The sum, moved up (1) or down (-1) by the tolerance times the size of each linear term. To
     * keep that linear, a term counts only if the bounds of its variable fix its sign.
     */
    private RealExpr sum(int direction) {
      List<Rational> weights = new ArrayList<>(indexes.size() + 1);
      List<RealExpr> terms = new ArrayList<>(indexes.size() + 1);
      for (int k = 0; k < indexes.size(); k++) {
        Rational factor = factors.get(k).value();
        int sign =
            direction == 0 || !factors.get(k).isRounded() ? 0 : bounds.get(indexes.get(k)).sign();
        weights.add(
            sign == 0
                ? factor
                : factor.add(
                    factor
                        .abs()
                        .multiply(rounding.tolerance)
                        .multiply(Rational.of((long) sign * direction))));
        terms.add(translation.variable(indexes.get(k)).real());
      }
      if (!Rational.ZERO.equals(nonlinear.constant)) {
        weights.add(Rational.ONE);
        terms.add(nonlinear.real());
      }
      return indexes.isEmpty() ? nonlinear.real() : RealExpr.weightedSum(weights, terms);
    }

    Constraint isWithin(Range written) {
      Range range = meant(written);
      boolean isRounded =
          nonlinear.isRounded
              || factors.stream().anyMatch(NlRounding.Meaning::isRounded)
              || (range.hasLower() && rounding.of(written.lower()).isRounded())
              || (range.hasUpper() && rounding.of(written.upper()).isRounded());
      boolean isDefinition = range.lower().equals(range.upper()) && takesUpRounding();
      if (!rounding.loosens(isRounded && !isDefinition) || range.isBeyondAll()) {
        return within(sum(0), range);
      }
      Rational lower = range.lower();
      Rational upper = range.upper();
      return within(
          sum(1),
          sum(-1),
          new Range(
              range.hasLower() ? lower.subtract(rounding.slack(lower)) : lower,
              range.hasUpper() ? upper.add(rounding.slack(upper)) : upper));
    }

    /**
     * Whether a real can move a little to meet this as an equation. Such an equation stays exact at
     * first, since it often defines that real, which two inequalities would hide from the solver.
     */
    private boolean takesUpRounding() {
      return nonlinear.hasReals
          || indexes.stream()
              .anyMatch(
                  k ->
                      translation.variable(k).hasReals
                          && (nonlinear.constant == null || bounds.get(k).equals(Range.ALL)));
    }

    /** The row is zero, or else its variable is at the bound that the row's sign pushes it to. */
    Constraint complements(int index) {
      RealExpr variable = translation.variable(index).real();
      Range range = bounds.get(index);
      RealExpr sum = sum(0);
      return (range.hasLower() ? sum.le(0).or(variable.le(range.lower())) : sum.le(0))
          .and(range.hasUpper() ? sum.ge(0).or(variable.ge(range.upper())) : sum.ge(0));
    }
  }
}
