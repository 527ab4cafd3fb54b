package dev.trestle.formats.flatzinc;

import dev.trestle.Constraint;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.Solution;
import dev.trestle.number.Rational;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The values of the {@code warm_start} annotations. A search tries those of integers first. It does
 * not branch on floats, so their values count only as part of a whole solution.
 */
final class WarmStart {
  private static final long MAX_NODES = 10_000;

  final Map<IntVar, Long> integers = new LinkedHashMap<>();
  final Map<RealExpr, Rational> floats = new LinkedHashMap<>();

  /** The first value that is given for a variable counts. Returns false if the types differ. */
  boolean add(Value variable, Value value) {
    Long known = value instanceof Value.Whole whole ? whole.known() : null;
    if (variable instanceof Value.Real real && value instanceof Value.Decimal decimal) {
      floats.putIfAbsent(real.expression(), decimal.value());
    } else if (variable instanceof Value.Real real && known != null) {
      floats.putIfAbsent(real.expression(), Rational.of(known));
    } else if (variable instanceof Value.Whole whole && known != null) {
      if (whole.expression() instanceof IntVar integer) {
        integers.putIfAbsent(integer, known);
      }
    } else {
      return variable instanceof Value.Decimal;
    }
    return true;
  }

  /**
   * Searches briefly for an exact solution that has these values, and makes it the model's hint.
   * Returns whether there was one. The model must have no limits or assumptions of its own.
   */
  boolean complete(Model model, List<RealExpr> allFloats, Duration patience) {
    List<Constraint> values = new ArrayList<>();
    integers.forEach((variable, value) -> values.add(variable.eq(value)));
    floats.forEach((variable, value) -> values.add(variable.eq(value)));
    model.setAssumptions(List.of(Constraint.all(values)));
    model.setNodeLimit(MAX_NODES);
    model.setTimeLimit(patience);
    Solution solution = model.solve().solution().orElse(null);
    model.setAssumptions(List.of());
    model.setNodeLimit(Long.MAX_VALUE);
    model.setTimeLimit(null);
    model.clearHints();
    if (solution == null || !allFloats.stream().allMatch(solution::isExact)) {
      return false;
    }
    model.hint(solution);
    return true;
  }
}
