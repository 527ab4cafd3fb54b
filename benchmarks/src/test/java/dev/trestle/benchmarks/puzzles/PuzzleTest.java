package dev.trestle.benchmarks.puzzles;

import static dev.trestle.benchmarks.puzzles.Puzzle.Task.COUNT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class PuzzleTest {
  @Test
  void trestleAndChocoAgreeOnEachFamilyUnderEitherSearch() {
    for (Puzzle puzzle :
        List.of(
            Arrangements.queens(7, COUNT),
            Arrangements.costas(6, COUNT),
            Arrangements.allInterval(8, COUNT),
            Arrangements.alpha(10, 4, COUNT),
            Arrangements.latinSquare(5, COUNT),
            Arrangements.langford(7, COUNT),
            Arrangements.magicSeries(9, COUNT),
            Arrangements.magicSquare(4, COUNT, 1),
            Arrangements.partition(8, COUNT),
            Arrangements.schur(12, 3, COUNT),
            Optimisations.assignment(8),
            Optimisations.colouring(14),
            Optimisations.golomb(6),
            Optimisations.jobShop(4, 4),
            Optimisations.knapsack(12))) {
      String expected = puzzle.solve(new ChocoBuilder(), false);
      assertNotEquals("0", expected, puzzle.name());
      assertEquals(expected, puzzle.solve(new TrestleBuilder(), false), puzzle.name());
      assertEquals(expected, puzzle.solve(new TrestleBuilder(), true), puzzle.name());
    }
  }
}
