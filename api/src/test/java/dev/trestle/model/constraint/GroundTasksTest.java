package dev.trestle.model.constraint;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class GroundTasksTest {
  private final Random random = new Random(1);

  /** Mostly zero or a little more, and now and then negative. */
  private List<TermNode> numerals(int count, int greatest) {
    return random
        .ints(count, 0, greatest + 1)
        .<TermNode>mapToObj(k -> Numeral.of(random.nextInt(60) == 0 ? -1 : k))
        .toList();
  }

  @Test
  void theDirectChecksAgreeWithTheDecompositions() {
    for (GlobalDefinition definition :
        List.of(
            new Cumulative(false),
            new Cumulative(true),
            new Serialized(false),
            new Serialized(true),
            new Diffn())) {
      Set<TermNode> verdicts = new HashSet<>();
      for (int trial = 0; trial < 2000; trial++) {
        int count = random.nextInt(6);
        List<List<TermNode>> rows = new ArrayList<>();
        for (char kind : definition.shape().toCharArray()) {
          rows.add(kind == 'i' ? numerals(1, 5) : numerals(count, 1 + random.nextInt(4)));
        }
        TermNode expected = definition.decompose(rows);
        assertEquals(expected, definition.evaluate(rows), definition.name() + rows);
        verdicts.add(expected);
      }
      assertEquals(2, verdicts.size());
    }
  }
}
