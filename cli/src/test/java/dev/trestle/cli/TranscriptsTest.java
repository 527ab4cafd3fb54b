package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

  /** The blocks marked "toy" so far make up the program that a transcript runs with. */
  @ParameterizedTest
  @MethodSource("pages")
  void replay(Path page, @TempDir Path folder) throws IOException {
    StringBuilder program = new StringBuilder();
    String[] parts = Files.readString(page).split("```");
    for (int i = 1; i < parts.length; i += 2) {
      List<String> lines = parts[i].lines().skip(1).toList();
      if (parts[i].startsWith("toy")) {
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
            new String[] {Files.writeString(folder.resolve("page.toy"), program).toString()},
            new Console(new BufferedReader(new StringReader(input)), both, both, false));
        assertEquals(expected, output.toString().replace("\r", ""), page + ": " + lines.get(0));
      }
    }
  }
}
