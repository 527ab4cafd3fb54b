package dev.trestle.search.scheduling;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Cumulative;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.Serialized;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.problem.Argument;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ClauseList;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.scheduling.Project.Activity;
import dev.trestle.search.scheduling.Project.Clash;
import dev.trestle.search.scheduling.Project.Condition;
import dev.trestle.search.scheduling.Project.ModeSum;
import dev.trestle.search.scheduling.Project.Use;
import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a {@link Project} in a problem: resources in {@code serialized}, {@code cumulative}
 * and two-way disjunctions, and precedences in rows. It passes over the constraints that it does
 * not understand, so a plan need not be a solution.
 */
final class ProjectReader {
  private static final Argument ONE = new Argument(-1, 1);

  /** The operands of a resource constraint for one task. */
  private record Task(
      int resource, Argument start, Argument duration, Argument demand, Argument presence) {}

  private final Problem problem;
  private final Rows rows;
  private final Choices choices;
  private final TimeRows times;
  private final Project project;

  /** By variable, its activity; zero if it has none. */
  private final int[] activityOf;

  /** The variables that are starts of tasks. */
  private final BitSet starts = new BitSet();

  /** The precedences, by their two activities and their choice. */
  private final Map<List<Integer>, Precedence> arcs = new HashMap<>();

  private ProjectReader(Problem problem, Choices choices, boolean hasRealStarts) {
    this.problem = problem;
    this.choices = choices;
    rows = problem.rows();
    times = new TimeRows(problem, choices, hasRealStarts);
    project = new Project(choices, times);
    activityOf = new int[problem.variables().size()];
  }

  /** Returns null if there are no resources, or if the precedences have a cycle. */
  static @Nullable Project read(Problem problem) {
    List<Task> tasks = new ArrayList<>();
    List<Long> capacities = new ArrayList<>();
    for (Global global : problem.globals()) {
      if (global.definition() instanceof Serialized || global.definition() instanceof Cumulative) {
        listTasks(problem, global, tasks, capacities);
      }
    }
    boolean hasRealStarts = tasks.isEmpty() && TimeRows.separatesReals(problem);
    BitSet amounts = new BitSet();
    TimeRows plain = new TimeRows(problem, new Choices(problem, amounts), hasRealStarts);
    List<Disjunction> disjunctions = Disjunction.allOf(problem, plain);
    if (tasks.isEmpty() && disjunctions.isEmpty()) {
      return null;
    }
    disjunctions.forEach(
        pair -> pair.excusingVariables(problem.rows(), plain).forEach(amounts::set));
    for (Task task : tasks) {
      IntStream.of(task.duration.variable(), task.demand.variable(), task.presence.variable())
          .filter(j -> j >= 0)
          .forEach(amounts::set);
    }
    ProjectReader reader = new ProjectReader(problem, new Choices(problem, amounts), hasRealStarts);
    reader.project.capacities.addAll(capacities);
    return reader.read(tasks, disjunctions) ? reader.project : null;
  }

  private static void listTasks(
      Problem problem, Global global, List<Task> tasks, List<Long> capacities) {
    Argument[][] lists = Argument.rowsOf(global);
    boolean hasDemands = global.definition() instanceof Cumulative;
    boolean isOptional = lists.length == (hasDemands ? 5 : 3);
    for (int i = 0; i < lists[0].length; i++) {
      tasks.add(
          new Task(
              capacities.size(),
              lists[0][i],
              lists[1][i],
              hasDemands ? lists[2][i] : ONE,
              isOptional ? lists[hasDemands ? 3 : 2][i] : ONE));
    }
    Argument capacity = hasDemands ? lists[lists.length - 1][0] : ONE;
    double most = capacity.isConstant() ? 0 : problem.variables().high(capacity.variable());
    capacities.add((long) Math.min(TimeRows.FAR, most + (double) capacity.offset()));
  }

