package dev.trestle.fd.indexical;

import dev.trestle.kernel.Refusal;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The right side of an indexical {@code X in range} (Van Hentenryck, Saraswat and Deville, 1998): a
 * set of integers that depends on terms.
 */
public record IndexicalRange<T>(Kind kind, List<IndexicalRange<T>> parts, List<T> terms) {
  /** The deepest that ranges may nest. */
  public static final int MAX_DEPTH = 200;

  /** What a range makes of its parts and terms. */
  public enum Kind {
    AT_LEAST,
    AT_MOST,
    /** The values of the terms. */
    ONE_OF,
    UNION,
    INTERSECTION,
    COMPLEMENT,
    /** Each member of the part plus the term. */
    PLUS,
    /** Each member of the part times the term. */
    TIMES,
    /** The integers whose product with the term is in the part. */
    DIVIDED,
    /** The first part if the term, which is 0 or 1, is 1, and else the second. */
    IF
  }

  /** Throws a {@link Refusal} if it nests too deeply. */
  public IndexicalRange {
    List<IndexicalRange<T>> level = parts;
    for (int depth = 1; !level.isEmpty(); depth++) {
      requireShallow(depth);
      level = level.stream().flatMap(part -> part.parts.stream()).toList();
    }
  }

  public static int requireShallow(int depth) {
    if (depth >= MAX_DEPTH) {
      throw new Refusal("a range may nest at most " + MAX_DEPTH + " deep");
    }
    return depth;
  }

  public static <T> IndexicalRange<T> between(T low, T high) {
    return new IndexicalRange<>(
        Kind.INTERSECTION,
        List.of(
            new IndexicalRange<>(Kind.AT_LEAST, List.of(), List.of(low)),
            new IndexicalRange<>(Kind.AT_MOST, List.of(), List.of(high))),
        List.of());
  }

  public IndexicalRange<T> part(int position) {
    return parts.get(position);
  }

  public T term() {
    return terms.get(0);
  }

  /** Visits the terms in the order of {@link #allTerms}. */
  public <U> IndexicalRange<U> map(Function<T, U> function) {
    List<U> mapped = terms.stream().map(function).toList();
    return new IndexicalRange<>(
        kind, parts.stream().map(part -> part.map(function)).toList(), mapped);
  }

  public List<T> allTerms() {
    return Stream.concat(terms.stream(), parts.stream().flatMap(part -> part.allTerms().stream()))
        .toList();
  }
}
