package dev.trestle;

import dev.trestle.kernel.Limits;
import dev.trestle.search.flatten.Flattening;
import dev.trestle.search.presolve.Presolver;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Reduction;
import java.util.List;

/** Gives tests the presolved problem of a model. */
final class Problems {
  private Problems() {}

  static Reduction reduction(Model model, RealExpr cost) {
    Limits limits = Limits.none();
    Flattening.Flat flat =
        Flattening.of(
            model.problem.unknowns,
            model.problem.formulas(),
            cost == null ? null : cost.operand.node(),
            List.of(),
            limits);
    return Presolver.after(Presolver.simplified(flat.reduction(), limits), limits);
  }

  static Problem of(Model model, RealExpr cost) {
    return reduction(model, cost).problem();
  }
}
