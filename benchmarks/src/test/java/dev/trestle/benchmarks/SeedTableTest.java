package dev.trestle.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class SeedTableTest {
  @Test
  void theLeastOfTwoDiceHasItsKnownMean() {
    double[] die = {1, 2, 3, 4, 5, 6};
    assertEquals(3.5, SeedTable.expectedLeast(die, 1), 1e-12);
    assertEquals(91 / 36.0, SeedTable.expectedLeast(die, 2), 1e-12);
  }
}