  private boolean read(List<Task> tasks, List<Disjunction> disjunctions) {
    for (Disjunction disjunction : disjunctions) {
      starts.set(disjunction.forth().from());
      starts.set(disjunction.forth().to());
    }
    tasks.stream().mapToInt(task -> task.start.variable()).filter(j -> j >= 0).forEach(starts::set);
    if (starts.cardinality() < 2
        || starts.stream().anyMatch(j -> choices.of(j) != Choices.NONE)
        || (times.ticks > 1 && starts.stream().anyMatch(problem.variables()::isInteger))) {
      return false;
    }
    mergeAlternatives();
    if (!tasks.stream().allMatch(this::addUse)) {
      return false;
    }
    starts.stream().forEach(j -> project.activity(activity(j)).operands.add(j));
    Cliques.add(project, disjunctions.stream().flatMap(this::pairOf).toList());
    for (int i = 0; i < rows.size(); i++) {
      readRow(i);
    }
    for (int c = 0; c < problem.clauses().size(); c++) {
      readClause(c);
    }
    readObjective();
    for (Activity activity : project.activities) {
      if ((activity.isTask() || !activity.operands.isEmpty())
          && activity.earliest == -TimeRows.FAR) {
        activity.earliest = Math.min(0, activity.latest);
      }
    }
    return choices.arePossible() && project.topologicalOrder().length == project.size();
  }

  private int activity(int variable) {
    if (variable != TimeRows.ORIGIN && activityOf[variable] == 0) {
      activityOf[variable] = project.size();
      project.activities.add(new Activity(variable, times.low(variable), times.high(variable)));
    }
    return variable == TimeRows.ORIGIN ? 0 : activityOf[variable];
  }

  private Precedence onActivities(Precedence arc) {
    return new Precedence(activity(arc.from()), activity(arc.to()), arc.lag());
  }

  /** An order that is impossible gets a lag that takes the later activity past its latest start. */
  private Stream<Cliques.Pair> pairOf(Disjunction disjunction) {
    Precedence forth = disjunction.forth();
    Precedence back = disjunction.back();
    long lag =
        back != null
            ? back.lag().inMode(0)
            : Math.max(1, times.high(forth.from()) - times.low(forth.to()) + 1);
    Condition condition = disjunction.condition(rows, times, choices);
    int first = activity(forth.from());
    int second = activity(forth.to());
    return condition == null || first == second || lag > TimeRows.MAX_TIME
        ? Stream.empty()
        : Stream.of(
            new Cliques.Pair(first, new Clash(second, forth.lag().inMode(0), lag, condition)));
  }

  private boolean isDecided(int literal) {
    return literal == Booleans.TRUE || choices.of(Booleans.variableOf(literal)) != Choices.NONE;
  }

  /** An option that starts with its task if it is chosen is the same activity as that task. */
  private void mergeAlternatives() {
    for (int i = 0; i < rows.size(); i++) {
      boolean mayTie =
          rows.guard(i) != Booleans.TRUE
              && rows.relation(i) == Relation.EQ
              && rows.length(i) == 2
              && rows.limit(i) == 0
              && isDecided(rows.guard(i));
      Precedence tie = mayTie ? times.precedence(i, 1) : null;
      if (tie == null || tie.from() == TimeRows.ORIGIN || tie.to() == TimeRows.ORIGIN) {
        continue;
      }
      int option = starts.get(tie.from()) ? tie.from() : tie.to();
      int task = tie.from() + tie.to() - option;
      if (starts.get(option) && !starts.get(task) && activityOf[option] == 0) {
        activityOf[option] = activity(task);
      }
    }
  }

  /** Returns false if the sizes of the task do not follow from choices. */
  private boolean addUse(Task task) {
    Amount duration = choices.amount(task.duration);
    Amount demand = choices.amount(task.demand);
    Amount presence = choices.amount(task.presence);
    if (duration == null
        || demand == null
        || presence == null
        || !(demand.isConstant() || presence.isConstant() || demand.choice() == presence.choice())
        || !isSmall(duration)
        || !isSmall(demand)) {
      return false;
    }
    int choice = Math.max(demand.choice(), presence.choice());
    long[] needs = new long[choices.width(choice)];
    for (int mode = 0; mode < needs.length; mode++) {
      boolean isInstant =
          (duration.isConstant() || duration.choice() == choice) && duration.inMode(mode) == 0;
      needs[mode] = presence.inMode(mode) == 0 || isInstant ? 0 : demand.inMode(mode);
      if (needs[mode] < 0 || needs[mode] > project.capacities.get(task.resource)) {
        choices.ruleOut(choice, mode);
      }
    }
    if (task.start.isConstant()) {
      project.activities.add(new Activity(-1, 0, 0));
    }
    int index = task.start.isConstant() ? project.size() - 1 : activity(task.start.variable());
    if (Arrays.stream(needs).anyMatch(need -> need > 0)) {
      Use use = new Use(task.resource, task.start.offset(), duration, new Amount(choice, needs));
      project.activity(index).uses.add(use);
    }
    return Math.abs(task.start.offset()) <= TimeRows.MAX_TIME;
  }

