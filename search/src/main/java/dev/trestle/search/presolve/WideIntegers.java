package dev.trestle.search.presolve;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.LinearForm;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.program.Range;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns the integers that have no small bounds, and that only rows mention, into reals that must be
 * whole. They stay columns of the LP, and need no domain of their own.
 */
final class WideIntegers {
  /** An integer that may be larger than this is wide. */
  static final long MAX_NARROW = 1L << 44;

  private WideIntegers() {}

  /** Adds each such integer to some definitions. Those that are kept stay as they are. */
  static void convert(
      Separation separation,
      RealBounds bounds,
      Collection<IntVariable> kept,
      Map<Unknown, LinearForm<Unknown>> definitions) {
    Mediator integers = separation.integers;
    List<Unknown> unknowns = integers.unknowns().stream().filter(u -> !RealRow.isReal(u)).toList();
    Set<IntVariable> seen = new HashSet<>(kept);
    Set<IntVariable> staying = new HashSet<>(kept);
    // Two unknowns that share a variable are tied by it.
    unknowns.stream().map(integers::integer).filter(x -> !seen.add(x)).forEach(staying::add);
    for (Unknown unknown : unknowns) {
      IntVariable x = integers.integer(unknown);
      Range range = RealBounds.range(x);
      if (range.enclosure().magnitude() < (double) MAX_NARROW
          || x.isFixed()
          || staying.contains(x)
          || integers.fd().isWatched(x)
          || x.domain().chunks().size() > 1) {
        continue;
      }
      Unknown real = integers.newUnknown(Sort.REAL);
      definitions.put(unknown, LinearForm.of(real));
      bounds.restrict(real, range);
      separation.wholeReals.add(real);
      // Nothing depends on its old variable now, so no search should touch that.
      separation.consistent &= x.restrict(Span.point(Endpoint.of(range.simplest())));
    }
    separation.consistent = separation.consistent && integers.engine().propagate();
  }
}
