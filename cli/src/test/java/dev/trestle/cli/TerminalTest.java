package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Drives the REPL through a real pseudo-terminal, which util-linux's {@code script} provides. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TerminalTest {
  private static final String PROMPT = "Trestle(R+FD+p)> ";

  @TempDir Path folder;
  private Process process;

  static List<String> java(String option) {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        option,
        "-XX:+UseSerialGC",
        "-cp",
        System.getProperty("java.class.path"),
        Main.class.getName());
  }

  private void start() throws IOException {
    Assumptions.assumeTrue(
        System.getProperty("os.name").equals("Linux")
            && Files.isExecutable(Path.of("/usr/bin/script")));
    // A background job inherits an ignored SIGINT, and the JVM then leaves it ignored.
    String command =
        Stream.concat(Stream.of("env", "--default-signal=INT"), java("-Xmx256m").stream())
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(Collectors.joining(" "));
    ProcessBuilder builder =
        new ProcessBuilder(
                "/usr/bin/script", "-qefc", "stty cols 200 rows 50; exec " + command, "/dev/null")
            .directory(folder.toFile())
            .redirectErrorStream(true);
    builder
        .environment()
        .putAll(
            Map.of(
                "TERM",
                "xterm",
                "SHELL",
                "/bin/sh",
                "TRESTLE_HISTORY",
                folder.resolve("history").toString()));
    process = builder.start();
    type("", PROMPT);
  }

  @AfterEach
  void stop() {
    if (process != null) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  /** Sends keys, and reads the screen until each of the texts has appeared in turn. */
  private void type(String keys, String... expected) throws IOException {
    process.outputWriter().append(keys).flush();
    for (String text : expected) {
      StringBuilder screen = new StringBuilder();
      while (screen.indexOf(text) < 0) {
        int next = process.inputReader().read();
        assertTrue(next >= 0, () -> "no " + text + " in " + screen);
        screen.append((char) next);
      }
    }
  }

  @Test
  void aSessionFromStartToEnd() throws IOException, InterruptedException {
    Files.writeString(folder.resolve("colours.toy"), "favourite = 1 // 2 // 3");
    start();
    type("/loa\tcol\t\r", "Loaded colours.toy", PROMPT);
    type("favou\t== X,\r", "> ");
    type("X #== R\r", "{ X -> 1, R -> 1 }", "sol.1, more solutions (y/n/d/a) [y]? ");
    type("a\r", "X -> 2", "X -> 3", "no", PROMPT);
    type("X #== R, R > 4.3\r", "[y]? ");
    type("d\r", "Bridges:  X #== R", "R to FD:  X #>= 5", "[y]? ");
    type("n\r", PROMPT);
    type("_L == freshList 20, domain _L 1 19, all_different _L, labeling [] _L\r", " nodes");
    type("\003", "stopped", PROMPT);
    type("/help foldl\r", "foldl :: (B -> A -> B) -> B -> [A] -> B", PROMPT);
    type("size Xs = case Xs of\r", "> ");
    type("  [] -> 100\r", "> ");
    type("  _ -> 200\r\r", "size :: [A] -> Num", PROMPT);
    type("include \"gui.toy\"\r", "Included", PROMPT);
    type("gui \"Size\" [1] (label . show . size)\r", "Open http://127.0.0.1:");
    type("\003", "Elapsed", PROMPT);
    type("size [] + size [1]\r", "300", PROMPT);
    type("6 * 7\r", "42", PROMPT);
    type("\004");
    assertEquals(0, process.waitFor());

    start();
    type("\033OA\r", "42", PROMPT);
  }
}
