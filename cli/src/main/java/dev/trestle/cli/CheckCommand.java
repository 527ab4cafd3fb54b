package dev.trestle.cli;

import dev.trestle.Status;
import dev.trestle.formats.job.Check;
import dev.trestle.formats.job.Job;
import dev.trestle.formats.linear.DualBound;
import dev.trestle.formats.solution.Miss;
import dev.trestle.lang.answer.NumberPrinter;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** {@code trestle check}: tests a solution file against a model, and says what it misses. */
final class CheckCommand {
  /** A solution from floating point misses most equations by a little. */
  private static final int MAX_LISTED = 50;

  private CheckCommand() {}

  static Exit execute(String[] arguments, Console console) {
    Usage usage =
        new Usage(
            "trestle check",
            "trestle check [OPTION]... MODEL SOLUTION",
            "Tests any solver's solution in exact arithmetic, and names what it misses.",
            "With the certificate that solve --duals writes, it proves an LP optimal or infeasible.",
            "");
    usage.files("MODEL", "A file of MPS, CPLEX LP or FlatZinc.");
    usage.files(
        "SOLUTION", "A name and a value on each line, as Gurobi, SCIP, HiGHS and CBC write them.");
    usage.valued(
        "EPS",
        "MPS and LP: pass if nothing misses by more than this; the default is 0. FlatZinc: as for solve.",
        "--float-tolerance");
    usage.valued(
        "SECONDS",
        "Give up the search for unknown values, or for those that FlatZinc does not list, after this long.",
        "--time-limit");
    usage.flag(
        "MPS and LP: the dual values are for the maximum, whatever the file says.", "--maximize");
    usage.flag("MPS and LP: they are for the minimum.", "--minimize");
    usage.flag("Print one JSON object, with every miss.", "--json");
    usage.help();
    usage.exitStatuses(
        "Exit status: 0 it is a solution, 1 it is not or the model has none, 2 bad input,",
        "3 undecided.");
    return usage.run(arguments, console, () -> run(usage, console));
  }

  private static Exit run(Usage usage, Console console) {
    List<String> files = usage.files();
    if (files.size() != 2) {
      throw usage.misuse(
          "check takes two files, a model and a solution, but was given " + files.size());
    }
    Rational tolerance = usage.value("--float-tolerance", Values::nonNegative).orElse(null);
    Duration limit = usage.value("--time-limit", Values::seconds).orElse(null);
    try {
      Check check =
          Check.of(Path.of(files.get(0)), Path.of(files.get(1)), tolerance, limit, usage.sense());
      check.warnings().forEach(console::error);
      console.print(usage.has("--json") ? json(check) : text(check));
      return check.status() == Status.FEASIBLE || check.status() == Status.OPTIMAL
          ? Exit.FOUND
          : check.status() == Status.INFEASIBLE ? Exit.NONE : Exit.LIMIT;
    } catch (IOException | InvalidPathException problem) {
      console.error(SolveCommand.unreadable(problem, String.join(" or ", files)));
    } catch (ArithmeticException tooLarge) {
      console.error(files.get(0) + ": " + tooLarge.getMessage());
    }
    return Exit.ERROR;
  }

  private static String status(Check check) {
    return check.status().name().toLowerCase(Locale.ROOT);
  }

  private static String text(Check check) {
    List<Miss> misses = check.misses();
    boolean isTolerated = check.status() == Status.FEASIBLE && !misses.isEmpty();
    StringJoiner lines = new StringJoiner(System.lineSeparator());
    lines.add("status:    " + status(check) + (isTolerated ? " within the tolerance" : ""));
    Rational objective = check.objective();
    if (objective != null) {
      lines.add("objective: " + NumberPrinter.exact(objective, false));
    }
    DualBound proof = check.proof();
    if (proof != null) {
      lines.add(Job.printable(describe(proof)));
    }
    if (check.unlisted() > 0) {
      lines.add("unlisted:  " + check.unlisted() + " of the variables, taken to be 0");
    }
    if (!misses.isEmpty()) {
      lines
          .add("")
          .add(misses.size() == 1 ? "1 miss:" : misses.size() + " misses, the greatest first:");
    }
    for (Miss miss : misses.subList(0, Math.min(misses.size(), MAX_LISTED))) {
      lines.add(
          "  "
              + Job.printable(miss.label())
              + " by "
              + amount(miss.amount())
              + ": "
              + NumberPrinter.exact(miss.found(), false)
              + " "
              + miss.relation()
              + " "
              + NumberPrinter.exact(miss.wanted(), false));
    }
    if (misses.size() > MAX_LISTED) {
      lines.add("  and " + (misses.size() - MAX_LISTED) + " more, which --json lists");
    }
    if (!check.conflict().isEmpty()) {
      lines.add("").add("These cannot hold together:");
      check.conflict().forEach(label -> lines.add("  " + Job.printable(label)));
    }
    return lines.toString();
  }

  private static String describe(DualBound proof) {
    Rational bound = proof.bound();
    if (!proof.isRay()) {
      return "bound:     "
          + (bound == null
              ? "none follows from the dual values: " + proof.flaw()
              : NumberPrinter.exact(bound, false) + ", proved by the dual values");
    }
    return "proof:     "
        + (proof.refutes()
            ? "the Farkas ray shows that the model has no solution"
            : "none follows from the Farkas ray: "
                + Objects.requireNonNullElse(proof.flaw(), "the rows add up to no contradiction"));
  }

  /** The members that only a file with a certificate gets. */
  private static String json(@Nullable DualBound proof) {
    if (proof == null) {
      return "";
    }
    Rational bound = proof.isRay() ? null : proof.bound();
    return ", \"certificate\": "
        + Json.quote(proof.isRay() ? "ray" : "duals")
        + ", \"bound\": "
        + (bound == null ? "null" : Json.quote(bound.toString()));
  }

  /** A few digits, and never zero however small it is. */
  private static String amount(Rational amount) {
    BigDecimal digits =
        new BigDecimal(amount.numerator())
            .divide(new BigDecimal(amount.denominator()), new MathContext(6));
    return (Rational.of(digits).equals(amount) ? "" : "~") + digits.toString().replace('E', 'e');
  }

  private static String json(Check check) {
    StringJoiner misses = new StringJoiner(", ", "[", "]");
    for (Miss miss : check.misses()) {
      Map<String, String> fields = new LinkedHashMap<>();
      fields.put("name", miss.label());
      fields.put("by", miss.amount().toString());
      fields.put("found", miss.found().toString());
      fields.put("wanted", miss.wanted().toString());
      misses.add(Json.object(fields));
    }
    Rational objective = check.objective();
    return "{\"status\": "
        + Json.quote(status(check))
        + ", \"objective\": "
        + (objective == null ? "null" : Json.quote(objective.toString()))
        + json(check.proof())
        + ", \"misses\": "
        + misses
        + ", \"conflict\": "
        + Json.array(check.conflict())
        + ", \"unlisted\": "
        + check.unlisted()
        + "}";
  }
}
