package dev.trestle.fd.indexical;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.LinearForm;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Compiles a range to a function that computes it as a set. While its terms are not fixed there are
 * two sets: the values that may be in it, which is safe to prune with, and those that must be,
 * which a complement needs.
 */
final class RangeSets {
  /** Pointwise products are listed up to this size, and else approximated by an interval. */
  private static final int MAX_LISTED = 4096;

  private RangeSets() {}

  static Supplier<IntegerSet> compile(
      IndexicalRange<LinearForm<IntVariable>> range, boolean possible) {
    List<Supplier<IntegerSet>> parts =
        range.parts().stream()
            .map(
                part -> compile(part, possible != (range.kind() == IndexicalRange.Kind.COMPLEMENT)))
            .toList();
    return switch (range.kind()) {
      case AT_LEAST -> () -> IntegerSet.of(Span.atLeast(end(range.term(), possible)));
      case AT_MOST -> () -> IntegerSet.of(Span.atMost(end(range.term(), !possible)));
      case ONE_OF ->
          () ->
              range.terms().stream()
                  .map(term -> values(term, possible))
                  .reduce(IntegerSet.EMPTY, IntegerSet::union);
      case UNION -> () -> parts.get(0).get().union(parts.get(1).get());
      case INTERSECTION -> () -> parts.get(0).get().intersect(parts.get(1).get());
      case COMPLEMENT -> () -> parts.get(0).get().complement();
      case PLUS -> () -> sums(parts.get(0).get(), values(range.term(), possible));
      case TIMES ->
          () ->
              withFactor(
                  range.term(),
                  possible,
                  factor ->
                      factor.signum() == 0
                          ? IntegerSet.EMPTY
                          : products(parts.get(0).get(), factor, possible));
      case DIVIDED ->
          () -> withFactor(range.term(), possible, factor -> quotients(parts.get(0).get(), factor));
      case IF -> () -> conditional(Linears.span(range.term()), parts, possible);
    };
  }

  private static Endpoint end(LinearForm<IntVariable> term, boolean low) {
    return low ? Linears.span(term).low() : Linears.span(term).high();
  }

  private static IntegerSet values(LinearForm<IntVariable> term, boolean possible) {
    LinearForm<IntVariable> rest = FdStore.simplify(term);
    if (!possible && !rest.isConstant()) {
      return IntegerSet.EMPTY;
    }
    if (rest.size() != 1) {
      return IntegerSet.of(Linears.span(rest));
    }
    return products(rest.variable(0).domain(), Endpoint.of(rest.coefficient(0)), true)
        .shift(Endpoint.of(rest.constant()));
  }

  private static IntegerSet sums(IntegerSet first, IntegerSet second) {
    return IntegerSet.of(
        first.chunks().stream().flatMap(a -> second.chunks().stream().map(a::plus)).toList());
  }

  private static IntegerSet withFactor(
      LinearForm<IntVariable> term, boolean possible, Function<Endpoint, IntegerSet> image) {
    Span factor = Linears.span(term);
    if (factor.isPoint()) {
      return image.apply(factor.low());
    }
    return possible ? IntegerSet.ALL : IntegerSet.EMPTY;
  }

  private static IntegerSet products(IntegerSet set, Endpoint factor, boolean possible) {
    Span scale = Span.point(factor);
    boolean gapless = factor.abs().saturated() <= 1;
    if (gapless || set.size().saturated() > MAX_LISTED) {
      return gapless || possible ? set.mapChunks(scale::times) : IntegerSet.EMPTY;
    }
    return IntegerSet.of(
        set.members().stream().map(member -> Span.point(member.times(factor))).toList());
  }

  private static IntegerSet quotients(IntegerSet set, Endpoint factor) {
    if (factor.signum() == 0) {
      return set.contains(factor) ? IntegerSet.ALL : IntegerSet.EMPTY;
    }
    return set.mapChunks(chunk -> chunk.quotients(Span.point(factor)));
  }

  private static IntegerSet conditional(
      Span truth, List<Supplier<IntegerSet>> parts, boolean possible) {
    if (truth.isPoint()) {
      return parts.get(truth.low().signum() > 0 ? 0 : 1).get();
    }
    return possible
        ? parts.get(0).get().union(parts.get(1).get())
        : parts.get(0).get().intersect(parts.get(1).get());
  }
}
