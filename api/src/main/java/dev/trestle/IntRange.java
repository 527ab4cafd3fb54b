package dev.trestle;

import dev.trestle.fd.indexical.IndexicalRange;
import dev.trestle.kernel.Refusal;
import java.util.List;

/**
 * A set of integers that depends on variables: the right side of an indexical, {@link
 * IntExpr#in(IntRange)}. It is recomputed as the variables narrow, and then narrows the left side
 * alone.
 *
 * <p>An end takes whichever bound of its term is safe, so {@code between(y.plus(z), y.plus(z))} is
 * the textbook {@code min(Y) + min(Z) .. max(Y) + max(Z)}. No way of writing a range loses a
 * solution. Ranges nest at most 200 deep.
 */
public final class IntRange {
  final IndexicalRange<Operand> range;

  private IntRange(IndexicalRange<Operand> range) {
    this.range = range;
  }

  private static IntRange of(
      IndexicalRange.Kind kind, List<IntRange> parts, List<? extends IntExpr> terms) {
    try {
      return new IntRange(
          new IndexicalRange<>(
              kind, parts.stream().map(part -> part.range).toList(), IntExpr.operands(terms)));
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(refusal.getMessage(), refusal);
    }
  }

  /** Returns the integers from the minimum of one term to the maximum of another. */
  public static IntRange between(IntExpr low, IntExpr high) {
    return new IntRange(IndexicalRange.between(low.operand, high.operand));
  }

  /** Returns the integers from the minimum of a term up. */
  public static IntRange atLeast(IntExpr low) {
    return of(IndexicalRange.Kind.AT_LEAST, List.of(), List.of(low));
  }

  /** Returns the integers up to the maximum of a term. */
  public static IntRange atMost(IntExpr high) {
    return of(IndexicalRange.Kind.AT_MOST, List.of(), List.of(high));
  }

  /** Returns the union of the domains of terms. Its complement waits for them to be fixed. */
  public static IntRange dom(IntExpr... terms) {
    return of(IndexicalRange.Kind.ONE_OF, List.of(), List.of(terms));
  }

  /** Returns one range if a condition holds, and another if it does not. */
  public static IntRange ifThenElse(Constraint condition, IntRange then, IntRange otherwise) {
    return of(IndexicalRange.Kind.IF, List.of(then, otherwise), List.of(condition.toInt()));
  }

  /** Returns the integers in either range. */
  public IntRange union(IntRange other) {
    return of(IndexicalRange.Kind.UNION, List.of(this, other), List.of());
  }

  /** Returns the integers in both ranges. */
  public IntRange intersection(IntRange other) {
    return of(IndexicalRange.Kind.INTERSECTION, List.of(this, other), List.of());
  }

  /** Returns the integers outside this range. */
  public IntRange complement() {
    return of(IndexicalRange.Kind.COMPLEMENT, List.of(this), List.of());
  }

  /** Returns each member plus each value of a term. */
  public IntRange plus(IntExpr term) {
    return of(IndexicalRange.Kind.PLUS, List.of(this), List.of(term));
  }

  /** Returns each member times a term, and nothing if that is zero. */
  public IntRange times(IntExpr term) {
    return of(IndexicalRange.Kind.TIMES, List.of(this), List.of(term));
  }

  /** Returns the integers whose product with a term is a member. */
  public IntRange dividedBy(IntExpr term) {
    return of(IndexicalRange.Kind.DIVIDED, List.of(this), List.of(term));
  }
}
