package dev.trestle.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.Status;
import dev.trestle.examples.FlexibleJobShop.Mode;
import dev.trestle.examples.Routing.Stop;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.HashMap;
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

  /** The least driving of the vans from one on, where that van is at a stop with some load. */
  private static long deliver(int van, int at, long time, long load, int served) {
    List<Fleet.Stop> stops = Fleet.STOPS;
    int vans = Fleet.CAPACITIES.length;
    if (van == vans) {
      return Integer.bitCount(served) == stops.size() - vans ? 0 : Integer.MAX_VALUE;
    }
    long home = stops.get(at).minutesTo(Fleet.DEPOT);
    long least =
        time + home > Fleet.DEPOT.closes()
            ? Integer.MAX_VALUE
            : home + deliver(van + 1, 0, 0, 0, served);
    for (int next = vans; next < stops.size(); next++) {
      Fleet.Stop stop = stops.get(next);
      long leg = stops.get(at).minutesTo(stop);
      long visit = Math.max(time + leg, stop.opens());
      if ((served >> next & 1) == 0
          && visit <= stop.closes()
          && load + stop.crates() <= Fleet.CAPACITIES[van]) {
        least =
            Math.min(
                least, leg + deliver(van, next, visit, load + stop.crates(), served | 1 << next));
      }
    }
    return least;
  }

  @Test
  void theFleetDrivesTheLeastAndServesEveryone() {
    Fleet.Plan plan = Fleet.plan(Fleet.STOPS, Fleet.CAPACITIES);
    assertEquals(deliver(0, 0, 0, 0, 0), plan.minutes());
    assertEquals(
        List.of(2, 3, 4, 5, 6, 7, 8),
        plan.routes().stream().flatMap(List::stream).sorted().toList());
  }

  /** The most wishes that the days from one on can grant, by trying each trio of nurses. */
  private static int grant(
      int day, int afterNight, List<Integer> worked, Map<List<Object>, Integer> known) {
    if (day == Roster.DAYS) {
      return worked.stream().allMatch(count -> count == 4 || count == 5) ? 0 : -99;
    }
    List<Object> state = List.of(afterNight, worked);
    if (known.containsKey(state)) {
      return known.get(state);
    }
    int most = -99;
    for (int code = 0; code < 125; code++) {
      int[] trio = {code % 5, code / 5 % 5, code / 25};
      if (trio[0] != trio[1] && trio[1] != trio[2] && trio[2] != trio[0] && trio[0] != afterNight) {
        List<Integer> after = new ArrayList<>(worked);
        int wishes = 0;
        for (int shift = 0; shift < 3; shift++) {
          after.set(trio[shift], after.get(trio[shift]) + 1);
          wishes +=
              Roster.WISHES.get(trio[shift]).charAt(day) == Roster.SHIFTS.charAt(shift) ? 1 : 0;
        }
        most = Math.max(most, wishes + grant(day + 1, trio[2], after, known));
      }
    }
    known.put(state, most);
    return most;
  }

  @Test
  void theRosterGrantsTheMostWishes() {
    Roster.Plan plan = Roster.plan();
    assertEquals(grant(0, -1, List.of(0, 0, 0, 0, 0), new HashMap<>()), plan.granted());
    assertTrue(plan.weeks().stream().noneMatch(week -> week.contains("NE")), plan.toString());
  }
}
