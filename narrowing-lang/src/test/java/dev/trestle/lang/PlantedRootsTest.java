package dev.trestle.lang;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@code locate} on polynomial systems that are multiplied out, and whose roots are known. */
class PlantedRootsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 8);

  /** {@code (a X + b Y - r) * (a X + b Y - s)}. */
  private static String quadratic(int a, int b, int r, int s) {
    return "(%d) * X^2 + (%d) * X * Y + (%d) * Y^2 + (%d) * X + (%d) * Y + (%d)"
        .formatted(a * a, 2 * a * b, b * b, -a * (r + s), -b * (r + s), r * s);
  }

  @Test
  void aSystemLosesNoRootAndGainsNone() {
    Program program = Program.parse("empty", "");
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed * 7919L);
      int a = 1 + random.nextInt(3);
      int b = 1 + random.nextInt(3);
      int[] u = random.ints(-6, 7).distinct().limit(2).toArray();
      int[] v = random.ints(-6, 7).distinct().limit(2).toArray();
      // The roots are where X + a Y is one of u, and b X - Y is one of v.
      Set<List<Rational>> planted = new HashSet<>();
      for (int k = 0; k < 4; k++) {
        planted.add(
            List.of(
                Rational.of(u[k / 2] + (long) a * v[k % 2], 1 + a * b),
                Rational.of((long) b * u[k / 2] - v[k % 2], 1 + a * b)));
      }
      String first = quadratic(1, a, u[0], u[1]);
      String second = quadratic(b, -1, v[0], v[1]);
      String goal = "%s == %s, %s + %s == 0, locate [X, Y]".formatted(first, second, first, second);
      List<Answer> answers = Goals.answers(program, goal, Options.DEFAULT);
      assertTrue(answers.stream().allMatch(Answer::proved), goal);
      assertEquals(planted.size(), answers.size(), goal);
      assertEquals(
          planted,
          answers.stream()
              .map(
                  answer ->
                      Stream.of("X", "Y").map(answer.bindings()::get).map(Rational::parse).toList())
              .collect(Collectors.toSet()),
          goal);
    }
  }
}
