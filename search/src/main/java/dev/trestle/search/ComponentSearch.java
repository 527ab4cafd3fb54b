package dev.trestle.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.DisjointSets;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.schedule.AdaptiveShare;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Restriction;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves the independent components of a problem apart. No constraint joins two of them and the
 * objective is a sum, so their optima together are the optimum, and one without a solution leaves
 * the whole with none. One search of them all would multiply their trees.
 */
final class ComponentSearch implements Worker {
  /** Each subproblem costs a pass over the problem, so small components are solved in groups. */
  private static final int MAX_GROUPS = 32;

  /** If one component has more than this part of the variables, the others change little. */
  private static final double MAX_PART = 0.8;

  private static final class Group {
    final BitSet variables = new BitSet();

    /** The best values of its variables so far, among those of the whole problem. */
    @Nullable List<Witness.Value> values;

    Rational cost = Rational.ZERO;
    long budget;
    boolean isProved;
  }

  private final SubproblemSolver solver;
  private final SharedIncumbent incumbent;
  private final Problem problem;
  private final List<Group> groups;

  /** It is large for as long as groups get proved. */
  private final AdaptiveShare share = new AdaptiveShare(0.3, 10, 2e6);

  private boolean isActive = true;

  private ComponentSearch(SubproblemSolver solver, SharedIncumbent incumbent, List<Group> groups) {
    this.solver = solver;
    this.incumbent = incumbent;
    this.groups = groups;
    problem = solver.problem();
  }

  /** Gives no worker unless the problem falls apart, and all its solutions are exact. */
  static List<Worker> forProblem(SubproblemSolver solver, SharedIncumbent incumbent) {
    Problem problem = solver.problem();
    int size = problem.variables().size();
    if (problem.nonlinearCost() != null
        || problem.formulas().stream().anyMatch(formula -> ((Node) formula).mentionsReals())) {
      return List.of();
    }
    DisjointSets components = problem.graph().components();
    List<Group> groups = new ArrayList<>();
    int[] groupOf = new int[size];
    for (int j = 0, count = 0; j < size; j++) {
      // A component is named by its first variable.
      groupOf[j] = components.find(j) == j ? count++ % MAX_GROUPS : groupOf[components.find(j)];
      if (groupOf[j] == groups.size()) {
        groups.add(new Group());
      }
      groups.get(groupOf[j]).variables.set(j);
    }
    return size == 0 || groups.stream().anyMatch(g -> g.variables.cardinality() > MAX_PART * size)
        ? List.of()
        : List.of(new ComponentSearch(solver, incumbent, groups));
  }

  @Override
  public String name() {
    return "components";
  }

  @Override
  public double share() {
    return isActive ? share.value() : 0;
  }

  /** Searches the group that has had the least so far, with twice its last budget. */
  @Override
  public boolean step(long budget) {
    Group group =
        groups.stream()
            .filter(each -> !each.isProved)
            .min(Comparator.comparingLong(each -> each.budget))
            .orElseThrow();
    group.budget = Math.max(budget, 2 * group.budget);
    Candidate best = solver.best();
    if (best != null) {
      groups.forEach(each -> takeIfCheaper(each, best.exact()));
    }
    Restriction others = new Restriction(problem);
    for (int j = 0; j < problem.variables().size(); j++) {
      if (!group.variables.get(j)) {
        others.ignore(j);
      }
    }
    Subproblem part =
        solver.subproblem(others, group.values == null ? null : Score.exactly(group.cost));
    group.isProved = solver.search(part, group.budget);
    share.record(part.work(), group.isProved);
    // A search that gives up within its budget would do so again.
    isActive = group.isProved || part.work() >= group.budget;
    FoundSolution found = part.found();
    if (found != null) {
      takeIfCheaper(group, found.values());
      // An optimum that is only approached is left to the search of the whole problem.
      isActive &= requireNonNull(found.score()).attained();
    }
    return conclude(group);
  }

  private void takeIfCheaper(Group group, List<Witness.Value> values) {
    Rational cost = cost(values, group.variables);
    if (group.values == null || cost.compareTo(group.cost) < 0) {
      group.values = values;
      group.cost = cost;
    }
  }

  /** The objective with all the other variables at zero, as an ignored one is. */
  private Rational cost(List<Witness.Value> values, BitSet counted) {
    LinearForm<Unknown> objective = problem.objective();
    return objective == null
        ? Rational.ZERO
        : objective.valueAt(
            x -> counted.get(x.index()) ? values.get(x.index()).low() : Rational.ZERO);
  }

  /** Posts the groups' solutions as one, and ends the search if each is proved. */
  private boolean conclude(Group last) {
    if (last.isProved && last.values == null) {
      assert incumbent.score() == null || !incumbent.score().attained();
      finish();
    }
    if (groups.stream().anyMatch(group -> group.values == null)) {
      return false;
    }
    List<Witness.Value> values = new ArrayList<>(requireNonNull(last.values));
    BitSet all = new BitSet();
    for (Group group : groups) {
      group.variables.stream().forEach(j -> values.set(j, requireNonNull(group.values).get(j)));
      all.or(group.variables);
    }
    Score score = Score.exactly(cost(values, all));
    boolean improved = solver.post(new FoundSolution(values, true, score));
    if (groups.stream().allMatch(group -> group.isProved)) {
      // If the solution was withheld, nothing is proved.
      if (isActive && !score.beats(incumbent.score())) {
        finish();
      }
      isActive = false;
    }
    return improved;
  }

  private void finish() {
    isActive = false;
    incumbent.close(Summary.NOTHING);
  }
}
