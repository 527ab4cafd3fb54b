package dev.trestle.lang.compile;

import dev.trestle.lang.library.Primitives;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.DataType;
import dev.trestle.lang.types.FunctionDefinition;
import dev.trestle.lang.types.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Finds the arguments that a function evaluates before it does anything else. The caller may then
 * evaluate them in that order, without thunks, and not even the order of answers changes.
 */
final class Strictness {
  private final List<Core> parameters;
  private final List<Integer> demanded = new ArrayList<>();

  private Strictness(List<Core> parameters) {
    this.parameters = parameters;
  }

  static List<Integer> leadingDemands(FunctionDefinition function) {
    List<Core.Rule> rules = function.rules();
    Core.Rule first = rules.get(0);
    for (int i = 0; i < function.arity(); i++) {
      int position = i;
      if (rules.stream().noneMatch(rule -> rule.patterns().get(position) instanceof Core.Local)) {
        // A Boolean is better left to the callee, which knows which value it wants.
        boolean isBoolean =
            first.patterns().get(i) instanceof Core.Global global
                && global.entity().scheme().type().is(DataType.BOOL);
        return isBoolean ? List.of() : List.of(i);
      }
    }
    Strictness analysis = new Strictness(first.patterns());
    if (rules.size() == 1 && Set.copyOf(first.patterns()).size() == function.arity()) {
      analysis.visit(
          first.conditions().isEmpty() ? first.result() : first.conditions().get(0), false);
    }
    return analysis.demanded;
  }

  /** Returns whether evaluating the expression does nothing but demand and compute numbers. */
  private boolean visit(Core core, boolean numeric) {
    if (core instanceof Core.Coerced coerced) {
      return visit(coerced.value(), numeric);
    }
    if (core instanceof Core.If choice) {
      visit(choice.condition(), false);
      return false;
    }
    if (core instanceof Core.Local) {
      int position = numeric ? parameters.indexOf(core) : -1;
      if (position >= 0 && !demanded.contains(position)) {
        demanded.add(position);
      }
      return position >= 0;
    }
    if (core instanceof Core.Global call
        && call.entity() instanceof FunctionDefinition function
        && function.isPrimitive()
        && call.arguments().size() == 2) {
      boolean arithmetic = Primitives.arithmetic(function.name()) != null;
      boolean onNumbers =
          call.types() == null
              || call.types().stream().allMatch(Type::isNumeric)
              || !Set.of("==", "/=").contains(function.name());
      boolean strict = arithmetic || (Primitives.comparison(function.name()) != null && onNumbers);
      return strict
          && visit(call.arguments().get(0), true)
          && visit(call.arguments().get(1), true)
          && arithmetic;
    }
    return core instanceof Core.Literal;
  }
}
