package dev.trestle.search.scheduling;

import dev.trestle.kernel.IntList;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * A multi-mode resource-constrained project, as {@link ProjectReader} finds it in a problem. Shops
 * are a special case. An activity is a time: the start of a task, or an end, a tardiness or the
 * makespan, which use no resource. Activity 0 is time zero.
 */
final class Project {
  /** A stretch of time, from an offset after its start, in which an activity needs a resource. */
  record Use(int resource, long offset, Amount duration, Amount demand) {}

  /** An activity starts at least {@code lead} before another, or at least {@code lag} after it. */
  record Clash(int other, long lead, long lag, Condition condition) {}

  /** In which modes of two choices a clash applies. The table has a row for each of the first. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Condition(int first, int second, int width, boolean[] cells) {
    static final Condition ALWAYS =
        new Condition(Choices.CONSTANT, Choices.CONSTANT, 1, new boolean[] {true});

    boolean holds(int[] modes) {
      return cells[modes[first] * width + modes[second]];
    }
  }

  /** A linear function of the modes: for each term, its choice and its value by mode. */
  record ModeSum(IntList choices, List<double[]> tables) {
    ModeSum() {
      this(new IntList(), new ArrayList<>());
    }

    double at(int[] modes) {
      double sum = 0;
      for (int k = 0; k < choices.size(); k++) {
        sum += tables.get(k)[modes[choices.get(k)]];
      }
      return sum;
    }
  }

  /** One time, with all that constrains it. */
  static final class Activity {
    /** Negative if the time is a constant. */
    final int variable;

    /** The variables that stand for it in resources: its own, or those of its alternatives. */
    final IntList operands = new IntList();

    final List<Precedence> incoming = new ArrayList<>();
    final List<Precedence> outgoing = new ArrayList<>();
    final List<Use> uses = new ArrayList<>();
    final List<Clash> clashes = new ArrayList<>();

    /** For each, the start plus the amount is at most zero. */
    final List<Amount> dues = new ArrayList<>();

    long earliest;
    long latest;

    /** The cost of starting one tick later. */
    double weight;

    Activity(int variable, long earliest, long latest) {
      this.variable = variable;
      this.earliest = earliest;
      this.latest = latest;
    }

    boolean isTask() {
      return !uses.isEmpty() || !clashes.isEmpty();
    }

    /** How long after its start it begins to use its first resource. */
    long offset() {
      return uses.isEmpty() ? 0 : uses.get(0).offset();
    }

    long latestStart(int[] modes) {
      long start = latest;
      for (int k = 0; k < dues.size(); k++) {
        start = Math.min(start, -dues.get(k).at(modes));
      }
      return start;
    }
  }

  /** A sum of doubles that is above zero by less than this keeps to its budget. */
  private static final double ROUNDING = 1e-9;

  final Choices choices;
  final TimeRows times;
  final List<Activity> activities = new ArrayList<>();
  final List<Long> capacities = new ArrayList<>();

  /** Each must be at most zero. They are non-renewable resources, and other rules on modes. */
  final List<ModeSum> budgets = new ArrayList<>();

  /** What the objective has besides the weights of the activities, with its constant. */
  final ModeSum modeCost = new ModeSum();

  /** Whether the costs here are the whole objective, and starting earlier never costs more. */
  boolean isRegular;

  Project(Choices choices, TimeRows times) {
    this.choices = choices;
    this.times = times;
    activities.add(new Activity(-1, 0, 0));
  }

  int size() {
    return activities.size();
  }

  Activity activity(int index) {
    return activities.get(index);
  }

  /** The activities that need a resource or clash with others. */
  int[] tasks() {
    return IntStream.range(0, size()).filter(a -> activity(a).isTask()).toArray();
  }

  /** The activities, each after its predecessors. Those on or after a cycle are missing. */
  int[] topologicalOrder() {
    return topologicalOrder(new double[size()]);
  }

  /** The same, with the least key first wherever the precedences leave a choice. */
  int[] topologicalOrder(double[] keys) {
    int[] waiting = activities.stream().mapToInt(activity -> activity.incoming.size()).toArray();
    Queue<Integer> eligible = new PriorityQueue<>(Comparator.comparingDouble(a -> keys[a]));
    IntStream.range(0, size()).filter(a -> waiting[a] == 0).forEach(eligible::add);
    IntList order = new IntList();
    while (!eligible.isEmpty()) {
      order.add(eligible.remove());
      for (Precedence arc : activity(order.last()).outgoing) {
        if (--waiting[arc.to()] == 0) {
          eligible.add(arc.to());
        }
      }
    }
    return order.toArray();
  }

  /** Whether no two tasks fit on any resource together. */
  boolean hasOnlyMachines() {
    for (Activity activity : activities) {
      for (Use use : activity.uses) {
        long capacity = capacities.get(use.resource());
        if (Arrays.stream(use.demand().values()).anyMatch(d -> d > 0 && 2 * d <= capacity)) {
          return false;
        }
      }
    }
    return true;
  }

  /** By how much modes miss the budgets. No order can mend that, so it outweighs lateness. */
  double overspending(int[] modes) {
    double total = 0;
    for (ModeSum budget : budgets) {
      double excess = budget.at(modes);
      total += excess > ROUNDING ? excess * size() * size() : 0;
    }
    return total;
  }

  /** Gives some starts their violation and their cost. It keeps the arrays. */
  ProjectPlan plan(long[] starts, int[] modes) {
    double violation = overspending(modes);
    double cost = modeCost.at(modes);
    for (int a = 0; a < starts.length; a++) {
      Activity activity = activity(a);
      violation += (double) Math.max(0, starts[a] - activity.latestStart(modes));
      cost += activity.weight * (double) starts[a];
    }
    return new ProjectPlan(starts, modes, violation, cost);
  }

  /** The starts and modes of a solution of the problem. */
  ProjectPlan planOf(double[] values) {
    long[] starts =
        activities.stream()
            .mapToLong(a -> a.variable < 0 ? a.earliest : times.timeIn(values, a.variable))
            .toArray();
    return plan(starts, choices.modesIn(values));
  }

  /** Demands the modes of a plan, and its starts. The solver finds the other times. */
  void fix(ProjectPlan plan, Restriction restriction) {
    for (int choice = 0; choice < choices.size(); choice++) {
      choices.fix(choice, plan.modes()[choice], restriction);
    }
    for (int a = 0; a < size(); a++) {
      Activity activity = activity(a);
      long start = plan.starts()[a];
      if (activity.isTask() && activity.variable >= 0) {
        times.fix(activity.variable, start, restriction);
      }
      // An alternative that is not chosen may start anywhere in its domain.
      for (int j : activity.operands.toArray()) {
        times.fix(j, Math.max(times.low(j), Math.min(times.high(j), start)), restriction);
      }
    }
  }
}
