package dev.trestle.cli;

import dev.trestle.Duals;
import dev.trestle.RealExpr;
import dev.trestle.formats.job.Job;
import dev.trestle.lang.answer.NumberPrinter;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The slacks, dual values, reduced costs and ranges of an optimum, as tables and as JSON. */
final class SensitivityReport {
  /** A longer name does not widen its whole column. */
  private static final int MAX_WIDTH = 40;

  /** A column of a table. */
  private enum Field {
    SLACK("slack", "slack", "-"),
    DUAL("dual value", "dual", "-"),
    REDUCED_COST("reduced cost", "reducedCost", "-"),
    DECREASE("may fall by", "decrease", "inf"),
    INCREASE("may rise by", "increase", "inf");

    final String heading;
    final String key;
    final String forNothing;

    Field(String heading, String key, String forNothing) {
      this.heading = heading;
      this.key = key;
      this.forNothing = forNothing;
    }
  }

  /** A line of a table. An integer has no range, and so no such fields. */
  private record Line(String name, Map<Field, Optional<Rational>> fields) {}

  private final boolean hasRanges;
  private final List<Line> constraints = new ArrayList<>();
  private final List<Line> variables = new ArrayList<>();

  private SensitivityReport(boolean hasRanges) {
    this.hasRanges = hasRanges;
  }

  static SensitivityReport withoutRanges(Job job, Duals duals) {
    SensitivityReport report = new SensitivityReport(false);
    report.fill(job, duals);
    return report;
  }

  /** Each range may take an exact solve, so this gives nothing if the job is due meanwhile. */
  static Optional<SensitivityReport> withRanges(Job job, Duals duals) {
    SensitivityReport report = new SensitivityReport(true);
    return report.fill(job, duals) ? Optional.of(report) : Optional.empty();
  }

  private boolean fill(Job job, Duals duals) {
    for (String label : duals.values().keySet()) {
      Line line = new Line(label, new LinkedHashMap<>());
      line.fields.put(Field.SLACK, duals.slack(label));
      line.fields.put(Field.DUAL, Optional.of(duals.value(label)));
      constraints.add(line);
      if (!addRange(job, line, () -> duals.rightSideRange(label))) {
        return false;
      }
    }
    for (Map.Entry<String, RealExpr> entry : job.variables().entrySet()) {
      RealExpr variable = entry.getValue();
      Line line = new Line(entry.getKey(), new LinkedHashMap<>());
      line.fields.put(Field.REDUCED_COST, Optional.of(duals.reducedCost(variable)));
      variables.add(line);
      if (!ModelAccess.get().isInteger(variable)
          && !addRange(job, line, () -> duals.costRange(variable))) {
        return false;
      }
    }
    return true;
  }

  private boolean addRange(Job job, Line line, Supplier<Duals.Allowance> range) {
    if (hasRanges && !job.isDue()) {
      Duals.Allowance allowance = range.get();
      line.fields.put(Field.DECREASE, allowance.decrease());
      line.fields.put(Field.INCREASE, allowance.increase());
      return true;
    }
    return !hasRanges;
  }

  /** Two tables, each after an empty line. */
  List<String> text() {
    List<String> lines = new ArrayList<>();
    lines.addAll(table("constraint", constraints, List.of(Field.SLACK, Field.DUAL), "right side "));
    lines.addAll(table("variable", variables, List.of(Field.REDUCED_COST), "cost "));
    return lines;
  }

  private List<String> table(String kind, List<Line> lines, List<Field> first, String ranged) {
    List<Field> fields = new ArrayList<>(first);
    fields.addAll(hasRanges ? List.of(Field.DECREASE, Field.INCREASE) : List.of());
    List<String> heading = new ArrayList<>(List.of(kind));
    fields.forEach(field -> heading.add((field == Field.DECREASE ? ranged : "") + field.heading));
    List<List<String>> rows = new ArrayList<>(List.of(heading));
    for (Line line : lines) {
      List<String> cells = new ArrayList<>(List.of(Job.printable(line.name)));
      fields.forEach(field -> cells.add(cell(field, line)));
      rows.add(cells);
    }
    int[] widths = new int[heading.size()];
    for (List<String> row : rows) {
      for (int k = 0; k < widths.length; k++) {
        widths[k] = Math.max(widths[k], Math.min(MAX_WIDTH, row.get(k).length()));
      }
    }
    List<String> text = new ArrayList<>(List.of(""));
    rows.forEach(row -> text.add(aligned(row, widths)));
    return text;
  }

  private static String aligned(List<String> cells, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int k = 0; k < widths.length; k++) {
      String padding = " ".repeat(Math.max(0, widths[k] - cells.get(k).length()));
      line.append(k == 0 ? cells.get(k) + padding : "  " + padding + cells.get(k));
    }
    return line.toString();
  }

  private static String cell(Field field, Line line) {
    return !line.fields.containsKey(field)
        ? "-"
        : line.fields.get(field).map(SensitivityReport::brief).orElse(field.forNothing);
  }

  /** A table is read by eye, so a fraction that is longer than its decimal gives way to that. */
  private static String brief(Rational value) {
    String exact = NumberPrinter.exact(value, false);
    String rounded = NumberPrinter.rounded(value);
    return exact.contains("/") && exact.length() > rounded.length() ? rounded : exact;
  }

  String json() {
    return "{\"constraints\": " + json(constraints) + ", \"variables\": " + json(variables) + "}";
  }

  private static String json(List<Line> lines) {
    return lines.stream()
        .map(line -> Json.quote(line.name) + ": " + json(line))
        .collect(Collectors.joining(", ", "{", "}"));
  }

  private static String json(Line line) {
    return line.fields.entrySet().stream()
        .map(
            field ->
                Json.quote(field.getKey().key)
                    + ": "
                    + field.getValue().map(value -> Json.quote(value.toString())).orElse("null"))
        .collect(Collectors.joining(", ", "{", "}"));
  }
}
