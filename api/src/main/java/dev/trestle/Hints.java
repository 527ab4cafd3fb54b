package dev.trestle;

import dev.trestle.fd.IntVariable;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.mediator.access.Annotations;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values from which the searches of a model start: the user's, or else its last solution's. */
final class Hints {
  private final ModelData problem;
  private final Map<Integer, Rational> given = new LinkedHashMap<>();

  /** What each variable was declared with. */
  private final Map<Unknown, Constraint> bounds = new HashMap<>();

  // The last solution, and the constraints that there were then.
  private @Nullable Solution last;
  private int statementsThen;
  private List<Constraint> assumptionsThen = List.of();

  Hints(ModelData problem) {
    this.problem = problem;
  }

  void declare(Operand variable, Constraint within) {
    bounds.put(variable.variable(), within);
  }

  void put(Operand variable, Rational value) {
    Unknown unknown = variable.variable();
    String hint = "the hint " + value + " for " + variable;
    if (unknown.sort() == Sort.INT && !value.isInteger()) {
      throw new IllegalArgumentException(hint + " is not an integer");
    }
    Constraint within = bounds.get(unknown);
    if (within != null
        && new Evaluation(same -> Numeral.of(value)).of(within.operand.node()) == Compound.FALSE) {
      throw new IllegalArgumentException(hint + " is outside its bounds: " + within);
    }
    given.put(unknown.index(), value);
  }

  void putAll(Solution solution) {
    given.putAll(of(solution));
  }

  void clear() {
    given.clear();
    last = null;
  }

  static Map<Integer, Rational> of(Solution solution) {
    Map<Integer, Rational> values = new LinkedHashMap<>();
    solution.point().forEach(value -> values.put(values.size(), value));
    return values;
  }

  Result remember(Result result, List<Constraint> assumptions) {
    if (result.solution().isPresent()) {
      last = result.solution().orElseThrow();
      statementsThen = problem.statements.size();
      assumptionsThen = assumptions;
    }
    return result;
  }

  /**
   * The last solution serves only once the constraints have changed, and where the order of the
   * search is free. So a call on the same model repeats itself, and a prescribed search keeps its
   * first solution.
   */
  Map<Integer, Rational> values(List<Constraint> assumptions) {
    boolean hasChanged =
        statementsThen < problem.statements.size() || !assumptionsThen.equals(assumptions);
    return given.isEmpty()
            && last != null
            && hasChanged
            && !problem.prescribesSearch()
            && problem.report == null
        ? of(last)
        : new LinkedHashMap<>(given);
  }

  /** The search tries the values of the integers first, and works out the reals. */
  Annotations addedTo(Annotations annotations, Map<Integer, Rational> values) {
    if (values.isEmpty()) {
      return annotations;
    }
    Map<IntVar, Long> start = new LinkedHashMap<>();
    for (IntVar variable : problem.integers) {
      Rational value = values.get(variable.operand.variable().index());
      if (value != null && value.abs().compareTo(Rational.of(IntVariable.LIMIT)) <= 0) {
        start.put(variable, value.longValueExact());
      }
    }
    annotations.start().forEach(start::putIfAbsent);
    return new Annotations(annotations.learnsUnderneath(), start, annotations.restarts());
  }
}
