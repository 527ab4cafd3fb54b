package dev.trestle.formats.job;

import dev.trestle.Duals;
import dev.trestle.RealExpr;
import dev.trestle.Solution;
import dev.trestle.Status;
import dev.trestle.formats.nl.SolFile;
import dev.trestle.formats.text.WholeFile;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** How a job ended, in the files that modelling tools read back. */
public record ToolReply(Job job, JobOutcome ending, @Nullable Duals duals) {
  // AMPL's codes. Tools go by the hundreds, and take those below 200 for an optimum.
  private static final int SOLVED = 0;
  private static final int INFEASIBLE = 200;
  private static final int UNBOUNDED = 300;
  private static final int STOPPED_WITH_SOLUTION = 400;
  private static final int STOPPED_WITHOUT_SOLUTION = 470;

  private int code() {
    return switch (ending.status()) {
      case OPTIMAL -> SOLVED;
      case FEASIBLE -> job.objective() == null ? SOLVED : STOPPED_WITH_SOLUTION;
      case NOT_ATTAINED -> STOPPED_WITH_SOLUTION;
      case INFEASIBLE -> INFEASIBLE;
      case UNBOUNDED -> UNBOUNDED;
      case UNKNOWN -> STOPPED_WITHOUT_SOLUTION;
    };
  }

  /** One line for people. */
  public String summary() {
    String status =
        switch (code()) {
          case SOLVED -> job.objective() == null ? "solution found" : "optimal solution";
          case INFEASIBLE -> "infeasible problem";
          case UNBOUNDED -> "unbounded problem";
          case STOPPED_WITH_SOLUTION -> "stopped with a solution that is not proved optimal";
          default -> "stopped without a solution";
        };
    Solution solution = ending.solution();
    RealExpr objective = job.objective();
    Rational bound = ending.bound();
    return status
        + (solution == null || objective == null || ending.status() == Status.UNBOUNDED
            ? ""
            : "; objective " + solution.value(objective).doubleValue())
        + (bound == null || code() < STOPPED_WITH_SOLUTION ? "" : "; bound " + bound.doubleValue());
  }

  /** Writes the {@code .sol} file for an {@code .nl} file. */
  public void writeForAmpl(Path path, Path model, List<String> message) throws IOException {
    Solution solution = ending.solution();
    List<Rational> values = new ArrayList<>();
    if (solution != null) {
      job.variables().values().forEach(variable -> values.add(solution.value(variable)));
    }
    // Duals come in the order of posting, which starts with the file's constraints.
    List<Rational> rates = duals == null ? List.of() : List.copyOf(duals.values().values());
    new SolFile(message, code(), values, rates).write(path, model);
  }

  /** Writes the rows and then the columns, as CBC does with {@code printingOptions all}. */
  public void writeForPulp(Path path) throws IOException {
    Solution solution = ending.solution();
    RealExpr objective = job.objective();
    // PuLP says Optimal after any "Stopped" whose fifth word is "objective", so here it never is.
    String status =
        switch (code()) {
          case SOLVED -> "Optimal";
          case INFEASIBLE -> "Infeasible";
          case UNBOUNDED -> "Unbounded";
          case STOPPED_WITH_SOLUTION -> "Stopped with a feasible solution";
          default -> "Stopped without any feasible solution";
        };
    double value =
        solution == null || objective == null ? 0 : solution.value(objective).doubleValue();
    WholeFile.write(
        path,
        out -> {
          out.write(status + " - objective value " + value + "\n");
          if (solution != null) {
            table(out, job.rows(), solution, (known, row) -> known.value(row.getKey()));
            table(
                out,
                job.variables(),
                solution,
                (known, each) -> known.reducedCost(each.getValue()));
          }
        });
  }

  /** Each line must have a rate. Where none is known it is NaN, since 0 would be a claim. */
  private void table(
      Writer out,
      Map<String, RealExpr> entries,
      Solution solution,
      BiFunction<Duals, Map.Entry<String, RealExpr>, Rational> rate)
      throws IOException {
    int index = 0;
    for (Map.Entry<String, RealExpr> entry : entries.entrySet()) {
      double value = solution.value(entry.getValue()).doubleValue();
      double dual = duals == null ? Double.NaN : rate.apply(duals, entry).doubleValue();
      out.write(index++ + " " + Job.printable(entry.getKey()) + " " + value + " " + dual + "\n");
    }
  }
}
