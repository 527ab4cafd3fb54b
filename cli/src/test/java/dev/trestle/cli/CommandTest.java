package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandTest {
  private static final String PIGEONS =
      "_L == freshList 20, domain _L 1 19, all_different _L, labeling [] _L";

  private static Call run(String... arguments) {
    return Call.of("", arguments);
  }

  @Test
  void theStatusTellsWhatWasEstablished() {
    assertEquals(
        new Call(0, "{ K -> 25 }\n", ""), run("../examples/ecircuit", "-g", "ecircuit 0.001 == K"));
    assertEquals(new Call(1, "no\n", ""), run("-g", "X > Y, Y > X"));
    assertEquals(
        new Call(3, "", "The time limit was reached before any answer.\n"),
        run("--time-limit", "0.05", "-g", PIGEONS));
  }

  @ParameterizedTest
  @CsvSource({
    "--jsno, Did you mean `--json`",
    "missing.toy, cannot read missing.toy",
    "-n=0, from 1 up",
    "--tolerance=-1, not negative",
    "--nonlinear=wait, 'propagate'",
    "--time-limit=soon, expected a number",
    "-g=(1, <goal>:1:1",
    "-g=nope, unknown name"
  })
  void badInputGetsAMessageAndStatusTwo(String argument, String message) {
    Call call = run(argument);
    assertEquals(2, call.status());
    assertTrue(call.err().contains(message), call.err());
  }

  @Test
  void jsonHasALineForEachAnswerAndASummary() {
    List<String> lines =
        run("--json", "-n", "1", "-g", "X == (\"a\\\"\" // \"b\"), Y #> 0").out().lines().toList();
    assertEquals(
        "{\"bindings\": {\"X\": \"\\\"a\\\\\\\"\\\"\"}, \"constraints\": [\"Y in 1..sup\"], \"proved\": true}",
        lines.get(0));
    assertTrue(
        lines
            .get(1)
            .startsWith("{\"status\": \"stopped\", \"answers\": 1, \"stats\": {\"nodes\": "));
    assertEquals("92\n", run("--count", "../examples/queens.toy", "-g", "queens [] 8 == Q").out());
  }

  @Test
  void whyNamesOnlyTheConstraintsThatConflict() {
    String goal = "X > 1, Y > 0, X < Y, Z == 2, Y < 1";
    Call asked = run("--why", "-g", goal);
    assertEquals(1, asked.status());
    String reasons = "  <goal>:1:1: X > 1\n  <goal>:1:15: X < Y\n  <goal>:1:30: Y < 1\n";
    assertEquals("no\nThese constraints cannot hold together:\n" + reasons, asked.out());
    assertEquals(asked.out(), Call.of(goal + "\n/why\n").out());
  }

  @Test
  void whySaysWhenTheSetMayNotBeMinimal() {
    // Without its last constraint the goal has an answer, but only a conditional one.
    String goal = "X * Y > 1, X == 0";
    String out = run("--why", "--nonlinear", "delay", "-g", goal).out();
    assertTrue(out.endsWith("may not be minimal: without some of it, the goal was not decided.\n"));
    assertEquals(out, Call.of(goal + "\n/why\n", "--nonlinear", "delay").out());
  }

  @Test
  void whyBlamesTheResistorsOfTheCircuitAsPrinted(@TempDir Path folder) throws IOException {
    String printed =
        Files.readString(Path.of("../examples/ecircuit.toy"))
            .replace(
                "R1 == 100000, 100000 <= R2, R2 <= 400000",
                "R1 == 10000, 10000 <= R2, R2 <= 40000");
    Path file = Files.writeString(folder.resolve("printed.toy"), printed);
    List<String> reasons =
        run("--why", file.toString(), "-g", "ecircuit 0.001 == K")
            .out()
            .lines()
            .filter(line -> line.startsWith("  "))
            .map(line -> line.substring(line.lastIndexOf(": ") + 2))
            .toList();
    assertEquals(
        List.of("R1 == 10000", "10000 <= R2", "R == R1 * R2 / (R1 + R2)", "50000.0 <= R"), reasons);
  }

  @Test
  void aRefutedNonLinearConstraintIsNamed() {
    Call call = run("-g", "X >= 2, Y == X * X, Y <= 3");
    assertTrue(
        call.err()
            .startsWith(
                "<goal>:1:9: the non-linear constraint `Y == X * X` was refuted; `--nonlinear delay`"),
        call.err());
    assertTrue(
        run("--nonlinear", "delay", "-g", "X >= 2, Y == X * X, Y <= 3")
            .out()
            .startsWith("conditional: "));
  }

  @Test
  void aPipedSessionSurvivesItsErrors(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("good.toy"), "f = 1");
    Files.writeString(folder.resolve("bad.toy"), "f = (");
    Call call =
        Call.of(
            "/cd "
                + folder
                + "\n/load(good)\n/load bad.toy\n/nonsense\nX == f,\n Y == [X,\n 2]\n/ls\n/quit\nf\n");
    assertEquals("{ X -> 1, Y -> [1, 2] }\nbad.toy\ngood.toy\n", call.out());
    assertTrue(
        call.err().contains("bad.toy:1:5") && call.err().contains("/nonsense: no such command"));
    assertEquals(2, call.status());
  }

  @Test
  void aLoopRunsInASmallHeapAndAnEndlessRecursionIsStopped(@TempDir Path folder)
      throws IOException, InterruptedException {
    Path file =
        Files.writeString(
            folder.resolve("loops.toy"),
            "down N :- N > 0, down (N - 1)\ndown 0 = true\nendless N = 1 + endless N");
    Process process =
        new ProcessBuilder(
                Stream.concat(TerminalTest.java("-Xmx32m").stream(), Stream.of(file.toString()))
                    .toList())
            .redirectErrorStream(true)
            .start();
    try (Writer input = process.outputWriter()) {
      input.write("endless 0\ndown 3000000\nfoldl (+) 0 (filter even [1 .. 3000000])\n");
    }
    List<String> lines = process.inputReader().lines().toList();
    assertTrue(lines.get(0).startsWith("out of memory"), lines.get(0));
    assertEquals(List.of("yes", "2250001500000"), lines.subList(1, lines.size()));
    assertEquals(2, process.waitFor());
  }

  @Test
  void threadsCountTheSameAndRefuseOutput() {
    String goal = "domain [A, B, C] 0 9, all_different [A, B, C], labeling [] [A, B, C]";
    assertEquals(new Call(0, "720\n", ""), Call.of("", "--threads", "3", "--count", "-g", goal));
    assertEquals(
        new Call(0, "5\n", ""), Call.of("", "--threads", "3", "--count", "-n", "5", "-g", goal));
    Call session = Call.of("/threads 2\nputStrLn \"a\"\n/threads 1\nputStrLn \"b\"\n");
    assertEquals("b\n", session.out());
    assertTrue(session.err().contains("cannot be split"), session.err());
    assertTrue(
        Call.of("", "--threads", "5000", "-g", "true").err().contains("from 1 to 1024 threads"));
    assertTrue(
        Call.of("", "solve", "-p", "1.5", "any.lp")
            .err()
            .contains("-p: expected a whole number from 1 up"));
  }
}
