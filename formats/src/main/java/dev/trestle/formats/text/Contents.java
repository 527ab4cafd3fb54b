package dev.trestle.formats.text;

import dev.trestle.IntExpr;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a file of any format has been read into.
 *
 * @param variables those that the file wants shown, by name and in its order
 * @param warnings name each part of the file that has no effect, or an unexpected one
 * @param objectives none, unless the file ranks them; the objective is then that of the highest
 *     priority
 */
public record Contents(
    Model model,
    @Nullable RealExpr objective,
    boolean maximize,
    Map<String, RealExpr> variables,
    List<String> warnings,
    List<RankedObjective> objectives) {
  public Contents(
      Model model,
      @Nullable RealExpr objective,
      boolean maximize,
      Map<String, RealExpr> variables,
      List<String> warnings) {
    this(model, objective, maximize, variables, warnings, List.of());
  }

  public Map<String, RealExpr> objectivesByName() {
    Map<String, RealExpr> values = new LinkedHashMap<>();
    objectives.forEach(each -> values.put(each.name(), each.value()));
    return values;
  }

  /** An objective that is an integer is best given as one too. */
  public Result solve(@Nullable IntExpr integerObjective) {
    if (objective == null) {
      return model.solve();
    }
    if (!objectives.isEmpty()) {
      return model.optimize(RankedObjective.inOrder(objectives, maximize));
    }
    if (integerObjective != null) {
      return maximize ? model.maximize(integerObjective) : model.minimize(integerObjective);
    }
    return maximize ? model.maximize(objective) : model.minimize(objective);
  }
}
