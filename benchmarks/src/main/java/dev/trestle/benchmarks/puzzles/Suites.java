package dev.trestle.benchmarks.puzzles;

import static dev.trestle.benchmarks.puzzles.Puzzle.Task.COUNT;
import static dev.trestle.benchmarks.puzzles.Puzzle.Task.SATISFY;

import java.util.List;

/** The puzzles of each table, sized so that the peers take seconds. */
public final class Suites {
  public static final List<Puzzle> PAIR =
      List.of(Arrangements.queens(14, COUNT), Arrangements.costas(11, COUNT));

  public static final List<Puzzle> CLASSICS =
      List.of(
          Arrangements.allInterval(12, COUNT),
          Arrangements.alpha(19, 15, COUNT),
          Optimisations.assignment(27),
          Optimisations.colouring(36),
          Arrangements.latinSquare(7, COUNT),
          Optimisations.golomb(11),
          Optimisations.jobShop(8, 8),
          Optimisations.knapsack(33),
          Arrangements.langford(12, COUNT),
          Arrangements.magicSeries(100, COUNT),
          Arrangements.magicSquare(5, COUNT, 1, 25, 12, 9, 18, 7),
          Arrangements.partition(14, COUNT),
          Arrangements.schur(19, 4, COUNT));

  /** For free search: optima, and single solutions of problems that are too large to count. */
  public static final List<Puzzle> FREE =
      List.of(
          Arrangements.allInterval(15, SATISFY),
          Arrangements.alpha(24, 18, SATISFY),
          Optimisations.assignment(25),
          Optimisations.colouring(36),
          Arrangements.costas(16, SATISFY),
          Arrangements.latinSquare(24, SATISFY),
          Optimisations.golomb(10),
          Optimisations.jobShop(12, 10),
          Optimisations.knapsack(31),
          Arrangements.langford(10, SATISFY),
          Arrangements.magicSeries(300, SATISFY),
          Arrangements.magicSquare(9, SATISFY),
          Arrangements.partition(24, SATISFY),
          Arrangements.queens(200, SATISFY),
          Arrangements.schur(44, 4, SATISFY));

  private Suites() {}
}
