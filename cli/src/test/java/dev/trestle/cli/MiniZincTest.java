package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flattens models with the solver library and solves them, if MiniZinc is installed. */
class MiniZincTest {
  @TempDir Path folder;

  private Path flatten(String model, String... options) throws IOException, InterruptedException {
    Path source =
        Files.writeString(folder.resolve("model.mzn"), "include \"globals.mzn\";\n" + model);
    Path flat = folder.resolve("model.fzn");
    List<String> command =
        new ArrayList<>(
            List.of(
                "minizinc",
                "--solver",
                "../formats/minizinc/trestle.msc",
                "-c",
                source.toString(),
                "--fzn",
                flat.toString()));
    command.addAll(List.of(options));
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException notInstalled) {
      return org.junit.jupiter.api.Assumptions.abort("MiniZinc is not installed");
    }
    String messages = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), messages);
    return flat;
  }

  private static List<String> solutions(Path flat) {
    Call call = Call.of("", "solve", "-a", flat.toString());
    assertTrue(call.out().endsWith("==========\n"), call.toString());
    return Stream.of(call.out().replace("==========\n", "").split("----------\n"))
        .sorted()
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "all_different(x)",
        "circuit(x)",
        "inverse(x, array1d(0..3, [x[1], x[0], x[3], x[2]]))",
        "count(x, 2, x[0])",
        "cumulative(x, array1d(0..3, [1, 2, x[0], 0]), array1d(0..3, [2, 1, 1, 3]), 3)",
        "disjunctive([x[0], x[1], x[2]], [2, x[3], 0])",
        "disjunctive_strict([x[0], x[1], x[2]], [2, x[3], 0])",
        "lex_less([x[0], x[1]], [x[2], x[3], 0])",
        "lex_lesseq([x[0] > 1, x[1] > 1], [x[2] > 0, x[3] > 2])",
        "regular([v + 1 | v in x], 2, 4, [|1, 2, 0, 1|2, 1, 1, 0|], 1, {2})",
        "table([x[0], x[2]], [|1, 2|3, 0|])",
        "table([x[0] > 1, x[1] > 2], [|true, false|false, true|])",
        "global_cardinality(x, [1, 2], [x[0], 1])",
        "global_cardinality(x, [0, 1, 2, 3], [x[0], x[1], x[2], x[3]])",
        "global_cardinality_closed(x, [1, 2], [x[0], 2])",
        "global_cardinality(x, [1, 3], [1, 0], [2, 1])",
        "global_cardinality_closed(x, [1, 3], [1, 0], [4, 1])"
      })
  void aGlobalIsHandedOverWholeAndMeansWhatItsDecompositionDoes(String constraint)
      throws IOException, InterruptedException {
    String model = "array[0..3] of var 0..3: x; constraint " + constraint + "; solve satisfy;";
    Path whole = flatten(model);
    assertTrue(Files.readString(whole).contains("constraint trestle_"));
    List<String> found = solutions(whole);
    assertEquals(solutions(flatten(model, "-G", "std")), found);
  }

  @Test
  void setsBecomeBooleans() throws IOException, InterruptedException {
    Path flat =
        flatten(
            "array[1..2] of var set of 1..4: s; constraint card(s[1]) = 2 /\\ s[2] = 1..4 diff s[1]; solve :: set_search(s, input_order, indomain_min) satisfy;");
    assertTrue(Files.readString(flat).contains("trestle_set_search"));
    assertEquals(6, solutions(flat).size());
  }
}
