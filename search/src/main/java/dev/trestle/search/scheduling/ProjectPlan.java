package dev.trestle.search.scheduling;

/**
 * A schedule of a {@link Project} that keeps to its precedences and resources.
 *
 * @param starts by activity, in ticks
 * @param modes by choice
 * @param violation by how much it misses deadlines and budgets
 * @param cost the objective of the problem
 */
@SuppressWarnings("ArrayRecordComponent") // Nobody changes the arrays.
record ProjectPlan(long[] starts, int[] modes, double violation, double cost) {
  boolean beats(ProjectPlan other) {
    return violation < other.violation || (violation == other.violation && cost < other.cost);
  }
}
