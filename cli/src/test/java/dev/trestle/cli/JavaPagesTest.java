package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the Java and the commands of the manual's pages, and compares what they say comes out. */
class JavaPagesTest {
  /** An expression, and in a comment what it prints as. */
  private static final Pattern CLAIM = Pattern.compile("(.*); +// (.*)");

  /** A command, and the indented lines up to the next one or to the end of the block. */
  private static final Pattern TRANSCRIPT =
      Pattern.compile("(?m)^    \\$ \\./trestle (.*)\n((?:\n?    (?!\\$ ).*\n)*)");

  private static final String HEAD =
      """
      import dev.trestle.*; import dev.trestle.formats.*; import dev.trestle.toy.*;
      import java.nio.file.*; import java.time.*; import java.util.*; import java.util.stream.*;
      import java.util.concurrent.atomic.*;
      public class Page { public static void run(List<String> out, Path dir) throws Exception {{
      """;

  @TempDir Path folder;

  private static String page(String name) throws IOException {
    return Files.readString(Path.of("../docs", name)).replace("\r", "");
  }

  /** The blocks make one program. A block that makes a new model starts a new scope. */
  @ParameterizedTest
  @ValueSource(strings = {"java.md", "fleet.md", "infeasible.md"})
  void theJavaGivesWhatItsCommentsSay(String name) throws Exception {
    StringBuilder source = new StringBuilder(HEAD);
    List<String> expected = new ArrayList<>();
    Matcher blocks = Pattern.compile("(?s)```java\n(.*?)```").matcher(page(name));
    while (blocks.find()) {
      source.append(blocks.group(1).startsWith("Model model =") ? "}{\n" : "");
      for (String line : blocks.group(1).lines().toList()) {
        Matcher claim = CLAIM.matcher(line);
        if (claim.matches()) {
          expected.add(claim.group(2));
        }
        source.append(claim.matches() ? "out.add(\"\" + " + claim.group(1) + ");" : line);
        source.append('\n');
      }
    }
    assertFalse(expected.isEmpty());
    String program =
        (source + "}}}")
            .replace("Path.of(\"examples/", "Paths.get(\"../examples/")
            .replace("Path.of(", "dir.resolve(");
    assertEquals(String.join("\n", expected), String.join("\n", run(program)));
  }

  private List<String> run(String program) throws Exception {
    Path file = Files.writeString(folder.resolve("Page.java"), program);
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, "-proc:none", file.toString());
    assertEquals(0, status, errors.toString(StandardCharsets.UTF_8));
    List<String> found = new ArrayList<>();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      loader.loadClass("Page").getMethod("run", List.class, Path.class).invoke(null, found, folder);
    }
    return found;
  }

  @ParameterizedTest
  @ValueSource(strings = {"infeasible.md", "files.md"})
  void theCommandsPrintWhatIsShown(String name) throws IOException {
    List<MatchResult> transcripts = TRANSCRIPT.matcher(page(name)).results().toList();
    assertFalse(transcripts.isEmpty());
    for (MatchResult transcript : transcripts) {
      Call call =
          Call.of(
              "",
              Stream.of(transcript.group(1).split(" ")).map(this::placed).toArray(String[]::new));
      assertEquals(transcript.group(2).replaceAll("(?m)^    ", ""), call.out() + call.err());
    }
  }

  private String placed(String word) {
    return word.startsWith("examples/")
        ? "../" + word
        : word.endsWith(".sol") ? folder.resolve(word).toString() : word;
  }
}
