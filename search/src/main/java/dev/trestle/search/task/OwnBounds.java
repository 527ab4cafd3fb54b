package dev.trestle.search.task;

import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.real.search.Witness;
import dev.trestle.search.presolve.LinearParts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The bounds that a model states for single variables. An enclosure is rounded outward, so it may
 * reach past a bound, and its middle may lie there.
 */
public final class OwnBounds {
  private final Map<Unknown, Range> bounds;

  public OwnBounds(List<TermNode> formulas) {
    bounds = LinearParts.bounds(formulas);
  }

  /** Cuts the values of a solution to the bounds. They still enclose it, since it keeps those. */
  public List<Witness.Value> trim(List<Witness.Value> values) {
    List<Witness.Value> trimmed = new ArrayList<>(values);
    bounds.forEach(
        (unknown, range) -> {
          Witness.Value value = values.get(unknown.index());
          Range common = range.intersect(new Range(value.low(), value.high()));
          if (!common.isEmpty()) {
            Rational low = Objects.requireNonNull(common.lower());
            trimmed.set(
                unknown.index(), new Witness.Value(low, Objects.requireNonNull(common.upper())));
          }
        });
    return trimmed;
  }
}
