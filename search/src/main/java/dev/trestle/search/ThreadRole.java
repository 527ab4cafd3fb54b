package dev.trestle.search;

import dev.trestle.search.lcg.LearningSearch.Emphasis;
import dev.trestle.search.problem.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one thread of a portfolio runs. Threads with the same role differ by their seeds. */
enum ThreadRole {
  ALONE("every policy and every heuristic", Emphasis.NONE),
  PROOF("every policy, and the heuristics now and then", Emphasis.NONE),
  MIXED("the heuristics while they succeed, and else the search", Emphasis.NEIGHBOURHOOD),
  TREE("branch and cut", Emphasis.LP),
  RESTARTS("restarts, without the LP", Emphasis.RESTARTS),
  CORES("cores, without the LP", Emphasis.CORES),
  NEIGHBOURHOODS("LNS, routing and scheduling", null),
  WIDE_NEIGHBOURHOODS("LNS with large neighbourhoods", null),
  LOCAL("local search, routing and scheduling", null);

  /** Below this size a loaded search takes little memory, and a proof is likely. */
  static final long LARGE = 20_000;

  /**
   * On a large problem, one thread in so many loads the search. So do the first two and the 4th.
   */
  private static final int THREADS_PER_SEARCH = 8;

  /** A loaded search needs about so much heap for each number, with its share of the model. */
  private static final long BYTES_PER_ENTRY = 600;

  private static final List<ThreadRole> LINEAR_SEARCHES = List.of(TREE, RESTARTS, TREE, CORES);
  private static final List<ThreadRole> OTHER_SEARCHES = List.of(RESTARTS, CORES, TREE);

  /** By the number of the thread, modulo their count. */
  private static final List<ThreadRole> HEURISTICS =
      List.of(NEIGHBOURHOODS, LOCAL, WIDE_NEIGHBOURHOODS, NEIGHBOURHOODS);

  /** What the log says of it. */
  final String description;

  /** Null if it never loads the search of the whole problem. */
  final @Nullable Emphasis emphasis;

  ThreadRole(String description, @Nullable Emphasis emphasis) {
    this.description = description;
    this.emphasis = emphasis;
  }

  /**
   * The role of a thread. It does not depend on how many follow, since memory may keep those from
   * starting.
   *
   * @param member the number of the thread, from 1
   * @param problem null if the heuristics cannot be used
   */
  static ThreadRole of(int member, int members, @Nullable Problem problem) {
    if (member <= 2) {
      return members == 1 ? ALONE : member == 1 ? PROOF : MIXED;
    }
    List<ThreadRole> searches =
        problem != null && problem.isMostlyLinear() ? LINEAR_SEARCHES : OTHER_SEARCHES;
    if (problem == null || problem.size() < LARGE) {
      return member % 2 == 0 ? MIXED : searches.get((member - 3) / 2 % searches.size());
    }
    if (member == 4 || member % THREADS_PER_SEARCH == 0) {
      return searches.get(member / THREADS_PER_SEARCH % searches.size());
    }
    // LNS improves on a solution, which is of no use without an objective.
    return problem.objective() == null ? LOCAL : HEURISTICS.get(member % HEURISTICS.size());
  }

  /** Whether the heap has no room for a thread's search beside those of the earlier threads. */
  static boolean lacksMemory(int member, Problem problem) {
    return member > 1
        && member * BYTES_PER_ENTRY * problem.size() > Runtime.getRuntime().maxMemory();
  }

  boolean hasHeuristics() {
    return this != TREE && this != RESTARTS && this != CORES;
  }

  boolean runsLocalSearch() {
    return this != NEIGHBOURHOODS && this != WIDE_NEIGHBOURHOODS;
  }

  /** Whether it runs the heuristics that know routes and schedules. */
  boolean runsSpecialists() {
    return this != WIDE_NEIGHBOURHOODS;
  }

  boolean runsLns() {
    return this != LOCAL;
  }

  /** What the budget of each neighbourhood is multiplied by. */
  int lnsScale() {
    return this == WIDE_NEIGHBOURHOODS ? 10 : 1;
  }

  /** The same for the log, where there are no heuristics. */
  String describeWithoutHeuristics() {
    return this == MIXED
        ? "every policy, and mostly neighbourhoods"
        : hasHeuristics() ? "every policy" : description;
  }
}
