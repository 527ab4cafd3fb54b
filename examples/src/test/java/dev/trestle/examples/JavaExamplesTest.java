package dev.trestle.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.Branching;
import dev.trestle.Representation;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JavaExamplesTest {
  @Test
  void oneCapacitorWorksAndNoneWithThePrintedResistors() {
    assertEquals(List.of(25L), Circuit.capacitors(100_000));
    assertEquals(List.of(), Circuit.capacitors(10_000));
  }

  @Test
  void theGridMeetsTheTriangleWhereItShould() {
    assertEquals(
        List.of(), GridAndTriangle.points(new GridAndTriangle.Triangle(4, 4.75, 8, 0.5), 8));
    assertEquals(9, GridAndTriangle.points(new GridAndTriangle.Triangle(4, 4.5, 16, 1), 8).size());
    assertEquals(
        List.of(List.of(1_000_000_000L, 1_000_000_000L)),
        GridAndTriangle.points(new GridAndTriangle.Triangle(1e9, 1e9 + 0.5, 2, 1), 2_000_000_000));
  }

  @Test
  void theMixedModelsHaveTheOptimaOfTheirToyVersions() {
    assertEquals("1012.8 with [south, west]", FacilityLocation.plan(4));
    assertEquals("80.8", Shipyard.plan().objective().orElseThrow().toString());
  }

  @Test
  void oneOvenIsTooFew() {
    assertTrue(FacilityLocation.plan(1).endsWith("the number of ovens]"), FacilityLocation.plan(1));
  }

  @ParameterizedTest
  @EnumSource(GlassBoxQueens.Level.class)
  void everyLevelAndRepresentationFindsTheSameQueens(GlassBoxQueens.Level level) {
    for (Representation representation :
        Arrays.asList(
            null, Representation.BITSET, Representation.CHUNKS, SortedArray.REPRESENTATION)) {
      assertEquals(
          List.of(1L, 5L, 8L, 6L, 3L, 7L, 2L, 4L),
          GlassBoxQueens.solve(8, level, representation, Branching.LEFTMOST));
    }
  }
}
