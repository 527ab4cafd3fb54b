package dev.trestle.fd;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.fd.arithmetic.IntFunctions;
import dev.trestle.fd.arithmetic.Linears;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntVariableTest {
  private final Engine engine = new Engine(Limits.none());
  private final FdStore store = new FdStore(engine);

  /** Every change and query against a sorted set, with marks and undos in between. */
  @ParameterizedTest
  @CsvSource({
    "0, 40, 1, auto",
    "-70, 200, 1, auto",
    "-1000000, 60, 100000, auto",
    "5, 30, 1, bitset",
    "-9, 150, 1, chunks",
    "2305843009213693930, 50, 1, auto",
    "-9223372036854775830, 50, 1, auto"
  })
  void behavesLikeASet(BigInteger start, int count, long stride, String storage) {
    Random random = new Random(count);
    IntFunction<Endpoint> point = i -> Endpoint.of(start).plus(i * stride);
    for (int trial = 0; trial < 150; trial++) {
      TreeSet<Endpoint> model = new TreeSet<>();
      IntStream.range(0, count)
          .filter(i -> i == 0 || stride == 1 || random.nextInt(4) > 0)
          .forEach(i -> model.add(point.apply(i)));
      IntVariable x = store.newVariable(IntegerSet.of(model.stream().map(Span::point).toList()));
      if (storage.equals("bitset")) {
        Storage.bitset(x);
      }
      if (storage.equals("chunks")) {
        Storage.chunks(x);
      }
      Deque<Map.Entry<Long, Set<Endpoint>>> marks = new ArrayDeque<>();
      for (int step = 0; step < 25; step++) {
        marks.push(Map.entry(engine.mark(), Set.copyOf(model)));
        int first = random.nextInt(count + 4) - 2;
        boolean consistent =
            change(
                x,
                model,
                random.nextInt(8),
                point.apply(first),
                point.apply(first + random.nextInt(9)));
        assertEquals(!model.isEmpty(), consistent);
        while (!marks.isEmpty() && (model.isEmpty() || random.nextInt(4) == 0)) {
          engine.undoTo(marks.element().getKey());
          model.addAll(marks.pop().getValue());
        }
        assertEquals(List.copyOf(model), x.domain().members());
        assertEquals(model.size(), x.size());
        assertEquals(model.size() == 1, x.isFixed());
      }
    }
  }

  private static boolean change(
      IntVariable x, TreeSet<Endpoint> model, int kind, Endpoint from, Endpoint to) {
    Span span =
        switch (kind) {
          case 0 -> Span.atLeast(from);
          case 1 -> Span.atMost(from);
          case 2, 3, 4 -> Span.point(from);
          default -> new Span(from, to);
        };
    IntegerSet allowed = kind <= 2 ? IntegerSet.of(span) : IntegerSet.of(span).complement();
    model.removeIf(value -> !allowed.contains(value));
    if (from.bitLength() > 62 || kind == 7) {
      return x.restrict(allowed);
    }
    return switch (kind) {
      case 0 -> x.atLeast(from.saturated());
      case 1 -> x.atMost(from.saturated());
      case 2 -> x.fix(from.saturated());
      case 3 -> x.remove(from.saturated());
      case 4 -> x.removePattern(from.saturated() - 5, 1 << 5);
      default -> x.removeRange(from.saturated(), to.saturated());
    };
  }

  @Test
  void aHoleInAnInfiniteDomainLosesNothing() {
    IntVariable x = store.newVariable();
    assertTrue(x.remove(0));
    assertEquals("inf..-1 \\/ 1..sup", x.domain().toString());
  }

  @Test
  void aConflictNamesItsAtomAndCause() {
    IntVariable x = store.newVariable(IntegerSet.range(0, 3));
    Propagator offset = new Offset(x, store.newVariable(IntegerSet.range(100, 200)), 0);
    engine.post(offset);
    assertFalse(engine.propagate());
    assertEquals(new Wipeout(x, Relation.GE, 100, offset), store.lastConflict());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCycleEndsHoweverWideItIs(boolean bounded) {
    IntegerSet domain =
        bounded
            ? IntegerSet.range(0, 1_000_000_000_000_000L)
            : IntegerSet.of(Span.atLeast(Endpoint.ZERO));
    IntVariable x = store.newVariable(domain);
    IntVariable y = store.newVariable(domain);
    AtomicBoolean stalled = new AtomicBoolean();
    store.onStall(() -> stalled.set(true));
    assertTrue(
        Linears.post(store, LinearForm.difference(x, y), Relation.GT)
            && Linears.post(store, LinearForm.difference(y, x), Relation.GT)
            && engine.propagate());
    assertTrue(stalled.get());
    assertFalse(x.fix(5000) && engine.propagate());
  }

  @Test
  void repeatedSquaringEnds() {
    IntVariable x = store.newVariable(IntegerSet.of(Span.atLeast(Endpoint.of(2))));
    IntVariable square = store.newVariable();
    assertTrue(
        IntFunctions.product(x, x, square)
            && Linears.post(store, LinearForm.difference(x, square), Relation.GT)
            && engine.propagate());
  }
}
