package dev.trestle.fd.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Search;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabelingTest {
  private final Engine engine = new Engine(Limits.none());
  private final FdStore store = new FdStore(engine);

  private List<String> solutions(List<IntVariable> variables, String options, Rational offset) {
    LabelingStrategy strategy =
        LabelingStrategy.of(Arrays.stream(options.split(" ")).map(Option::valueOf).toList());
    Search search = new Search(engine, new Labeling(store, variables, strategy));
    List<String> found = new ArrayList<>();
    while (search.next()) {
      found.add(
          variables.stream()
              .map(x -> x.value().subtract(offset).toString())
              .collect(Collectors.joining()));
    }
    return found;
  }

  @ParameterizedTest
  @CsvSource({
    "LEFTMOST, 12 13 22 23 42 43",
    "DOWN, 43 42 23 22 13 12",
    "FF ENUM, 12 22 42 13 23 43",
    "MINI, 12 13 22 23 42 43",
    "MAXI DOWN, 43 42 23 13 22 12",
    "BISECT, 12 13 22 23 42 43",
    "BISECT DOWN, 43 42 23 22 13 12",
    "ENUM DOWN, 43 42 23 22 13 12",
    "FFC, 12 22 42 13 23 43"
  })
  void theOptionsSetTheOrderAtAnySize(String options, String expected) {
    for (Rational offset : List.of(Rational.ZERO, Rational.parse("1e30"))) {
      IntVariable x =
          store.newVariable(
              IntegerSet.of(List.of(Span.of(1, 2), Span.of(4, 4))).shift(Endpoint.of(offset)));
      IntVariable y = store.newVariable(IntegerSet.range(2, 3).shift(Endpoint.of(offset)));
      assertEquals(List.of(expected.split(" ")), solutions(List.of(x, y), options, offset));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"LEFTMOST", "FF", "FFC", "MINI", "MAXI BISECT", "WDEG ENUM", "AUTO"})
  void everyStrategyFindsAllQueens(String options) {
    List<IntVariable> queens =
        IntStream.range(0, 8).mapToObj(i -> store.newVariable(IntegerSet.range(1, 8))).toList();
    for (int i = 0; i < 8; i++) {
      for (int j = 0; j < i; j++) {
        for (int offset : new int[] {0, i - j, j - i}) {
          store.differ(queens.get(i), queens.get(j), offset);
        }
      }
    }
    assertEquals(92, Set.copyOf(solutions(queens, options, Rational.ZERO)).size());
  }

  @Test
  void contradictoryOptionsAreRefused() {
    assertEquals(
        "the labeling options up and down contradict each other",
        assertThrows(Refusal.class, () -> LabelingStrategy.of(List.of(Option.UP, Option.DOWN)))
            .getMessage());
  }
}
