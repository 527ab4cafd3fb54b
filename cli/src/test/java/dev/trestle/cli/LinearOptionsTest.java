package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.number.Rational;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The options that change what an MPS or LP file means. */
class LinearOptionsTest {
  private static final String THIRDS =
      "min;t;st;sum: a + b + c - t = 0;t = 90;one: a - 0.333333333333 t = 0;"
          + "b - 0.333333333333 t = 0;c - 0.333333333333 t = 0;end";
  private static final String TOLERANCE = "--float-tolerance";

  @TempDir Path folder;

  private Call solve(String lines, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("problem"), lines.replace(';', '\n'));
    return Call.of(
        "",
        Stream.concat(Stream.of("solve", "--json", "-p", "1", file.toString()), Stream.of(options))
            .toArray(String[]::new));
  }

  private static String objective(Call call) {
    return call.out().replaceAll("(?s).*\"objective\": \"?([^\",]*).*", "$1");
  }

  @Test
  void theSenseComesFromTheFlagOrElseFromTheFile() throws IOException {
    String plan = "ROWS; N c;COLUMNS; x c 2;BOUNDS; LO b x 1; UP b x 5;ENDATA";
    assertEquals("2", objective(solve(plan)));
    assertEquals("10", objective(solve(plan, "--maximize")));
    Call commented = solve("*SENSE:Maximize;" + plan);
    assertEquals("10", objective(commented));
    assertTrue(commented.err().contains(":1:1: warning: maximising"), commented.err());
    Call overridden = solve("*SENSE:Maximize;" + plan, "--minimize");
    assertEquals("2", objective(overridden));
    assertEquals("", overridden.err());
    assertEquals("1", objective(solve("max;x;bounds;1 <= x <= 3;end", "--minimize")));
    assertEquals(2, solve(plan, "--maximize", "--minimize").status());
    assertTrue(solve("solve satisfy", "--maximize").err().contains("for MPS and LP"));
  }

  @Test
  void aMissByRoundingIsMeasured() throws IOException {
    Call exact = solve(THIRDS);
    assertEquals(1, exact.status());
    assertTrue(exact.err().contains("misses by only 3.0e-11 (in one)"), exact.err());
    assertTrue(exact.err().contains(TOLERANCE + " 1e-9."), exact.err());
    assertEquals(1, solve(THIRDS, TOLERANCE, "0").status());
    assertEquals(1, solve(THIRDS, TOLERANCE, "1e-14").status());
    assertTrue(solve(THIRDS, TOLERANCE, "1e-9").out().contains("\"a\": \"30\""));
  }

  @Test
  void aRealConflictIsNotBlamedOnRounding() throws IOException {
    String impossible = THIRDS.replace("t = 90", "t = 90;a >= 30.01");
    assertEquals("", solve(impossible).err());
    assertEquals(1, solve(impossible, TOLERANCE, "1e-9").status());
  }

  @ParameterizedTest
  @CsvSource({
    "min;x;st;0.333333333333 x >= 1;gen;x;end, 1e-9, 3",
    "max;x;bounds;x <= 2.9999999999;gen;x;end, 1e-9, 3",
    "max;t;st;3 a - t = 0;a - 0.333333333333 t = 0;t <= 9e9;bounds;a free;t free;end, 1e-9, 9000000000",
    "max;x;st;x + y = 5.55e-17;x + y = 0;y >= 0;gen;x y;end, 1e-9, 0",
    "min;x;st;0.333 x = 1;gen;x;end, 0.001, 3",
    "min;x;st;0.333 x = 1;gen;x;end, 0.0001, null",
    "max;x;st;2 x <= 7;end, 0.001, 3.5"
  })
  void theToleranceIsUsedOnlyWhereItIsNeeded(String file, String tolerance, String optimum)
      throws IOException {
    assertEquals(optimum, objective(solve(file, TOLERANCE, tolerance)));
  }

  /** Shares of a total that add up to 1 before they are rounded, with every kind of sign. */
  @Test
  void theToleranceThatIsSuggestedIsEnough() throws IOException {
    int explained = 0;
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(seed);
      MathContext digits = new MathContext(7 + random.nextInt(9));
      int[] weights = random.ints(3, 1, 1_000_000).toArray();
      BigDecimal whole = BigDecimal.valueOf(weights[0] + weights[1] + weights[2]);
      int total = (1 + random.nextInt(5000)) * (seed % 3 == 0 ? -1 : 1);
      StringBuilder rows = new StringBuilder("min;t;st;x0 + x1 + x2 - t = 0;t = " + total + ";");
      StringBuilder bounds = new StringBuilder("bounds;");
      for (int k = 0; k < weights.length; k++) {
        rows.append(
            "x%d - %s t = 0;".formatted(k, BigDecimal.valueOf(weights[k]).divide(whole, digits)));
      }
      for (String name : new String[] {"x0", "x1", "x2", "t"}) {
        bounds.append(
            seed % 3 == 0 ? "-inf <= " + name + " <= 0;" : seed % 3 == 1 ? name + " free;" : "");
      }
      String file = rows.append(bounds).append("end").toString();
      Call exact = solve(file);
      if (exact.status() != 0) {
        explained++;
        String suggested = exact.err().replaceAll("(?s).*tolerance (.*)\\..*", "$1");
        Rational optimum = Rational.parse(objective(solve(file, TOLERANCE, suggested)));
        double slack = 2 * Double.parseDouble(suggested) * (1 + Math.abs(total));
        assertEquals(total, optimum.doubleValue(), slack, file);
      }
    }
    assertTrue(explained >= 5);
  }
}
