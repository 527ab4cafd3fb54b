package dev.trestle.mediator.parallel;

import java.io.Serializable;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What came of giving a subproblem a slice of time: its summary, or else the parts that take its
 * place.
 */
public record Attempt(Summary summary, List<Prefix> parts) implements Serializable {

  /** If the slice ends first, what was counted is dropped, since the parts will count it again. */
  public static Attempt on(Explorer explorer, Prefix part, @Nullable Duration slice, int count) {
    return explorer
        .engine()
        .limits()
        .inSlice(slice, () -> new Attempt(explorer.explore(part), List.of()))
        .orElseGet(() -> new Attempt(Summary.NOTHING, explorer.split(part, count)));
  }

  /**
   * Splits a whole problem into about so many parts, after a warm-up. That ends an easy search
   * before anyone else is troubled, and leaves a hard one with a bound and with weights to split
   * by.
   */
  public static List<Prefix> open(
      Explorer explorer, SharedIncumbent incumbent, Duration warmUp, int count) {
    List<Prefix> parts = warmUpAndSplit(explorer, incumbent, warmUp, count);
    return incumbent.aim() == Aim.BEST ? scattered(parts) : parts;
  }

  /**
   * Every other part is the next in the search's own order, and those between sample the whole tree
   * ever more finely. A good bound then comes early, even if the strategy starts in the wrong
   * place.
   */
  private static List<Prefix> scattered(List<Prefix> parts) {
    Set<Integer> order = new LinkedHashSet<>();
    for (int i = 0; i < parts.size(); i++) {
      order.add(i);
      order.add(
          (int) ((Integer.toUnsignedLong(Integer.reverse(i)) * parts.size()) >>> Integer.SIZE));
    }
    return order.stream().map(parts::get).toList();
  }

  private static List<Prefix> warmUpAndSplit(
      Explorer explorer, SharedIncumbent incumbent, Duration warmUp, int count) {
    // What a listing or a count did in a warm-up would be of no use later.
    if (incumbent.aim() == Aim.ALL || incumbent.aim() == Aim.COUNT || warmUp.isZero()) {
      return explorer.split(Prefix.ROOT, count);
    }
    List<Prefix> halves = explorer.split(Prefix.ROOT, 2);
    if (halves.size() < 2) {
      return halves;
    }
    Attempt attempt = on(explorer, Prefix.ROOT, warmUp, count);
    incumbent.add(attempt.summary);
    return incumbent.isSettled() ? List.of() : attempt.parts;
  }
}
