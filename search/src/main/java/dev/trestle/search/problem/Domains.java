package dev.trestle.search.problem;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.util.List;

/** Converts between ranges of fractions and sets of integers. */
public final class Domains {
  private Domains() {}

  public static IntegerSet integersIn(Range range) {
    Rational low = range.lower();
    Rational high = range.upper();
    return IntegerSet.of(
        new Span(
            low == null ? Endpoint.INF : Endpoint.of(low.ceiling()),
            high == null ? Endpoint.SUP : Endpoint.of(high.floor())));
  }

  /** The least range that holds a set, which must not be empty. */
  public static Range rangeOf(IntegerSet values) {
    Span hull = values.hull();
    return new Range(
        hull.low().isFinite() ? hull.low().toRational() : null,
        hull.high().isFinite() ? hull.high().toRational() : null);
  }

  /** The ranges of which a set is the union. */
  static List<Range> rangesOf(IntegerSet values) {
    return values.chunks().stream().map(chunk -> rangeOf(IntegerSet.of(chunk))).toList();
  }

  static IntegerSet integersIn(List<Range> ranges) {
    return IntegerSet.of(ranges.stream().map(range -> integersIn(range).hull()).toList());
  }
}
