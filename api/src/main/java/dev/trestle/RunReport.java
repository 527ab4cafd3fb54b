package dev.trestle;

import dev.trestle.kernel.Powers;
import dev.trestle.mediator.Mediator;
import dev.trestle.number.Rational;
import dev.trestle.search.report.Recording;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tells a report of a run's solutions and of its end, or does nothing if there is no report. */
final class RunReport {
  private static final int MAX_SHOWN = 100;

  private final ModelData problem;
  private final @Nullable Recording recording;

  RunReport(ModelData problem, Mediator mediator) {
    this.problem = problem;
    recording =
        problem.report == null
            ? null
            : problem.report.record(mediator, label -> new Recording.Source("", label.toString()));
  }

  void add(Supplier<Solution> solution) {
    if (recording != null) {
      recording.answer(() -> text(solution.get()));
    }
  }

  boolean isOn() {
    return recording != null;
  }

  /** A large solution shows only values that are not zero. */
  private String text(Solution solution) {
    StringJoiner values = new StringJoiner(", ");
    int shown = 0;
    for (int j = 0; j < problem.unknowns.size() && shown <= MAX_SHOWN; j++) {
      RealExpr variable = new RealExpr(new Operand(problem.unknowns.get(j), null));
      Rational value = solution.value(variable);
      if (value.signum() != 0 || problem.unknowns.size() <= MAX_SHOWN) {
        values.add(
            ++shown > MAX_SHOWN
                ? "..."
                : problem.names.get(j)
                    + " = "
                    + (solution.isExact(variable) && Powers.bits(value) < Long.SIZE
                        ? value.toString()
                        : "~" + solution.certainDigits(variable).doubleValue()));
      }
    }
    return values.toString();
  }

  void conclude(String outcome) {
    if (recording != null) {
      recording.conclude(outcome);
    }
  }

  Result conclude(Result result) {
    if (recording != null) {
      result.bound().ifPresent(recording::bounded);
      recording.conclude(result.status().name().toLowerCase(Locale.ROOT).replace('_', ' '));
    }
    return result;
  }
}
