package dev.trestle.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class ChocoModelsTest {
  @Test
  void thePeerSolvesTheSameProblems() {
    assertEquals(92, ChocoModels.count("queens", 8));
    assertEquals(200, ChocoModels.count("costas", 7));
  }
}
