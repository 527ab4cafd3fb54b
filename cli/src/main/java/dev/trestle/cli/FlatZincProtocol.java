package dev.trestle.cli;

import dev.trestle.Conflict;
import dev.trestle.Solution;
import dev.trestle.Status;
import dev.trestle.formats.job.Job;
import dev.trestle.formats.job.JobOutcome;
import dev.trestle.mediator.access.ModelAccess;
import dev.trestle.number.Rational;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The lines in which a FlatZinc solver reports to MiniZinc. */
final class FlatZincProtocol {
  private FlatZincProtocol() {}

  static String solution(Job job, Solution solution) {
    StringJoiner lines = new StringJoiner(System.lineSeparator());
    job.assignments(solution).forEach(lines::add);
    return lines.add("----------").toString();
  }

  /**
   * What is left to say when the search has ended.
   *
   * @param reading the time that reading took, if statistics are wanted
   */
  static List<String> ending(
      Job job,
      JobOutcome ending,
      boolean withSolution,
      @Nullable Conflict conflict,
      @Nullable Duration reading) {
    List<String> lines = new ArrayList<>();
    Solution solution = ending.solution();
    if (withSolution && solution != null && ending.status() != Status.UNBOUNDED) {
      lines.add(solution(job, solution));
    }
    if (ending.status() == Status.UNBOUNDED) {
      lines.add("=====UNBOUNDED=====");
    } else if (solution == null) {
      lines.add(ending.exhausted() ? "=====UNSATISFIABLE=====" : "=====UNKNOWN=====");
    } else if (ending.exhausted()) {
      lines.add("==========");
    }
    if (conflict != null) {
      conflict.labels().forEach(label -> lines.add("% in conflict: " + label));
      if (!conflict.isMinimal()) {
        lines.add("% " + SolveReport.NOT_MINIMAL);
      }
    }
    if (reading != null) {
      Map<String, Object> statistics = new LinkedHashMap<>();
      statistics.put("nodes", ending.work().nodes());
      statistics.put("failures", ending.work().failures());
      statistics.putAll(ModelAccess.get().counters(ending.work()));
      statistics.put("solutions", job.solutions());
      ending
          .work()
          .objective()
          .filter(unused -> job.objective() != null)
          .ifPresent(value -> statistics.put("objective", plain(value)));
      Optional.ofNullable(ending.bound())
          .ifPresent(value -> statistics.put("objectiveBound", plain(value)));
      statistics.put("initTime", seconds(reading));
      statistics.put("solveTime", seconds(job.elapsed().minus(reading)));
      statistics.forEach((name, value) -> lines.add("%%%mzn-stat: " + name + "=" + value));
      lines.add("%%%mzn-stat-end");
    }
    return lines;
  }

  private static Object plain(Rational value) {
    return value.isInteger() ? value : Double.toString(value.doubleValue());
  }

  private static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toMillis(), 3).toPlainString();
  }
}
