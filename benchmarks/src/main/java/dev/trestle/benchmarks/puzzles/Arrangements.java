package dev.trestle.benchmarks.puzzles;

import dev.trestle.benchmarks.puzzles.Builder.Sign;
import dev.trestle.benchmarks.puzzles.Puzzle.Goal;
import dev.trestle.benchmarks.puzzles.Puzzle.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The classic problems whose solutions are counted, or of which one is wanted. */
final class Arrangements {
  private Arrangements() {}

  private static Puzzle of(String name, Task task, Function<Builder, int[]> statement) {
    return new Puzzle(
        name + (task == Task.SATISFY ? ", one" : ""),
        builder -> new Goal(task, statement.apply(builder), -1));
  }

  private static int[] permutation(Builder b, int size) {
    int[] x = b.variables(size, 1, size);
    b.allDifferent(x);
    return x;
  }

  static Puzzle queens(int size, Task task) {
    return of(
        "Queens " + size,
        task,
        b -> {
          int[] x = b.variables(size, 1, size);
          for (int i = 0; i < size; i++) {
            for (int j = i + 1; j < size; j++) {
              for (int offset : new int[] {0, j - i, i - j}) {
                b.difference(x[i], x[j], Sign.DIFFERENT, offset);
              }
            }
          }
          return x;
        });
  }

  static Puzzle costas(int size, Task task) {
    return of(
        "Costas " + size,
        task,
        b -> {
          int[] x = permutation(b, size);
          for (int distance = 1; distance < size; distance++) {
            int[] gaps = b.variables(size - distance, 1, 2 * size);
            for (int i = 0; i < gaps.length; i++) {
              b.linear(
                  new int[] {1, 1, -1},
                  new int[] {gaps[i], x[i], x[i + distance]},
                  Sign.EQUAL,
                  size);
            }
            b.allDifferent(gaps);
          }
          return x;
        });
  }

  /** Each number stands twice, with as many others between its two places. */
  static Puzzle langford(int size, Task task) {
    return of(
        "Langford " + size,
        task,
        b -> {
          int[] places = permutation(b, 2 * size);
          for (int i = 0; i < size; i++) {
            b.difference(places[size + i], places[i], Sign.EQUAL, size - i + 1);
          }
          return places;
        });
  }

  static Puzzle allInterval(int size, Task task) {
    return of(
        "All-interval " + size,
        task,
        b -> {
          int[] x = permutation(b, size);
          int[] steps = permutation(b, size - 1);
          for (int i = 0; i < steps.length; i++) {
            b.distance(x[i], x[i + 1], steps[i]);
          }
          return x;
        });
  }

  /** Each entry counts how often its position occurs. */
  static Puzzle magicSeries(int size, Task task) {
    return of(
        "Magic series " + size,
        task,
        b -> {
          int[] x = b.variables(size, 0, size);
          for (int i = 0; i < size; i++) {
            b.occurrences(i, x, x[i]);
          }
          return x;
        });
  }

  /** The first cells may be given, to cut the count down. */
  static Puzzle magicSquare(int size, Task task, int... given) {
    return of(
        "Magic square " + size,
        task,
        b -> {
          int[] cells = permutation(b, size * size);
          BiConsumer<Integer, Integer> line =
              (start, step) ->
                  b.sum(
                      IntStream.range(0, size).map(k -> cells[start + k * step]).toArray(),
                      Sign.EQUAL,
                      size * (size * size + 1) / 2);
          for (int i = 0; i < size; i++) {
            line.accept(i * size, 1);
            line.accept(i, size);
          }
          line.accept(0, size + 1);
          line.accept(size - 1, size - 1);
          for (int i = 0; i < given.length; i++) {
            b.sum(new int[] {cells[i]}, Sign.EQUAL, given[i]);
          }
          return cells;
        });
  }

  /** The alpha cipher with seeded words: the letters are numbered so that each has a given sum. */
  static Puzzle alpha(int letters, int words, Task task) {
    return of(
        "Alpha " + letters + " by " + words,
        task,
        b -> {
          Random random = new Random(1);
          List<Integer> secret =
              new ArrayList<>(IntStream.rangeClosed(1, letters).boxed().toList());
          Collections.shuffle(secret, random);
          int[] x = permutation(b, letters);
          for (int word = 0; word < words; word++) {
            int[] spelling =
                random.ints(0, letters).distinct().limit(4 + random.nextInt(5)).toArray();
            b.sum(
                IntStream.of(spelling).map(letter -> x[letter]).toArray(),
                Sign.EQUAL,
                IntStream.of(spelling).map(secret::get).sum());
          }
          return x;
        });
  }

  /**
   * The numbers up to twice the size make two halves with equal sums, and equal sums of squares.
   */
  static Puzzle partition(int size, Task task) {
    return of(
        "Partition " + 2 * size,
        task,
        b -> {
          int[] x = permutation(b, 2 * size);
          int[] squares = b.variables(2 * size, 1, 4 * size * size);
          for (int i = 0; i < x.length; i++) {
            b.product(x[i], x[i], squares[i]);
            if (i > 0) {
              b.difference(x[i == size ? 0 : i - 1], x[i], Sign.AT_MOST, -1);
            }
          }
          for (int start = 0; start <= size; start += size) {
            b.sum(
                Arrays.copyOfRange(x, start, start + size), Sign.EQUAL, size * (2 * size + 1) / 2);
            b.sum(
                Arrays.copyOfRange(squares, start, start + size),
                Sign.EQUAL,
                size * (2 * size + 1) * (4 * size + 1) / 6);
          }
          return x;
        });
  }

  /** No box holds two numbers and their sum. */
  static Puzzle schur(int balls, int boxes, Task task) {
    return of(
        "Schur " + balls + " in " + boxes,
        task,
        b -> {
          int[][] in =
              IntStream.range(0, balls)
                  .mapToObj(ball -> b.variables(boxes, 0, 1))
                  .toArray(int[][]::new);
          for (int i = 0; i < balls; i++) {
            b.sum(in[i], Sign.EQUAL, 1);
            for (int j = i; i + j + 1 < balls; j++) {
              for (int box = 0; box < boxes; box++) {
                int[] together =
                    IntStream.of(in[i][box], in[j][box], in[i + j + 1][box]).distinct().toArray();
                b.sum(together, Sign.AT_MOST, together.length - 1);
              }
            }
          }
          b.sum(new int[] {in[0][0], in[1][1]}, Sign.EQUAL, 2);
          return Puzzle.join(in);
        });
  }

  /** Latin squares whose diagonals are all different too, with the first row in order. */
  static Puzzle latinSquare(int size, Task task) {
    return of(
        "Diagonal Latin square " + size,
        task,
        b -> {
          int[] cells =
              Puzzle.join(
                  IntStream.range(0, size)
                      .mapToObj(row -> permutation(b, size))
                      .toArray(int[][]::new));
          BiConsumer<Integer, Integer> line =
              (start, step) ->
                  b.allDifferent(
                      IntStream.range(0, size).map(k -> cells[start + k * step]).toArray());
          for (int i = 0; i < size; i++) {
            line.accept(i, size);
            b.sum(new int[] {cells[i]}, Sign.EQUAL, i + 1);
          }
          line.accept(0, size + 1);
          line.accept(size - 1, size - 1);
          return cells;
        });
  }
}
