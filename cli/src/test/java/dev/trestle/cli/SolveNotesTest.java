package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code solve} says of large bounds and of warm starts, and when it says nothing. */
class SolveNotesTest {
  private static final String FLOATS =
      """
      var 0.0..9.0: x :: output_var; var 0.0..9.0: y :: output_var; var float: sum;
      var 1..3: m :: output_var; var 1..3: n;
      constraint trestle_all_different([m, n]);
      constraint float_lin_eq([1.0, 1.0, -1.0], [x, y, sum], 0.0);
      constraint float_le(sum, 10.0);
      """;

  @TempDir Path folder;

  private Call solve(String text, String... options) throws IOException {
    String file = Files.writeString(folder.resolve("model"), text).toString();
    return Call.of(
        "", Stream.concat(Stream.of("solve", file), Stream.of(options)).toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource({
    "max; x;st; x - y <= 1;bounds; y <= 1e+20;end, optimal, 1e20 of y",
    "min; x;st; c: x + 3 >= -1e25;bounds; x free;end, optimal, -1e25 of c",
    "max; x;st; c: 7 x <= 1e20;general; x;end, optimal, 1e20 of c",
    "ROWS; N o; L c;COLUMNS; x o 1 c 1;RHS; r c 5;RANGES; r c 1e20;BOUNDS; FR b x;ENDATA, optimal, -1e20 of c",
    "min; x;st; 0.001 x >= 1e18;bounds; x <= 1e20;end, infeasible, 1e20 of x",
    "max; b - 1e-25 y;st; y - 1e21 b >= 0;bounds; y <= 1e20;binary; b;end, optimal, 1e20 of y"
  })
  void anAnswerThatRestsOnALargeBoundSaysSo(String text, String status, String bound)
      throws IOException {
    Call call = solve(text.replace(';', '\n'));
    assertTrue(call.out().startsWith("status:    " + status), call.toString());
    assertTrue(
        call.err().contains("warning: the answer rests on the bound " + bound), call.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "max; x;st; x + y <= 1;bounds; -1e20 <= x <= 1e20;end",
        "max; x;st; 2 x + y <= 5;bounds; x <= 1e20;general; x;end",
        "max; x;st; x >= 2; x <= 1;bounds; x <= 1e20;end",
        "max; x + y;st; x >= 2;bounds; x <= 1e20;end",
        "max; x;st; x <= 9.9e19;end"
      })
  void anyOtherDoesNot(String text) throws IOException {
    assertEquals("", solve(text.replace(';', '\n')).err());
  }

  @Test
  void aFractionIsNotTakenForARoundedNumber() throws IOException {
    String text = "min\n x\nst\n x >= 1/3\n 1/7 x <= 1/22\nend";
    assertEquals(new Call(1, "status:    infeasible\n", ""), solve(text));
    assertEquals(1, solve(text, "--float-tolerance", "1e-9").status());
  }

  @Test
  void aRunWithoutASolutionAtItsLimitNamesTheToleranceIfItsRowsLookRounded() throws IOException {
    String text =
        "min\n x\nst\n 0.33333333 x + 0.14285714 y + z = 7\n x + y + z >= 9\ngeneral\n x y z\nend";
    assertTrue(solve(text, "--work-limit", "1").err().contains("--float-tolerance 1e-9"));
    assertEquals(
        "", solve(text.replace("333333", "").replace("285714", ""), "--work-limit", "1").err());
  }

  @Test
  void aWarmStartOfFloatsIsTheFirstSolution() throws IOException {
    String start =
        "solve :: warm_start_array([warm_start([x, y], [2.5, 4]), warm_start([m], [2])])";
    String first = "x = 2.5;\ny = 4.0;\nm = 2;\n----------\n";
    assertEquals(new Call(0, first, ""), solve(FLOATS + start + " satisfy;", "-p", "0"));
    Call call = solve(FLOATS + start + " maximize x;", "-i");
    assertTrue(call.out().startsWith(first) && call.out().contains("x = 9.0;"), call.toString());
  }

  @Test
  void aWarmStartThatCannotBeUsedGetsAWarning() throws IOException {
    Call call = solve(FLOATS + "solve :: warm_start([x, y], [8.0, 8.0]) maximize x;");
    assertTrue(call.out().startsWith("x = 9.0;"), call.toString());
    assertTrue(
        call.err().contains("6:1: warning: the floats of warm_start are ignored"), call.err());
    call = solve(FLOATS + "solve :: warm_start([x], [1.0]) satisfy;", "-a");
    assertTrue(call.err().contains("solutions are being listed"), call.err());
  }
}
