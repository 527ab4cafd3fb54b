package dev.trestle.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SearchTest {
  private final Engine engine = new Engine(Limits.none());
  private final TrailedList<Integer> path = new TrailedList<>(engine.trail());

  private Brancher bits(int length) {
    return () -> path.size() == length ? null : Choice.among(() -> step(0), () -> step(1));
  }

  private boolean step(int bit) {
    path.add(bit);
    return true;
  }

  @Test
  void visitsLeavesInOrderAndAppliesTheCut() {
    Search search = new Search(engine, bits(2), () -> !path.snapshot().equals(List.of(1, 0)));
    List<List<Integer>> leaves = new ArrayList<>();
    while (search.next()) {
      leaves.add(path.snapshot());
    }
    assertEquals(List.of(List.of(0, 0), List.of(0, 1), List.of(1, 1)), leaves);
    assertEquals(6, engine.statistics().nodes());
    assertEquals(1, engine.statistics().failures());
  }

  @Test
  void depthDoesNotUseTheCallStack() {
    assertTrue(new Search(engine, bits(500_000)).next());
    assertEquals(500_000, path.size());
  }

  @Test
  void aSpentBudgetIsNotARefutation() {
    Search search = new Search(engine, bits(10)).withBudget(5);
    assertFalse(search.next());
    assertTrue(search.gaveUp());
  }

  @Test
  void cancellingStopsTheSearch() {
    engine.limits().cancel();
    assertThrows(LimitReached.class, () -> new Search(engine, bits(1000)).next());
  }

  @Test
  void aMarkCanBeReturnedToMoreThanOnce() {
    TrailedLong cell = new TrailedLong(engine.trail(), 1);
    long mark = engine.mark();
    for (int value = 2; value < 5; value++) {
      cell.set(value);
      engine.mark();
      cell.set(-value);
      engine.undoTo(mark);
      assertEquals(1, cell.get());
    }
  }
}
