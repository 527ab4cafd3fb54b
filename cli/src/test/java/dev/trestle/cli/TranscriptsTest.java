package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays every transcript in the manual: the prompted lines must print the indented ones. */
class TranscriptsTest {
  private static final String PROMPT = "Trestle\\(R\\+FD(\\+p)?\\)> ";

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> pages = Files.list(Path.of("../docs"))) {
      return Stream.concat(
          pages.filter(Files::isRegularFile).toList().stream(), Stream.of(Path.of("../README.md")));
    }
  }

  /**
   * The blocks marked "toy" so far make up the program that a transcript runs with. A block whose
   * mark has a file's name is that file, and a value that is kept lasts to the end of the page.
   */
  @ParameterizedTest
  @MethodSource("pages")
  void replay(Path page, @TempDir Path folder) throws IOException {
    // A page's own name could hide a library such as graphics.toy.
    Path source = folder.resolve(page.endsWith("rota.md") ? "rota.toy" : "page.toy");
    StringBuilder preamble = new StringBuilder();
    StringBuilder program = new StringBuilder();
    String[] parts = Files.readString(page).split("```");
    for (int i = 1; i < parts.length; i += 2) {
      List<String> lines = parts[i].lines().skip(1).toList();
      String[] mark = parts[i].lines().findFirst().orElseThrow().split(" ");
      if (mark.length > 1) {
        Files.write(folder.resolve(mark[1]), lines);
        preamble.insert(0, "/cd " + folder + "\n");
      } else if (mark[0].equals("toy")) {
        program.append(program.isEmpty() ? "" : "\n");
        lines.forEach(line -> program.append(line).append('\n'));
      }
      if (lines.get(0).matches(PROMPT + ".*")) {
        String input =
            lines.stream()
                .filter(line -> !line.startsWith(" "))
                .map(line -> line.replaceFirst(PROMPT, "") + "\n")
                .collect(Collectors.joining());
        String expected =
            lines.stream()
                .filter(line -> line.startsWith(" "))
                .map(line -> line.substring(4) + "\n")
                .collect(Collectors.joining());
        StringWriter output = new StringWriter();
        PrintWriter both = new PrintWriter(output);
        Main.run(
            new String[] {Files.writeString(source, program).toString()},
            new Console(new BufferedReader(new StringReader(preamble + input)), both, both, false));
        assertEquals(
            expected,
            output.toString().replace("\r", "").replace(folder + File.separator, ""),
            page + ": " + lines.get(0));
        input
            .lines()
            .filter(Session::keepsValue)
            .forEach(line -> preamble.append(line).append('\n'));
      }
    }
  }

  @Test
  void theWalkThroughEndsWithTheFilesOfItsExample(@TempDir Path folder) throws IOException {
    replay(Path.of("../docs/rota.md"), folder);
    for (String name : List.of("staff.csv", "week.csv", "rota.toy", "page.toy")) {
      assertEquals(
          Files.readAllLines(Path.of("../examples/rota", name)),
          Files.readAllLines(folder.resolve(name)),
          name);
    }
    assertEquals(6, Files.readAllLines(folder.resolve("rota.csv")).size());
  }
}
