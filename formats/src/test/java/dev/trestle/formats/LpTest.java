package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LpTest {
  private static final String BAKERY =
      """
      \\* A comment
         of two lines *\\
      MAX profit: 3 rye + .1buns \\ and one to the end of the line
        + 1
      s.T.
       oven: 2 rye
         =< 7
       rye + 0.3 * buns < 4
       empty: >= -1
      Gen rye
      End
      """;

  private Samples samples;

  @BeforeEach
  void start(@TempDir Path folder) {
    samples = new Samples(folder);
  }

  private static String with(String rest) {
    return "min\nst\n" + rest.replace(";", "\n") + "\nend\n";
  }

  @Test
  void shortKeywordsAndLooseRowsAreRead() throws IOException {
    assertEquals("OPTIMAL 31/3", Samples.solve(samples.read("no-extension", BAKERY)));
    assertEquals(
        "OPTIMAL 31/3",
        Samples.solve(
            samples.read(
                "a.lp",
                BAKERY
                    .replace("MAX", "Maximise\r\n")
                    .replace("s.T.", "Subject  To")
                    .replace("Gen", "INTEGERS\n"))));
    assertEquals("INFEASIBLE", Samples.solve(samples.read("a.lp", BAKERY.replace("-1", "1"))));
  }

  @ParameterizedTest
  @CsvSource({
    "-1 <= 2 x - 3 <= 4, 1..3.5",
    "r: 4 >= x >= 1, 1..4",
    "2 <= x, 2..inf",
    "x + x - - x = 1, 1/3..1/3",
    "0 >= -1;x <= 1e1, 0..10",
    "bounds;x free, inf..inf",
    "bounds;-inf <= x <= 3, inf..3",
    "bounds;x = -2, -2..-2",
    "bounds;x >= -Infinity;x <= -1, inf..-1",
    "bounds;3 >= x, 0..3",
    "binary;x, 0..1",
    "x >= 1;bounds;2 <= x <= 5;semi-continuous;x, 2..5",
    "end: x <= 2;st: x >= 1, 1..2",
    "x + bin <= 5;bounds;bin >= 2, 0..3",
    "x + y[1] + e5 <= 2, 0..2",
    "\\* one;x <= 4;\\* two *\\, 0..4",
    "\\* one;x <= 4;\\ two *\\, 0..4",
    "\\* open;x <= 4, 0..4",
    "\\*****;x <= 4;\\*****, 0..4",
    "x <= 4 /* or;x <= 3 */, 0..4",
    "end - x >= 2;end <= 5, 0..3",
    "x + 2;bin <= 5, 0..5",
    "x >= -9;Bounds:;x >= -5, -5..inf",
    "x >= -9;bounds -5 <= x, -5..inf",
    "bounds - x >= 1;bounds <= 3, 0..2",
    "3 <= 2;x <= 5, 1.5..2.5",
    "binary;x;bounds;x <= 5, 0..1",
    "x + gen <= 2.5;bin;gen; x, 0..2"
  })
  void rowsAndBoundsMeanWhatTheySay(String text, String expected) throws IOException {
    assertEquals(expected, Samples.range(samples.read("a.lp", with(text)), "x"));
  }

  @ParameterizedTest
  @CsvSource({
    "x + y, 4, expected +",
    "x <= y, 3, expected a number",
    "x <= 2 y, 3, the end of the row",
    "x + x^2 <= 1, 3, square brackets",
    "[ x ] <= 1, 3, are quadratic",
    "[ x^3 ] <= 1, 3, the exponent 2",
    "[ x^2 <= 1, 3, or ]",
    "[ x^2 ] / 3 <= 1, 3, expected 2",
    "x <= 1;pwl, 4, not supported",
    "x <= 1;sos;s: S3:: x:1, 5, S1 or S2",
    "x + y <= 1;sos;S2:: x:1 y:1, 5, order of the set",
    "x <= 1;sos;S1:: x:1 x:2, 5, in this set already",
    "b = 2 -> x <= 1, 3, 0 or 1",
    "x + b = 1 -> x <= 1, 3, as in b = 1",
    "1e999999999 x <= 1, 3, at most 1000",
    "b = 1 -> x <= 1, 3, indicator",
    "1 <= x >= 0, 3, the same way",
    "x <= 1;max, 4, second objective",
    "/* open, 3, never closed",
    "x + bin <= 5;gen;x;bin;y, 6, may be the variable or start a section",
    "'x + y <= 5;gen;x, y', 5, only blanks separate",
    "bounds;1 <= x >= 0, 4, the same way",
    "x\u2212y <= 1, 3, U+2212",
    "x + 2\u00A0y <= 1, 3, NO-BREAK SPACE",
    "bounds;x, 5, or free"
  })
  void aFaultIsNamedWithItsLine(String text, int line, String cause) {
    samples.assertRefused("a.lp", with(text), line, cause);
  }

  @ParameterizedTest
  @CsvSource({
    "\\* closed *\\ x <= 1, :3:14: warning: the rest of this line",
    "2 (x + y) <= 1, :3:3: warning: (x is read as one name",
    "x!= 1, :3:1: warning: x! is read as one name",
    "x <= 1;gen;X, :5:1: warning: X is in no row",
    "x <= 1;bounds;x <= -1, :5:1: warning: the upper bound of x is below",
    "x <= 9;bounds;x <= 5;bin;x, :7:1: warning: x is binary",
    "x + bin <= 1;Generals;x;bin, :6:1: warning: bin is taken for the variable"
  })
  void whatIsLegalButLikelyASlipGetsAWarning(String text, String warning) throws IOException {
    String first = samples.read("a.lp", with(text)).warnings().get(0);
    assertTrue(first.contains(warning), first);
  }

  @Test
  void aFileThatIsCutShortIsRefused() {
    samples.assertEveryCutIsRefused("a.lp", BAKERY);
  }

  @Test
  void theFaultIsShownAndCannotSteerATerminal() {
    String message =
        assertThrows(FormatException.class, () -> samples.read("a.lp", with("x <= \033[2J")))
            .getMessage();
    assertTrue(
        message.endsWith("a.lp:3:6: expected a number, but found ?\n  x <= ?[2J\n       ^"),
        message);
  }
}