  private static boolean isSmall(Amount amount) {
    return Arrays.stream(amount.values()).allMatch(value -> Math.abs(value) <= TimeRows.MAX_TIME);
  }

  private void readRow(int i) {
    if (!isDecided(rows.guard(i))) {
      return;
    }
    Precedence arc = times.precedence(i, 1);
    if (arc == null) {
      readBudget(i);
      return;
    }
    Precedence reverse = rows.relation(i) == Relation.EQ ? times.precedence(i, -1) : null;
    if (reverse == null) {
      addPrecedence(onActivities(arc));
    } else if (arc.from() == TimeRows.ORIGIN || arc.to() == TimeRows.ORIGIN) {
      addPrecedence(onActivities(arc));
      addPrecedence(onActivities(reverse));
    } else {
      // An end that is defined by a start follows it as closely as it can, which is exactly.
      addPrecedence(onActivities(project.activity(activity(arc.to())).isTask() ? reverse : arc));
    }
  }

  private void addPrecedence(Precedence arc) {
    if (arc.from() == arc.to()) {
      return;
    }
    if (arc.to() == 0) {
      project.activity(arc.from()).dues.add(arc.lag());
      return;
    }
    // Precedences that each hold in one mode are joined into one whose lag depends on the mode.
    Precedence known = arcs.putIfAbsent(List.of(arc.from(), arc.to(), arc.lag().choice()), arc);
    if (known == null) {
      project.activity(arc.from()).outgoing.add(arc);
      project.activity(arc.to()).incoming.add(arc);
    } else {
      long[] lags = known.lag().values();
      Arrays.setAll(lags, mode -> Math.max(lags[mode], arc.lag().inMode(mode)));
    }
  }

  private void readBudget(int i) {
    if (rows.guard(i) != Booleans.TRUE
        || rows.relation(i) == Relation.NE
        || IntStream.range(rows.start(i), rows.end(i))
            .anyMatch(k -> choices.of(rows.column(k)) == Choices.NONE)) {
      return;
    }
    for (int sign : rows.relation(i) == Relation.EQ ? new int[] {1, -1} : new int[] {1}) {
      ModeSum sum = new ModeSum();
      for (int k = rows.start(i); k < rows.end(i); k++) {
        addTerm(sum, rows.column(k), sign * rows.coefficient(k));
      }
      addBudget(sum, sign * rows.limit(i));
    }
  }

  private void readClause(int c) {
    ClauseList clauses = problem.clauses();
    if (!IntStream.range(clauses.start(c), clauses.end(c))
        .allMatch(k -> isDecided(clauses.literal(k)))) {
      return;
    }
    ModeSum sum = new ModeSum();
    int limit = -1;
    for (int k = clauses.start(c); k < clauses.end(c); k++) {
      boolean isPositive = Booleans.isPositive(clauses.literal(k));
      addTerm(sum, Booleans.variableOf(clauses.literal(k)), isPositive ? -1 : 1);
      limit += isPositive ? 0 : 1;
    }
    addBudget(sum, limit);
  }

  private void addTerm(ModeSum sum, int variable, double factor) {
    sum.choices().add(choices.of(variable));
    sum.tables().add(Arrays.stream(choices.table(variable)).map(v -> factor * v).toArray());
  }

  /** A limit on one choice alone just rules out some of its modes. */
  private void addBudget(ModeSum sum, double limit) {
    int choice = sum.choices().get(0);
    if (Arrays.stream(sum.choices().toArray()).anyMatch(other -> other != choice)) {
      sum.choices().add(Choices.CONSTANT);
      sum.tables().add(new double[] {-limit});
      project.budgets.add(sum);
      return;
    }
    for (int mode : choices.modes(choice)) {
      if (sum.tables().stream().mapToDouble(table -> table[mode]).sum() > limit + 1e-6) {
        choices.ruleOut(choice, mode);
      }
    }
  }

  private void readObjective() {
    LinearForm<Unknown> objective = problem.objective();
    if (objective == null) {
      return;
    }
    project.isRegular = problem.nonlinearCost() == null;
    project.modeCost.choices().add(Choices.CONSTANT);
    project.modeCost.tables().add(new double[] {objective.constant().doubleValue()});
    for (Unknown unknown : objective.variables()) {
      int j = unknown.index();
      if (choices.of(j) != Choices.NONE) {
        addTerm(project.modeCost, j, problem.cost(j));
      } else if (activityOf[j] > 0 && problem.cost(j) > 0) {
        project.activity(activityOf[j]).weight += problem.cost(j) / (double) times.ticks;
      } else {
        project.isRegular = false;
      }
    }
  }
}
