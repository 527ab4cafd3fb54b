package dev.trestle.formats.flatzinc;

import dev.trestle.Branching;
import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.Solution;
import dev.trestle.formats.text.Contents;
import dev.trestle.mediator.access.Annotations;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A FlatZinc file that has been read: its model, its goal, its search and its output. */
public final class FlatZinc {
  /** How far a float relation may miss, relative to the size of its sides. */
  public static final Rational TOLERANCE = Rational.of(1, 1_000_000_000);

  /** The longest search for a solution that has the values of a warm start. */
  private static final Duration START_PATIENCE = Duration.ofSeconds(10);

  final Model model = new Model();
  final FloatRelations floats;
  final List<Output> outputs = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  final List<SearchAnnotations.Phase> phases = new ArrayList<>();
  final List<RealExpr> reals = new ArrayList<>();
  final WarmStart warmStart = new WarmStart();

  /** Where the solve item is, as a message starts with it. */
  String goalPlace = "";

  @Nullable Value objective;
  boolean maximize;
  boolean searchesSets;
  Annotations annotations = Annotations.NONE;

  FlatZinc(FloatRelations floats) {
    this.floats = floats;
  }

  public Contents contents() {
    Map<String, RealExpr> variables = new LinkedHashMap<>();
    outputs.forEach(output -> output.forEach((name, value) -> variables.put(name, asReal(value))));
    return new Contents(
        model, objective == null ? null : asReal(objective), maximize, variables, warnings);
  }

  private static RealExpr asReal(Value value) {
    return value instanceof Value.Whole whole
        ? whole.expression().toReal()
        : FloatRelations.expression(value);
  }

  /** The objective, if there is one and it is an integer. */
  public @Nullable IntExpr integerObjective() {
    return objective instanceof Value.Whole whole ? whole.expression() : null;
  }

  /**
   * Gives the model the file's search. It is only advice in an optimisation with floats, where the
   * relaxation knows better, and where it was written for sets that have become Booleans.
   */
  public void useSearch(boolean free) {
    phases.forEach(
        phase -> model.branchOn(phase.variables(), phase.options().toArray(new Branching[0])));
    ModelAccess.get().setAnnotations(model, annotations);
    model.setFreeSearch(free || searchesSets || (!reals.isEmpty() && objective != null));
  }

  /**
   * Makes a warm start with floats the model's hint, or else adds a warning. That takes at most
   * half of the time that is left, if it is limited.
   */
  public void useWarmStart(@Nullable Duration left) {
    Duration patience =
        left == null ? START_PATIENCE : Collections.min(List.of(START_PATIENCE, left.dividedBy(2)));
    if (!warmStart.floats.isEmpty() && !warmStart.complete(model, reals, patience)) {
      skipWarmStart("a short search found no exact solution with its values");
    }
  }

  /** Adds a warning, if the file has a warm start with floats. */
  public void skipWarmStart(String reason) {
    if (!warmStart.floats.isEmpty()) {
      warnings.add(goalPlace + "warning: the floats of warm_start are ignored, since " + reason);
    }
  }

  /** Whether reading the file with the tolerance everywhere would allow more solutions. */
  public boolean canBeLoosened() {
    return floats.hasWithheldTolerance();
  }

  /** The integers that tell solutions apart. */
  public List<IntVar> shownIntegers() {
    return outputs.stream()
        .flatMap(output -> SearchAnnotations.variables(output.elements()).stream())
        .toList();
  }

  public boolean showsFloats() {
    return outputs.stream()
        .flatMap(output -> output.elements().stream())
        .anyMatch(Value.Real.class::isInstance);
  }

  /** The names of the variables that are Booleans. */
  public Set<String> booleans() {
    Set<String> names = new HashSet<>();
    outputs.forEach(
        output ->
            output.forEach(
                (name, value) -> {
                  if (value instanceof Value.Whole whole && whole.isBoolean()) {
                    names.add(name);
                  }
                }));
    return names;
  }

  /** A solution as MiniZinc reads it, a line for each assignment. */
  public List<String> assignments(Solution solution) {
    return outputs.stream().map(output -> output.assignment(solution)).toList();
  }
}
