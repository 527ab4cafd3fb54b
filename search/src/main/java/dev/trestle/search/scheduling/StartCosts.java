package dev.trestle.search.scheduling;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.scheduling.Project.Activity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The objective of a problem as a {@link ConvexCost} for each activity of its project. A deviation,
 * such as an earliness, a tardiness or an absolute value, is a variable with a price that only the
 * start of one task holds up. It becomes a part of that task's cost.
 */
final class StartCosts {
  /** A lower bound on a deviation, in terms of a start in ticks. */
  private record Line(double slope, double intercept) {
    double at(double tick) {
      return slope * tick + intercept;
    }
  }

  private record Deviation(double price, List<Line> bounds) {}

  /** The activities that are deviations, and so need no place of their own in a schedule. */
  final BitSet absorbed = new BitSet();

  private final Problem problem;
  private final Project project;
  private final Map<Integer, Integer> activityOf = new HashMap<>();
  private final List<List<Deviation>> deviations = new ArrayList<>();
  private final List<ConvexCost> costs = new ArrayList<>();
  private double penalty;

  private StartCosts(Problem problem, Project project) {
    this.problem = problem;
    this.project = project;
    for (int a = 0; a < project.size(); a++) {
      activityOf.put(project.activity(a).variable, a);
      deviations.add(new ArrayList<>());
    }
  }

  /** Returns null if the objective has other parts than these and the costs of modes. */
  static @Nullable StartCosts read(Problem problem, Project project) {
    LinearForm<Unknown> objective = problem.objective();
    if (objective == null || problem.nonlinearCost() != null) {
      return null;
    }
    StartCosts found = new StartCosts(problem, project);
    for (Unknown unknown : objective.variables()) {
      int j = unknown.index();
      boolean isKnown =
          project.choices.of(j) != Choices.NONE
              || found.isStart(j)
              || found.absorb(j)
              || (found.activityOf.containsKey(j) && problem.cost(j) > 0);
      if (!isKnown) {
        return null;
      }
    }
    found.tabulate();
    return found;
  }

  /** What an activity costs, with a steep rise after its latest start. */
  ConvexCost of(int activity) {
    return costs.get(activity);
  }

  /** The cost of a tick past a deadline. It is more than that of a tick of everything else. */
  double penalty() {
    return penalty;
  }

  private boolean isStart(int variable) {
    Integer activity = activityOf.get(variable);
    return activity != null && project.activity(activity).isTask();
  }

  /** Returns false if the variable is no deviation. */
  private boolean absorb(int deviation) {
    Rows rows = problem.rows();
    double low = problem.variables().low(deviation);
    List<Line> bounds = new ArrayList<>(List.of(new Line(0, Math.max(low, -TimeRows.MAX_TIME))));
    int start = -1;
    for (int i : problem.graph().constraintsOf(deviation)) {
      if (i >= rows.size() || rows.guard(i) != Booleans.TRUE || rows.relation(i) == Relation.NE) {
        return false;
      }
      int own = entryOf(i, deviation);
      int other = startEntry(i, own);
      if (other < 0 || (start >= 0 && start != rows.column(other))) {
        return false;
      }
      start = rows.column(other);
      double unit = rows.coefficient(own);
      if (unit < 0 || rows.relation(i) == Relation.EQ) {
        double slope = -rows.coefficient(other) / unit / (double) project.times.ticks;
        bounds.add(new Line(slope, rows.limit(i) / unit));
      }
    }
    if (start < 0 || problem.cost(deviation) <= 0) {
      return false;
    }
    deviations
        .get(activityOf.getOrDefault(start, 0))
        .add(new Deviation(problem.cost(deviation), bounds));
    if (activityOf.containsKey(deviation)) {
      absorbed.set(activityOf.get(deviation));
    }
    return true;
  }

  private int entryOf(int row, int variable) {
    int k = problem.rows().start(row);
    while (problem.rows().column(k) != variable) {
      k++;
    }
    return k;
  }

  /**
   * The entry of the one start in the row of a deviation, or -1. An equation may also have the
   * opposite deviation, which is zero whenever this one is not.
   */
  private int startEntry(int row, int own) {
    Rows rows = problem.rows();
    int found = -1;
    for (int k = rows.start(row); k < rows.end(row); k++) {
      int j = rows.column(k);
      boolean isOpposite =
          rows.relation(row) == Relation.EQ
              && rows.coefficient(k) * rows.coefficient(own) < 0
              && problem.variables().low(j) == 0
              && problem.variables().low(rows.column(own)) == 0
              && problem.graph().constraintsOf(j).length == 1;
      if (found < 0 && isStart(j)) {
        found = k;
      } else if (k != own && !isOpposite) {
        return -1;
      }
    }
    return found;
  }

  private double price(int a) {
    int variable = project.activity(a).variable;
    return variable < 0 || absorbed.get(a)
        ? 0
        : problem.cost(variable) / (double) project.times.ticks;
  }

  private void tabulate() {
    penalty = 1;
    for (int a = 0; a < project.size(); a++) {
      penalty += Math.abs(price(a));
      for (Deviation deviation : deviations.get(a)) {
        penalty +=
            deviation.bounds.stream()
                .mapToDouble(line -> deviation.price * Math.abs(line.slope))
                .sum();
      }
    }
    for (double[] table : project.modeCost.tables()) {
      DoubleSummaryStatistics range = Arrays.stream(table).summaryStatistics();
      penalty = Math.max(penalty, range.getMax() - range.getMin());
    }
    for (int a = 0; a < project.size(); a++) {
      costs.add(tabulate(a));
    }
  }

  private ConvexCost tabulate(int a) {
    Activity activity = project.activity(a);
    long latest = Math.min(activity.latest, (long) TimeRows.MAX_TIME);
    LongStream.Builder bends = LongStream.builder().add(0).add(latest);
    for (Deviation deviation : deviations.get(a)) {
      for (Line first : deviation.bounds) {
        for (Line second : deviation.bounds) {
          double crossing = (second.intercept - first.intercept) / (first.slope - second.slope);
          if (first.slope < second.slope && Math.abs(crossing) < TimeRows.MAX_TIME) {
            bends.add((long) Math.floor(crossing)).add((long) Math.ceil(crossing));
          }
        }
      }
    }
    return new ConvexCost(
        tick -> {
          double cost = price(a) * (double) tick + penalty * (double) Math.max(0, tick - latest);
          for (Deviation deviation : deviations.get(a)) {
            cost +=
                deviation.price
                    * deviation.bounds.stream()
                        .mapToDouble(line -> line.at((double) tick))
                        .max()
                        .orElseThrow();
          }
          return cost;
        },
        Math.max(activity.earliest, (long) -TimeRows.MAX_TIME),
        bends.build());
  }
}
