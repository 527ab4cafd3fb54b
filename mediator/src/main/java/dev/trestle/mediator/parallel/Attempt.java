package dev.trestle.mediator.parallel;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What came of giving a subproblem a slice of time: its tally, or else the parts that take its
 * place.
 */
public record Attempt(Tally tally, List<Prefix> parts) implements Serializable {

  /** If the slice ends first, what was counted is dropped, since the parts will count it again. */
  public static Attempt on(Explorer explorer, Prefix part, @Nullable Duration slice, int count) {
    return explorer
        .engine()
        .limits()
        .inSlice(slice, () -> new Attempt(explorer.explore(part), List.of()))
        .orElseGet(() -> new Attempt(Tally.NOTHING, explorer.split(part, count)));
  }

  /**
   * Splits a whole problem into about so many parts, after a warm-up. That ends an easy search
   * before anyone else is troubled, and leaves a hard one with a bound and with weights to split
   * by.
   */
  public static List<Prefix> open(Explorer explorer, Board board, Duration warmUp, int count) {
    // What a listing or a count did in a warm-up would be of no use later.
    if (board.aim() == Aim.ALL || board.aim() == Aim.COUNT || warmUp.isZero()) {
      return explorer.split(Prefix.ROOT, count);
    }
    List<Prefix> halves = explorer.split(Prefix.ROOT, 2);
    if (halves.size() < 2) {
      return halves;
    }
    Attempt attempt = on(explorer, Prefix.ROOT, warmUp, count);
    board.add(attempt.tally);
    return board.isSettled() ? List.of() : attempt.parts;
  }
}
