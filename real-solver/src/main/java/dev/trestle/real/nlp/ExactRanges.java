package dev.trestle.real.nlp;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.RealFunction;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The ranges of nodes as fractions, exact wherever an extreme is at a corner. Modelling languages
 * post such ranges as bounds. Only exact ranges show that those bounds are redundant, since
 * intervals are wider by a rounding.
 */
public final class ExactRanges {
  /** Nested products double the length of an end, so a longer one is rounded outward. */
  private static final int MAX_BITS = 256;

  private final Function<Expression, Range> ofVariable;
  private final Map<Expression, Range> known = new HashMap<>();

  public ExactRanges(Function<Expression, Range> ofVariable) {
    this.ofVariable = ofVariable;
  }

  /** It recurses to the nodes that it has not seen, so deep graphs must be asked from below. */
  public Range of(LinearForm<Expression> form) {
    Range sum = Range.point(form.constant());
    for (LinearForm.Addend<Expression> addend : form.addends()) {
      sum = sum.plus(of(addend.variable()).times(addend.coefficient()));
    }
    return sum;
  }

  private Range of(Expression node) {
    Range range = known.get(node);
    if (range == null) {
      range =
          switch (node.kind()) {
            case VARIABLE -> ofVariable.apply(node);
            case SUM -> of(node.form());
            case FUNCTION -> ofFunction(node.function(), of(node.operand(0)));
            default ->
                ofPair(
                    of(node.operand(0)),
                    of(node.operand(1)),
                    node.kind() == Expression.Kind.QUOTIENT);
          };
      known.put(node, range);
    }
    return range;
  }

  private static boolean isShort(Range range) {
    return Stream.of(range.lower(), range.upper())
        .allMatch(end -> end != null && Powers.bits(end) <= MAX_BITS);
  }

  private static Range outer(Interval range) {
    return new Range(
        Double.isFinite(range.low()) ? Rounding.exactly(range.low()) : null,
        Double.isFinite(range.high()) ? Rounding.exactly(range.high()) : null);
  }

  private static Range ofPair(Range x, Range y, boolean divides) {
    if (!isShort(x) || !isShort(y) || (divides && y.contains(Rational.ZERO))) {
      return outer(
          divides ? x.enclosure().divide(y.enclosure()) : x.enclosure().times(y.enclosure()));
    }
    List<Rational> corners = new ArrayList<>();
    for (int corner = 0; corner < 4; corner++) {
      Rational a = requireNonNull(x.end(corner / 2));
      Rational b = requireNonNull(y.end(corner % 2));
      corners.add(divides ? a.divide(b) : a.multiply(b));
    }
    return new Range(Collections.min(corners), Collections.max(corners));
  }

  /** A convex function is greatest at an end, a concave one least, and a monotone one both. */
  private static Range ofFunction(RealFunction function, Range x) {
    Range outer = outer(function.image(x.enclosure()));
    Rational first = isShort(x) ? ExactValues.apply(function, requireNonNull(x.lower())) : null;
    Rational last = isShort(x) ? ExactValues.apply(function, requireNonNull(x.upper())) : null;
    Interval slope = function.slope(x.enclosure());
    if (first == null || last == null || !slope.isFinite()) {
      return outer;
    }
    Interval curvature = function.curvature(x.enclosure());
    boolean isMonotone = slope.low() >= 0 || slope.high() <= 0;
    return outer.intersect(
        new Range(
            isMonotone || curvature.high() <= 0 ? Collections.min(List.of(first, last)) : null,
            isMonotone || curvature.low() >= 0 ? Collections.max(List.of(first, last)) : null));
  }
}
