package dev.trestle.mediator.access;

import dev.trestle.IntVar;
import dev.trestle.fd.learning.Restarts;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about its search, beyond the phases.
 *
 * @param learnsUnderneath whether a prescribed search may learn
 * @param start values to try first
 * @param restarts the conflicts that each run of a prescribed search may have, counted from 1
 */
public record Annotations(
    boolean learnsUnderneath, Map<IntVar, Long> start, @Nullable LongUnaryOperator restarts) {
  public static final Annotations NONE = new Annotations(false, Map.of(), null);

  /** The sequence 1, 1, 2, 1, 1, 2, 4 and so on, counted from 1. */
  public static long luby(long position) {
    return Restarts.luby(position);
  }
}
