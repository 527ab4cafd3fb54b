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
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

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

  /** The same lists are tried on the newest MiniZinc by {@code .ci/minizinc}. */
  private static List<String> lines(String name) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/minizinc", name)).stream()
        .filter(line -> !line.startsWith("%"))
        .toList();
  }

  static List<String> globals() throws IOException {
    return lines("globals.txt");
  }

  static List<String> counted() throws IOException {
    return lines("counted.txt");
  }

  @ParameterizedTest
  @MethodSource("globals")
  void aGlobalIsHandedOverWholeAndMeansWhatItsDecompositionDoes(String constraint)
      throws IOException, InterruptedException {
    String model = "array[0..3] of var 0..3: x; constraint " + constraint + "; solve satisfy;";
    Path whole = flatten(model);
    assertTrue(Files.readString(whole).contains("constraint trestle_"));
    List<String> found = solutions(whole);
    assertEquals(solutions(flatten(model, "-G", "std")), found);
  }

  @ParameterizedTest
  @MethodSource("counted")
  void aModelHasAsManySolutionsAsItSays(String line) throws IOException, InterruptedException {
    String[] countAndModel = line.split(" ", 2);
    assertEquals(Integer.parseInt(countAndModel[0]), solutions(flatten(countAndModel[1])).size());
  }
}
