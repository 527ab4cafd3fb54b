package dev.trestle.fd.domain;

import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable set of integers of any size: ascending chunks with a gap between each two. */
public final class IntegerSet {
  public static final IntegerSet ALL = of(Span.ALL);
  public static final IntegerSet EMPTY = of(Span.EMPTY);

  private final List<Span> chunks;

  private IntegerSet(List<Span> chunks) {
    this.chunks = chunks;
  }

  public static IntegerSet of(Span span) {
    return new IntegerSet(span.isEmpty() ? List.of() : List.of(span));
  }

  public static IntegerSet range(long low, long high) {
    return of(Span.of(low, high));
  }

  /** The union of spans that may be empty, overlap and come in any order. */
  public static IntegerSet of(List<Span> spans) {
    List<Span> sorted = new ArrayList<>(spans);
    sorted.sort((a, b) -> a.low().compareTo(b.low()));
    List<Span> chunks = new ArrayList<>();
    for (Span span : sorted) {
      if (span.isEmpty()) {
        continue;
      }
      int last = chunks.size() - 1;
      if (last < 0 || chunks.get(last).high().plus(1).isBelow(span.low())) {
        chunks.add(span);
      } else {
        chunks.set(
            last, new Span(chunks.get(last).low(), chunks.get(last).high().max(span.high())));
      }
    }
    return new IntegerSet(chunks);
  }

  /** The integers that stand in the relation to a number, which may be a fraction. */
  public static IntegerSet satisfying(Relation relation, Rational bound) {
    Endpoint floor = Endpoint.of(bound.floor());
    Endpoint ceiling = Endpoint.of(bound.ceiling());
    return switch (relation) {
      case EQ -> of(new Span(ceiling, floor));
      case NE -> of(new Span(ceiling, floor)).complement();
      case LE -> of(Span.atMost(floor));
      case LT -> of(Span.atMost(ceiling.plus(-1)));
      case GE -> of(Span.atLeast(ceiling));
      case GT -> of(Span.atLeast(floor.plus(1)));
    };
  }

  public List<Span> chunks() {
    return chunks;
  }

  public boolean isEmpty() {
    return chunks.isEmpty();
  }

  public Span hull() {
    return isEmpty()
        ? Span.EMPTY
        : new Span(chunks.get(0).low(), chunks.get(chunks.size() - 1).high());
  }

  public Endpoint size() {
    Endpoint size = Endpoint.ZERO;
    for (Span chunk : chunks) {
      size = size.plus(chunk.high().plus(chunk.low().negate()).plus(1));
    }
    return size;
  }

  /** The members of a finite set, in ascending order. */
  public List<Endpoint> members() {
    return chunks.stream()
        .flatMap(chunk -> Stream.iterate(chunk.low(), chunk::contains, value -> value.plus(1)))
        .toList();
  }

  public boolean contains(Endpoint value) {
    for (Span chunk : chunks) {
      if (!chunk.high().isBelow(value)) {
        return chunk.contains(value);
      }
    }
    return false;
  }

  /** The member nearest to a finite value. The set must not be empty. */
  public Endpoint nearest(Endpoint value) {
    Endpoint best = Endpoint.SUP;
    for (Span chunk : chunks) {
      Endpoint step = value.max(chunk.low()).min(chunk.high()).plus(value.negate());
      if (!best.abs().isBelow(step.abs())) {
        best = step;
      }
    }
    return value.plus(best);
  }

  public IntegerSet intersect(IntegerSet other) {
    List<Span> common = new ArrayList<>();
    int i = 0;
    int j = 0;
    while (i < chunks.size() && j < other.chunks.size()) {
      Span overlap = chunks.get(i).intersect(other.chunks.get(j));
      if (!overlap.isEmpty()) {
        common.add(overlap);
      }
      if (chunks.get(i).high().isBelow(other.chunks.get(j).high())) {
        i++;
      } else {
        j++;
      }
    }
    return new IntegerSet(common);
  }

  public IntegerSet union(IntegerSet other) {
    List<Span> both = new ArrayList<>(chunks);
    both.addAll(other.chunks);
    return of(both);
  }

  public IntegerSet complement() {
    List<Span> gaps = new ArrayList<>();
    Endpoint start = Endpoint.INF;
    for (Span chunk : chunks) {
      gaps.add(new Span(start, chunk.low().plus(-1)));
      start = chunk.high().plus(1);
    }
    gaps.add(Span.atLeast(start));
    return of(gaps);
  }

  public IntegerSet negate() {
    return mapChunks(Span::negate);
  }

  public IntegerSet shift(Endpoint offset) {
    return mapChunks(chunk -> chunk.plus(Span.point(offset)));
  }

  /** The union of the images of the chunks. */
  public IntegerSet mapChunks(UnaryOperator<Span> image) {
    List<Span> images = new ArrayList<>(chunks);
    images.replaceAll(image);
    return of(images);
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof IntegerSet other && chunks.equals(other.chunks);
  }

  @Override
  public int hashCode() {
    return chunks.hashCode();
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" \\/ ").setEmptyValue("{}");
    for (Span chunk : chunks) {
      text.add(chunk.toString());
    }
    return text.toString();
  }
}
