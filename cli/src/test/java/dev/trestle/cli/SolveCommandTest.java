package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolveCommandTest {
  private static final String PAIRS =
      "var 1..3: x :: output_var; var bool: b; array [1..2] of var bool: bs :: output_array([0..1]) = [b, true]; constraint int_le_reif(x, 1, b);";
  private static final String ORDER =
      "solve :: int_search([x], input_order, indomain_min, complete) ";

  @TempDir Path folder;

  private Call solve(String text, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("problem"), text);
    return Call.of(
        "",
        Stream.concat(Stream.of("solve", file.toString()), Stream.of(options))
            .toArray(String[]::new));
  }

  /** Only on one thread is the order of the solutions fixed. */
  private String inOrder(String goal, String... options) throws IOException {
    String[] alone = Stream.concat(Stream.of("-p", "1"), Stream.of(options)).toArray(String[]::new);
    return solve(PAIRS + ORDER + goal, alone).out();
  }

  private static String shown(int x) {
    return "x = " + x + ";\nbs = array1d(0..1, [" + (x == 1) + ", true]);\n----------\n";
  }

  @Test
  void aLinearFileIsReportedForPeopleOrAsJson() throws IOException {
    String file = "max\n x + y - z\nst\n 3 x <= 1\n 2 y <= 5\ngen\n y\nend";
    assertEquals(
        new Call(
            0,
            "status:    optimal\nobjective: 7/3 (~2.333333333333)\nbound:     7/3 (~2.333333333333)\ngap:       0%\n\n2 of 3 values are not zero:\n  x  1/3 (~0.3333333333333)\n  y  2\n",
            ""),
        solve(file));
    assertTrue(
        solve(file, "--json")
            .out()
            .startsWith(
                "{\"status\": \"optimal\", \"objective\": \"7/3\", \"bound\": \"7/3\", \"values\": {\"x\": \"1/3\", \"y\": \"2\", \"z\": \"0\"}, \"stats\": {"));
    assertTrue(
        solve("max\n x\nend", "--json")
            .out()
            .startsWith("{\"status\": \"unbounded\", \"objective\": null"));
  }

  @Test
  void theStatusTellsWhatWasEstablished() throws IOException {
    String impossible = "min\nst\n a: x + y >= 3\n b: z <= 1\n c: x + y <= 2\nend";
    assertEquals(
        new Call(1, "status:    infeasible\n\nThese cannot hold together:\n  a\n  c\n", ""),
        solve(impossible, "--why"));
    assertEquals(new Call(3, "status:    unknown\n", ""), solve(impossible, "--time-limit", "0"));
    for (Call call :
        List.of(
            solve("hello"),
            solve("min\n x +"),
            solve("min end", "-n", "-1"),
            Call.of("", "solve"),
            Call.of("", "solve", "missing.mps"),
            Call.of("", "solve", folder.toString()))) {
      assertEquals(2, call.status());
      assertTrue(call.out().isEmpty() && !call.err().contains("internal"), call.err());
    }
  }

  @Test
  void whySaysWhetherTheSetIsMinimal() throws IOException {
    assertTrue(
        solve("min\nst\n a: x >= 3\n b: x <= 2\nend", "--why", "--json")
            .out()
            .contains("\"conflict\": [\"a\", \"b\"], \"minimal\": true"));
  }

  @Test
  void theTimeLimitEndsTheReading() throws IOException {
    String faultAtTheEnd = "min\nst\n" + " x + y >= 1\n".repeat(20_000) + "?";
    assertEquals(2, solve(faultAtTheEnd).status());
    assertEquals(
        new Call(3, "status:    unknown\n", ""), solve(faultAtTheEnd, "--time-limit", "0"));
  }

  @Test
  void theProtocolSaysWhenTheSearchIsComplete() throws IOException {
    assertEquals(shown(1), inOrder("satisfy;"));
    assertEquals(shown(1) + shown(2), inOrder("satisfy;", "-n", "2"));
    assertEquals(shown(1) + shown(2) + shown(3) + "==========\n", inOrder("satisfy;", "-a"));
    assertEquals(
        shown(3) + "==========\n", solve(PAIRS + ORDER + "maximize x;", "-f", "-r", "7").out());
    assertEquals(shown(1) + shown(2) + shown(3) + "==========\n", inOrder("maximize x;", "-i"));
    assertEquals(shown(1), inOrder("maximize x;", "-n", "1"));
    assertEquals(
        new Call(1, "=====UNSATISFIABLE=====\n", ""),
        solve(PAIRS + "constraint int_le(4, x); solve satisfy;", "-a"));
    assertEquals(
        new Call(0, "=====UNKNOWN=====\n", ""),
        solve(PAIRS + "solve satisfy;", "--minizinc", "--time-limit", "0"));
    assertEquals(
        "=====UNBOUNDED=====\n", solve("var int: x :: output_var; solve maximize x;").out());
    assertTrue(
        solve(PAIRS + "solve minimize x;", "-s")
            .out()
            .matches("(?s).*%%%mzn-stat: objective=1\n.*%%%mzn-stat-end\n"));
  }

  @Test
  void allCoresPrintEachSolutionOnceAndWhole() throws IOException {
    String out = solve(PAIRS + ORDER + "satisfy;", "-a").out();
    assertEquals(
        List.of("==========\n", shown(1), shown(2), shown(3)),
        Stream.of(out.split("(?<=-\n)")).sorted().toList());
    assertTrue(out.endsWith("==========\n"));
  }

  @Test
  void anUnboundedVariableHasEverMoreSolutions() throws IOException {
    String out =
        solve("var int: x :: output_var; constraint int_le(5, x); solve satisfy;", "-n", "3").out();
    assertEquals(3, out.lines().filter(line -> line.startsWith("x = ")).distinct().count());
  }

  @Test
  void aFloatRelationMayMissByTheTolerance() throws IOException {
    String nearly =
        "var float: x :: output_var; constraint float_lin_eq([3.0], [x], 1.0); constraint float_eq(x, 0.3333333333); solve satisfy;";
    assertTrue(solve(nearly).out().startsWith("x = 0.33333333"));
    assertEquals(1, solve(nearly, "--float-tolerance", "0").status());
    assertEquals(1, solve(nearly.replace("3333333333", "333333")).status());
    assertTrue(
        solve("var float: x :: output_var; constraint float_lt(1.0, x); solve minimize x;")
            .out()
            .matches("x = 1\\.00000000\\d+;\n-+\n=+\n"));
  }

  @Test
  void aNonlinearOptimumIsProvedToItsTolerance() throws IOException {
    String reals =
        """
        var 0.0..9.0: x :: output_var; var 0.0..9.0: y; var 0.0..18.0: sum; var 2.0..81.0: area;
        constraint float_times(x, y, area); constraint float_plus(x, y, sum);
        """;
    String choice =
        """
        var bool: narrow; var bool: wide; constraint bool_clause([narrow, wide], []);
        constraint float_le_reif(x, 1.5, narrow); constraint float_le_reif(4.0, x, wide);
        """;
    for (String model : List.of(reals, reals + choice)) {
      String out = solve(model + "solve minimize sum;").out();
      assertTrue(out.matches("x = 1\\.41421356237\\d+;\n-+\n==========\n"), out);
    }
  }
}
