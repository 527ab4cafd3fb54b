package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code trestle check}, and the options of {@code solve} for starts, solutions, gaps and logs. */
class SolutionFilesTest {
  @TempDir Path folder;
  private String model;

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace(';', '\n')).toString();
  }

  @BeforeEach
  void writeModel() throws IOException {
    model =
        file(
            "a.lp",
            "max; n + x + z;st; third: 3 x = 1; cap: 2 n + z <= 5;bounds; z <= 0.25;general; n;end");
  }

  @Test
  void aWrittenSolutionIsExactAndCanBeStartedFrom() throws IOException {
    String solution = folder.resolve("a.sol").toString();
    assertEquals(0, Call.of("", "solve", model, "--solution", solution).status());
    assertEquals(
        "# Objective value = 2.5833333333333333333\nn 2\n# exactly 1/3\nx 0.33333333333333333333\nz 0.25\n",
        Files.readString(Path.of(solution)));
    assertEquals(
        new Call(0, "status:    feasible\nobjective: 31/12\n", ""),
        Call.of("", "check", model, solution));
    Call again = Call.of("", "solve", model, "--start", solution, "--solution", solution, "--log");
    assertTrue(
        again.out().contains("optimal") && again.err().contains("  hint\n"), again.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Objective value = 2;n 2;x 1/3;z -0",
        "solution status: optimal solution found;objective value:  2;n     2 \t(obj:1);x  1/3 \t(obj:1)",
        "=obj= 2;n 2.0e0;x 1/3",
        "Optimal - objective value 2.3;      0 n    2   1;**    1 x  1/3   0",
        "Model status;Optimal;;# Primal solution values;Feasible;Objective 2;# Columns 3;n 2;x 1/3;z 0;# Rows 2;third 1;cap 4",
        "Model status;Optimal;;# Primal solution values;Feasible;Objective 2;# Columns -2;n 2 0;x 1/3 1",
        "Objective 1;# Columns 3;n 0;x 1/3;z 0.25;Objective 2.3;# Columns 3;n 2;x 1/3;z 0",
        "Objective 1;# Columns -2;x 1/3 1;z 0.25 2;Objective 2.3;# Columns -2;n 2 0;x 1/3 1",
        "# Columns -2;n 2 0;x 1/3 1",
        "objective value: 2;n 2 (obj:1);quadobjvar 4 (obj:1);qmatrixvar 1;indslack_c 7 (obj:0);x 1/3",
        "objective value: unknown;n 2 (obj:1);x      unknown \t(obj:1)",
        "Optimal - objective value 2.3; 0 third 1 0; 1 cap 4 0; 0 n 2 1; 1 x 1/3 0; 2 z 0 0",
        "Optimal - objective value 2.3; 0 cons0 1 0; 0 n 2 1; 1 x 1/3 0",
        "Optimal - objective value 2.3; 1 x 1/3 0; 0 n 2 1",
        "name,solution;n,2;x,1/3;z,0",
        "Solution\tNote\t\"Name\";2\tok\tn;\t\t;\"1/3\"\t\t\"x\"",
        "name, solution,;n, 2,;,,;x, 1/3,"
      })
  void otherSolversFilesAreRead(String text) throws IOException {
    Call call = Call.of("", "check", model, file("a.sol", text));
    assertTrue(call.out().startsWith("status:    feasible\nobjective: 7/3\n"), call.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Columns;    Index Status        Lower        Upper       Primal         Dual  Name;        0     BS            0          inf            2            0  x;        1     LB         -inf          inf        1e-01           -7  Objective;Rows;    Index Status;        0     UB -inf 5 9 0  x;;Model status: Optimal;;Objective value: 2.1",
        "Columns;    Index Status        Lower        Upper       Primal         Dual  Type        Name;        0                   0          inf            2               Integer     x;        1                   0          inf          0.1               Continuous  Objective;Rows",
        "Objective 1;# Columns 2;x 1;Objective 0;Objective 2.1;# Columns 2;x 2;Objective 0.1",
        "Optimal - objective value 2.1;      0 x   9   0;      0 x   2   0;      1 Objective  0.1  0",
        "Optimal - objective value 2.1;      1 c   9   0;      2 x   2   0;      3 Objective  0.1  0",
        "Objective 0.1;x 2"
      })
  void valuesAreToldFromWhatIsAroundThem(String text) throws IOException {
    String named = file("b.lp", "max; x + Objective;st; x: x <= 5; c: x <= 6;end");
    assertEquals(
        new Call(0, "status:    feasible\nobjective: 2.1\n", ""),
        Call.of("", "check", named, file("a.sol", text)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"x(1,2),1", "\"x(1,2)\",1"})
  void aNameInCsvMayHaveAComma(String row) throws IOException {
    String indexed = file("b.lp", "min; x(1,2);st; x(1,2) = 1;end");
    assertEquals(0, Call.of("", "check", indexed, file("a.csv", "name,solution;" + row)).status());
  }

  @Test
  void aSparseSolutionMayHaveNoValues() throws IOException {
    String solution = file("a.sol", "Model status;Optimal;Feasible;Objective 0;# Columns 0");
    assertEquals(0, Call.of("", "check", file("b.lp", "min; x;st; x <= 1;end"), solution).status());
  }

  @Test
  void anUnknownValueIsNotZero() throws IOException {
    String solution = file("a.sol", "objective value: unknown;n 3;x unknown");
    Call call = Call.of("", "check", model, solution);
    assertTrue(call.status() == 1 && call.out().contains("n = 3"), call.toString());
    assertEquals(3, Call.of("", "check", model, solution, "--float-tolerance", "2").status());
    call = Call.of("", "solve", model, "--start", solution, "--log");
    assertTrue(call.status() == 0 && call.err().contains("values for 2 of 3"), call.toString());
  }

  @Test
  void missesAreNamedWithTheirSizes() throws IOException {
    String solution = file("a.sol", "n 2.5;# exactly 1/3;x 0.3333;z 1");
    assertEquals(
        new Call(
            1,
            """
            status:    infeasible
            objective: 3.8333

            4 misses, the greatest first:
              cap by 1: 6 is above 5
              the bounds of z by 0.75: 1 is above 0.25
              the integrality of n by 0.5: 2.5 is not 3
              third by 0.0001: 0.9999 is below 1
            """,
            ""),
        Call.of("", "check", model, solution));
    assertEquals(0, Call.of("", "check", model, solution, "--float-tolerance", "1").status());
    assertTrue(
        Call.of("", "check", model, solution, "--json")
            .out()
            .contains(
                "{\"name\": \"third\", \"by\": \"0.0001\", \"found\": \"0.9999\", \"wanted\": \"1\"}"));
  }

  @ParameterizedTest
  @CsvSource({
    "b 0;x 3, 0, feasible",
    "b 1;x 3, 1, on by 1: 3 is above 2",
    "x 4, 1, ring by 6",
    "x 3;y 0.5, 1, set by 0.5",
    "s 1.5, 1, the bounds of s by 0.5",
    "s 0.25, 1, the bounds of s by 0.25"
  })
  void theExtensionsAreChecked(String values, int status, String line) throws IOException {
    String extended =
        file(
            "b.lp",
            "min; s;st; on: b = 1 -> x <= 2; ring: [ x^2 + y^2 ] <= 10;bounds; 2 <= s <= 5;binary; b;semi; s;sos; set: S1:: x:1 y:2;end");
    Call call = Call.of("", "check", extended, file("b.sol", values));
    assertTrue(call.status() == status && call.out().contains(line), call.toString());
  }

  @Test
  void aSolutionOfFlatZincIsCompleted() throws IOException {
    String zinc =
        Files.writeString(
                folder.resolve("a.fzn"),
                "var 0..9: n :: output_var;\nvar 0..3: m;\nconstraint int_le(n, m);\nsolve maximize n;")
            .toString();
    assertEquals(
        "status:    feasible\nobjective: 2\n",
        Call.of("", "check", zinc, file("a.sol", "n 2")).out());
    assertTrue(
        Call.of("", "check", zinc, file("a.sol", "n 4"))
            .out()
            .endsWith("int_le on line 3\n  n = 4\n"));
    assertTrue(
        Call.of("", "solve", zinc, "--start", file("a.sol", "n 1")).out().contains("n = 3;"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "n 1;y 2 | 2:1: the model has no variable y",
        "n 1;n 2 | 2:1: n has a value already, on line 1",
        "n 1,5 | 1:3: expected a number",
        "n 1/0 | 1:3: expected a number",
        "n 1 2 | 1:1: expected only a value after n",
        "n | 1:1: expected a name and a value",
        "'# nothing' | 1:1: the file has no values",
        "x 1;n 1.5 | 2:1: the hint 1.5 for n is not an integer",
        "n unknown;n 2 | 2:1: n has a value already, on line 1",
        "solution status: infeasible;no solution available | 2:1: the file has no values",
        "Model status;Infeasible;# Primal solution values;None;# Dual solution values;Feasible;# Columns 1;n 1 | 4:1: the file has no values",
        "Objective 1;# Columns 1;n 1;Objective 2;# Columns 3;n 2 | 5:1: only 1 of these values follow",
        "Columns;Index Status Lower Upper Primal Dual Name;0 0 inf n;Rows | 3:1: expected an index",
        "Optimal - objective value 2; 0 y 1 0; 1 x 1 0 | 2:4: the model has no variable y",
        "name,solution;n,1,5 | 2:1: this row has more cells",
        "name,solution;n, | 2:1: expected a name and a value",
        "z 3 | 1:1: the start for z is outside its bounds: 3 is above 0.25"
      })
  void aBadStartIsPlaced(String text, String message) throws IOException {
    Call call = Call.of("", "solve", model, "--start", file("a.sol", text));
    assertTrue(call.status() == 2 && call.err().contains("a.sol:" + message), call.toString());
  }

  @Test
  void badOptionsAreRefusedBeforeAnyWork() throws IOException {
    Map.of(
            "not negative",
            List.of("--gap", "-1"),
            "--work-limit: expected a whole number",
            List.of("--work-limit", "0"),
            "it is the model",
            List.of("--solution", model),
            "folder does not exist",
            List.of("--solution", folder.resolve("no/a.sol").toString()),
            "none.sol: there is no such file",
            List.of("--start", folder.resolve("none.sol").toString()))
        .forEach(
            (cause, option) -> {
              Call call = Call.of("", "solve", model, option.get(0), option.get(1));
              assertTrue(call.status() == 2 && call.err().contains(cause), call.toString());
            });
  }

  @Test
  void aStopAtTheGapIsNotCalledOptimal() throws IOException {
    Random random = new Random(1);
    Supplier<String> sum =
        () ->
            IntStream.range(0, 60)
                .mapToObj(j -> (500 + random.nextInt(500)) + " x" + j)
                .collect(Collectors.joining(" + "));
    String rows =
        Stream.generate(() -> sum.get() + " <= 20000;").limit(8).collect(Collectors.joining());
    String hard =
        file(
            "b.lp",
            "max;"
                + sum.get()
                + ";st;"
                + rows
                + "binary;"
                + sum.get().replaceAll("\\+? ?\\d+ x", "x")
                + ";end");
    assertTrue(
        Call.of("", "solve", hard, "-p", "1", "--gap", "20%")
            .out()
            .startsWith("status:    feasible (stopped at the gap limit)"));
    assertTrue(
        Call.of("", "solve", hard, "-p", "2", "--gap", "0.2", "--json")
            .out()
            .matches("(?s).*\"feasible\".*\"stoppedBy\": \"gap\".*"));
  }
}
