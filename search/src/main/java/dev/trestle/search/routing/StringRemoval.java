package dev.trestle.search.routing;

import dev.trestle.kernel.IntList;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * The ruin of SISR: it removes strings of consecutive customers from routes that pass near a random
 * seed (Christiaens and Vanden Berghe, 2020).
 *
 * <p>Removal and insertion alone can hardly move the end of a long route or turn a part of one
 * around. So some ruins start with a 2-opt or 2-opt* move at the seed, which they then repair.
 */
final class StringRemoval {
  /** How often a ruin starts with an exchange of arcs. */
  private static final double EXCHANGE_RATE = 0.1;

  /** That exchange joins the seed to one of so many nearest neighbours. */
  private static final int EXCHANGE_NEIGHBOURS = 10;

  /** The chance that the kept middle of a split string stops growing, at each customer. */
  private static final double SPLIT_END_RATE = 0.1;

  private final RoutingProblem problem;
  private final Plan plan;
  private final RoutingOptions options;
  private final SplittableRandom random;
  private final BitSet ruinedRoutes = new BitSet();
  private final BitSet isRemoved = new BitSet();
  private final IntList removed = new IntList();

  StringRemoval(
      RoutingProblem problem, Plan plan, RoutingOptions options, SplittableRandom random) {
    this.problem = problem;
    this.plan = plan;
    this.options = options;
    this.random = random;
  }

  /** Returns the customers to insert: those that it removed, and nearby ones that were left out. */
  int[] ruin() {
    int visited = 0;
    int routes = 0;
    for (int length : plan.lengths) {
      visited += length;
      routes += length > 0 ? 1 : 0;
    }
    double longest =
        Math.min(options.longestString(), Math.max(1.0, visited) / Math.max(1, routes));
    int strings = (int) (1 + random.nextDouble() * (4 * options.meanRemoved() / (1 + longest) - 1));
    int seed = problem.customers[random.nextInt(problem.customers.length)];
    int[] neighbours = problem.proximity.neighbours[seed];
    if (random.nextDouble() < EXCHANGE_RATE) {
      join(seed, neighbours[random.nextInt(Math.min(EXCHANGE_NEIGHBOURS, neighbours.length))]);
    }
    removed.clear();
    isRemoved.clear();
    ruinedRoutes.clear();
    // With few routes, one may lose several strings.
    int repeats = strings - routes;
    int absentees = 1 + random.nextInt((int) options.meanRemoved());
    for (int k = 0; k < neighbours.length && strings > 0; k++) {
      int stop = neighbours[k];
      int route = plan.routeOf[stop];
      if (route == Plan.ABSENT) {
        if (!isRemoved.get(stop) && absentees-- > 0) {
          removed.add(stop);
        }
      } else if (!ruinedRoutes.get(route) || repeats-- > 0) {
        removeString(
            stop, (int) (1 + random.nextDouble() * Math.min(plan.lengths[route], longest)));
        ruinedRoutes.set(route);
        strings--;
      }
      plan.steps++;
    }
    plan.updateChangedRoutes();
    return removed.toArray();
  }

  /** Makes two customers adjacent, by 2-opt within a route or by 2-opt* between two. */
  private void join(int one, int other) {
    if (one == other || plan.routeOf[one] == Plan.ABSENT || plan.routeOf[other] == Plan.ABSENT) {
      return;
    }
    if (plan.routeOf[one] != plan.routeOf[other]) {
      plan.swapTails(one, plan.previous[other]);
      return;
    }
    int stop = one;
    while (stop != other && !problem.isDepot[stop]) {
      stop = plan.next[stop];
    }
    if (stop == other) {
      plan.reverse(one, other);
    } else {
      plan.reverse(plan.previous[other], plan.previous[one]);
    }
  }

  /** Removes so many customers from a random stretch that includes a given one. */
  private void removeString(int member, int length) {
    int available = plan.lengths[plan.routeOf[member]];
    int kept = 0;
    if (length > 1 && length < available && random.nextDouble() < options.splitRate()) {
      do {
        kept++;
      } while (length + kept < available && random.nextDouble() > SPLIT_END_RATE);
    }
    int span = length + kept;
    int behind = customersBeside(member, plan.previous, span - 1);
    int ahead = customersBeside(member, plan.next, span - 1);
    int stop = member;
    for (int k = random.nextInt(span - 1 - ahead, behind + 1); k > 0; k--) {
      stop = plan.previous[stop];
    }
    int firstKept = kept == 0 ? 0 : 1 + random.nextInt(length - 1);
    for (int k = 0; k < span; k++) {
      int following = plan.next[stop];
      if (k < firstKept || k >= firstKept + kept) {
        plan.remove(stop);
        removed.add(stop);
        isRemoved.set(stop);
      }
      stop = following;
    }
  }

  private int customersBeside(int stop, int[] links, int most) {
    int count = 0;
    for (int other = links[stop]; count < most && !problem.isDepot[other]; other = links[other]) {
      count++;
    }
    return count;
  }
}
