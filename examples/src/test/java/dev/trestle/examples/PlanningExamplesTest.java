package dev.trestle.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.Status;
import dev.trestle.examples.FlexibleJobShop.Mode;
import dev.trestle.examples.Routing.Stop;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The larger Java examples, against enumerations that use no solver. */
class PlanningExamplesTest {
  /** The least driving from a stop, at a time, through those that are not yet visited. */
  private static long drive(int at, long time, int visited) {
    List<Stop> stops = Routing.STOPS;
    boolean isLast = Integer.bitCount(visited) == stops.size();
    long least = Integer.MAX_VALUE;
    for (int next = 0; next < stops.size(); next++) {
      long leg = stops.get(at).minutesTo(stops.get(next));
      long visit = Math.max(time + leg, stops.get(next).opens());
      if ((isLast ? next == 0 : (visited >> next & 1) == 0) && visit <= stops.get(next).closes()) {
        least = Math.min(least, leg + (isLast ? 0 : drive(next, visit + 10, visited | 1 << next)));
      }
    }
    return least;
  }

  @Test
  void theTourIsTheShortestWithinTheWindows() {
    Routing.Tour tour = Routing.plan(Routing.STOPS);
    assertEquals(drive(0, 0, 1), tour.minutes());
    assertEquals(Routing.STOPS.size(), Set.copyOf(tour.order()).size());
  }

  /**
   * The least of 100 times the cost in cents plus the end, for the steps from one on, or the cap.
   */
  private static long schedule(int step, int ready, long[][] load, long cap) {
    if (step == 2 * FlexibleJobShop.JOBS.size()) {
      return IntStream.range(0, load[0].length)
              .filter(hour -> load[3][hour] > 0)
              .max()
              .orElseThrow()
          + 1;
    }
    long least = cap;
    for (Mode mode : FlexibleJobShop.JOBS.get(step / 2).get(step % 2)) {
      for (int start = step % 2 == 0 ? 0 : ready; start + mode.hours() <= load[0].length; start++) {
        long cents = 0;
        for (int hour = start; hour < start + mode.hours(); hour++) {
          cents += mode.kilowatts() * Math.round(100 * FlexibleJobShop.PRICES[hour]);
        }
        long cost = 100 * cents;
        if (occupy(load, mode, start, 1) && cost < least) {
          least =
              Math.min(least, cost + schedule(step + 1, start + mode.hours(), load, least - cost));
        }
        occupy(load, mode, start, -1);
      }
    }
    return least;
  }

  private static boolean occupy(long[][] load, Mode mode, int start, int sign) {
    boolean fits = true;
    for (int hour = start; hour < start + mode.hours(); hour++) {
      load[mode.machine()][hour] += sign;
      load[3][hour] += sign * mode.kilowatts();
      fits &= load[mode.machine()][hour] <= 1 && load[3][hour] <= FlexibleJobShop.GRID_KILOWATTS;
    }
    return fits;
  }

  @Test
  void theShopIsCheapestAndThenQuickest() {
    long best = schedule(0, 0, new long[4][FlexibleJobShop.PRICES.length], Integer.MAX_VALUE);
    assertEquals(
        new FlexibleJobShop.Plan(Status.OPTIMAL, Rational.of(best / 100, 100), best % 100),
        FlexibleJobShop.plan(FlexibleJobShop.JOBS));
  }

  @Test
  void thePortfolioKeepsItsRulesAndItsDualIsTheSlopeOfItsRisk() {
    Portfolio.Plan plan = Portfolio.plan(7.5, 3);
    assertTrue(plan.shares().size() <= 3);
    assertEquals(
        Rational.ONE, plan.shares().values().stream().reduce(Rational.ZERO, Rational::add));
    assertEquals(
        plan.riskPerReturn().multiply(Rational.of(0.0001)),
        Portfolio.plan(7.5001, 3).risk().subtract(plan.risk()));
    // Alone, only technology and shipping earn enough, and shipping deviates less from its 7.5.
    assertEquals(Map.of("shipping", Rational.ONE), Portfolio.plan(7.5, 1).shares());
    assertEquals(Rational.of(10), Portfolio.plan(7.5, 1).risk());
  }
}
