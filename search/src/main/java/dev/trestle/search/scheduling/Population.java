package dev.trestle.search.scheduling;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The plans that a memetic search recombines. Members must keep a distance from each other, which
 * shrinks to nothing in the course of an epoch (Constantino and Segura, 2022). The time limit is
 * unknown, so each epoch is followed by one with twice the members, which starts afresh and is
 * joined by the best plan half way.
 */
final class Population {
  private static final int MAX_SIZE = 512;

  private final Project project;
  private final int[] tasks;
  private final SplittableRandom random;
  private final int generations;
  private final double spacing;
  private final List<ProjectPlan> members = new ArrayList<>();
  private int size;
  private int children;
  private double firstDistance;
  private @Nullable ProjectPlan best;

  Population(Project project, SplittableRandom random, Tuning.Breeding breeding) {
    this.project = project;
    this.random = random;
    size = breeding.members();
    generations = breeding.generations();
    spacing = breeding.spacing();
    tasks = project.tasks();
  }

  @Nullable ProjectPlan best() {
    return best;
  }

  /** The cost of the best plan if that keeps to all deadlines and budgets, or else infinity. */
  double cost() {
    return best == null || best.violation() > 0 ? Double.POSITIVE_INFINITY : best.cost();
  }

  /** Whether the next plan should be made from nothing, rather than from members. */
  boolean needsFounder() {
    return members.size() < size;
  }

  /** The work that adding a plan takes. */
  long workOfAdding() {
    return (long) members.size() * tasks.length / 100;
  }

  /** The better of two random members, which is not a given plan. */
  @SuppressWarnings("ReferenceEquality") // Members are told apart as objects.
  ProjectPlan pick(@Nullable ProjectPlan except) {
    ProjectPlan first = members.get(random.nextInt(members.size()));
    ProjectPlan second = members.get(random.nextInt(members.size()));
    ProjectPlan better = second.beats(first) ? second : first;
    return better == except ? members.get((members.indexOf(better) + 1) % size) : better;
  }

  /** Keeps a plan if it is the best so far, without making it a member. */
  void note(ProjectPlan plan) {
    best = best == null || plan.beats(best) ? plan : best;
  }

  void add(ProjectPlan plan) {
    note(plan);
    if (needsFounder()) {
      firstDistance += members.isEmpty() ? 0 : distance(plan, members.get(0)) / (size - 1);
      members.add(plan);
      return;
    }
    compete(plan);
    children++;
    if (children == generations * size / 2 && best != null) {
      compete(best);
    } else if (children >= generations * size) {
      members.clear();
      size = Math.min(MAX_SIZE, 2 * size);
      children = 0;
      firstDistance = 0;
    }
  }

  /** A plan that beats all members near it replaces one. With none near, it replaces the worst. */
  private void compete(ProjectPlan plan) {
    double least = spacing * firstDistance * (1 - (double) children / (generations * size));
    int worst = 0;
    int worstNear = -1;
    for (int k = 0; k < members.size(); k++) {
      ProjectPlan member = members.get(k);
      worst = members.get(worst).beats(member) ? k : worst;
      if (distance(plan, member) <= least) {
        if (member.beats(plan)) {
          return;
        }
        worstNear = worstNear < 0 || members.get(worstNear).beats(member) ? k : worstNear;
      }
    }
    int replaced = worstNear >= 0 ? worstNear : worst;
    if (!members.get(replaced).beats(plan)) {
      members.set(replaced, plan);
    }
  }

  /** How far the tasks are moved in all. Another mode counts as one tick. */
  private double distance(ProjectPlan first, ProjectPlan second) {
    long moved = 0;
    for (int task : tasks) {
      moved += Math.abs(first.starts()[task] - second.starts()[task]);
    }
    for (int choice = 1; choice < project.choices.size(); choice++) {
      moved += first.modes()[choice] == second.modes()[choice] ? 0 : 1;
    }
    return (double) moved;
  }
}
