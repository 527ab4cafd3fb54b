package dev.trestle.cli;

import static java.util.Objects.requireNonNull;

import dev.trestle.Conflict;
import dev.trestle.RealExpr;
import dev.trestle.Solution;
import dev.trestle.Status;
import dev.trestle.formats.job.Job;
import dev.trestle.formats.job.JobOutcome;
import dev.trestle.lang.answer.NumberPrinter;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.number.Rational;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The result of solving a file, for people and as JSON. */
record SolveReport(
    Job job,
    JobOutcome ending,
    @Nullable Conflict conflict,
    @Nullable SensitivityReport sensitivity) {
  static final String NOT_MINIMAL =
      "The set may not be minimal: without some of it, the problem was not decided.";

  /** Finding the digits of the values may go on for so long after the time limit. */
  private static final Duration PRINTING_GRACE = Duration.ofMillis(600);

  private String status() {
    return (ending.status() == Status.NOT_ATTAINED ? Status.FEASIBLE : ending.status())
        .name()
        .toLowerCase(Locale.ROOT);
  }

  /** An unbounded problem shows a solution from which the objective can be improved without end. */
  private @Nullable String objective(boolean inFull) {
    RealExpr objective = job.objective();
    return objective == null || ending.solution() == null || ending.status() == Status.UNBOUNDED
        ? null
        : value(objective, inFull);
  }

  private String value(RealExpr expression, boolean inFull) {
    Solution solution = requireNonNull(ending.solution());
    return solution.isExact(expression)
        ? NumberPrinter.exact(solution.value(expression), inFull)
        : NumberPrinter.rounded(ModelAccess.get().certainDigits(solution, expression));
  }

  /** The printer gets all the exact values at once. */
  private Map<String, String> values(Function<List<Rational>, List<String>> printer) {
    Map<String, String> values = new LinkedHashMap<>();
    Solution solution = ending.solution();
    if (solution != null) {
      Map<String, Rational> exact = new LinkedHashMap<>();
      job.variables()
          .forEach(
              (name, variable) -> {
                boolean isExact = solution.isExact(variable);
                // An exact value only takes its place in the order for now.
                values.put(name, isExact ? "" : value(variable, false));
                if (isExact) {
                  exact.put(name, solution.value(variable));
                }
              });
      Iterator<String> texts = printer.apply(List.copyOf(exact.values())).iterator();
      exact.keySet().forEach(name -> values.put(name, texts.next()));
    }
    job.booleans()
        .forEach(
            name ->
                values.computeIfPresent(name, (unused, bit) -> Boolean.toString(bit.equals("1"))));
    return values;
  }

  private Map<String, String> objectives(boolean inFull) {
    Map<String, String> values = new LinkedHashMap<>();
    if (objective(inFull) != null) {
      job.objectives().forEach((name, each) -> values.put(name, value(each, inFull)));
    }
    return values;
  }

  /** Why the search ended without a proof, unless it was told to. */
  private @Nullable String reason() {
    boolean isOpen =
        ending.status() == Status.UNKNOWN
            || (ending.status() == Status.FEASIBLE && job.objective() != null);
    return isOpen && !job.isDue() ? ModelAccess.get().reasonForGivingUp(ending.work()) : null;
  }

  /** Writes it piece by piece, since the values may take hundreds of megabytes. */
  void writeJson(FractionPrinter printer, PrintWriter out) {
    Map<String, String> values =
        values(exact -> printer.print(exact, () -> job.isLateBy(PRINTING_GRACE)));
    out.write(jsonHead() + ", \"values\": {");
    String separator = "";
    for (Map.Entry<String, String> value : values.entrySet()) {
      // A number has nothing to escape.
      out.write(separator + Json.quote(value.getKey()) + ": \"");
      out.write(value.getValue());
      out.write('"');
      separator = ", ";
    }
    out.println("}" + jsonTail());
    out.flush();
  }

  private String jsonHead() {
    String reason = reason();
    String objective = objective(true);
    Rational bound = ending.bound();
    return "{\"status\": "
        + Json.quote(status())
        + ", \"objective\": "
        + (objective == null ? "null" : Json.quote(objective))
        + ", \"bound\": "
        + (bound == null ? "null" : Json.quote(bound.toString()))
        + (job.objectives().isEmpty() ? "" : ", \"objectives\": " + Json.object(objectives(true)))
        + (ending.stoppedAtGap() ? ", \"stoppedBy\": \"gap\"" : "")
        + (reason == null ? "" : ", \"reason\": " + Json.quote(reason));
  }

  private String jsonTail() {
    return (sensitivity == null ? "" : ", \"sensitivity\": " + sensitivity.json())
        + (conflict == null
            ? ""
            : ", \"conflict\": "
                + Json.array(conflict.labels())
                + ", \"minimal\": "
                + conflict.isMinimal())
        + ", \"stats\": {\"nodes\": "
        + ending.work().nodes()
        + ", \"failures\": "
        + ending.work().failures()
        + ModelAccess.get().counters(ending.work()).entrySet().stream()
            .map(count -> ", " + Json.quote(count.getKey()) + ": " + count.getValue())
            .collect(Collectors.joining())
        + ", \"millis\": "
        + job.elapsed().toMillis()
        + "}}";
  }

  String text() {
    StringJoiner lines =
        new StringJoiner(System.lineSeparator())
            .add(
                "status:    "
                    + status()
                    + (ending.stoppedAtGap() ? " (stopped at the gap limit)" : ""));
    String reason = reason();
    if (reason != null) {
      lines.add("reason:    " + reason);
    }
    addObjective(lines);
    Map<String, String> values =
        values(exact -> exact.stream().map(value -> NumberPrinter.exact(value, false)).toList());
    values.values().removeIf("0"::equals);
    if (ending.solution() != null) {
      lines
          .add("")
          .add(
              values.size()
                  + " of "
                  + job.variables().size()
                  + " values are not zero"
                  + (values.isEmpty() ? "." : ":"));
    }
    int width = Math.min(40, values.keySet().stream().mapToInt(String::length).max().orElse(0));
    values.forEach(
        (name, value) ->
            lines.add(
                "  "
                    + Job.printable(name)
                    + " ".repeat(2 + Math.max(0, width - name.length()))
                    + withDecimal(
                        value,
                        requireNonNull(ending.solution())
                            .value(requireNonNull(job.variables().get(name))))));
    if (sensitivity != null) {
      sensitivity.text().forEach(lines::add);
    }
    if (conflict != null) {
      lines.add("").add("These cannot hold together:");
      conflict.labels().forEach(label -> lines.add("  " + label));
      if (!conflict.isMinimal()) {
        lines.add(NOT_MINIMAL);
      }
    }
    return lines.toString();
  }

  private void addObjective(StringJoiner lines) {
    Rational best =
        objective(false) == null
            ? null
            : requireNonNull(ending.solution()).value(requireNonNull(job.objective()));
    Rational bound = ending.bound();
    if (best != null) {
      lines.add("objective: " + withDecimal(objective(false), best));
      objectives(false)
          .forEach((name, value) -> lines.add("  " + Job.printable(name) + ": " + value));
    }
    if (bound != null) {
      // A bound that is not yet the optimum comes from floating point, and its digits mean little.
      boolean exact =
          bound.equals(best) || bound.isInteger() || ending.status() == Status.NOT_ATTAINED;
      lines.add(
          "bound:     "
              + (exact
                  ? withDecimal(NumberPrinter.exact(bound, false), bound)
                  : NumberPrinter.rounded(bound)));
    }
    // A tolerance may have taken the first of several objectives from its proved optimum.
    if (best != null && bound != null && job.objectives().size() < 2) {
      double size = Math.max(Math.abs(best.doubleValue()), Math.abs(bound.doubleValue()));
      lines.add(
          "gap:       "
              + (best.equals(bound)
                  ? "0"
                  : String.format(
                      Locale.ROOT,
                      "%.3g",
                      100 * Math.abs(best.subtract(bound).doubleValue()) / size))
              + "%");
    }
  }

  private static String withDecimal(@Nullable String text, Rational value) {
    return text != null && text.contains("/")
        ? text + " (" + NumberPrinter.rounded(value) + ")"
        : String.valueOf(text);
  }
}
