package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An explanation replays what a goal has read, and repeats none of its effects. */
class WhyWithInputTest {
  private static final String PROGRAM =
      """
      pick Least = X <== domain [X] 0 3, X /= 1, X >= Least, indomain X
      answer Text = print (pick (readInt (trim Text)))

      rota Rows = Shifts <== Shifts == map (\\_ -> _) Rows, domain Shifts 1 9,
        all (\\(S, Row) -> S <= intCell "latest" Row) (zip Shifts Rows),
        all_different Shifts, sumL Shifts >= 2, labeling [] Shifts

      main = do
        putStrLn "reading"
        appendFile "log.txt" "run\\n"
        Rows <- readCsv "staff.csv" ["latest"]
        writeCsv "rota.csv" [map show (rota Rows)]
      """;

  private Path folder;

  @BeforeEach
  void writeFiles(@TempDir Path temporary) throws IOException {
    folder = temporary;
    Files.writeString(folder.resolve("p.toy"), PROGRAM);
    Files.writeString(folder.resolve("least.txt"), "7\n");
    Files.writeString(folder.resolve("staff.csv"), "name,latest\nAnn,2\nBo,2\nCy,2\n");
  }

  /** What the prompt prints in the folder, without the places. */
  private String session(String lines) {
    return withoutPlaces(
        Call.of("/cd " + folder + "\n" + lines, folder.resolve("p.toy").toString()).out());
  }

  private static String withoutPlaces(String text) {
    return text.replaceAll("(?m)^ +.*p\\.toy:\\d+:\\d+: ", "- ");
  }

  private static void assertBlamesTheLeast(String out) {
    assertTrue(out.endsWith("together:\n- domain [X] 0 3\n- X >= Least\n"), out);
  }

  @Test
  void aRotaFromATable() throws IOException {
    String out = session("main\n/why\n");
    assertTrue(
        out.contains(
            "\n- domain Shifts 1 9\n- S <= intCell \"latest\" Row\n- all_different Shifts\n"),
        out);
    assertFalse(out.contains("sumL"), out);
    assertEquals(1, out.lines().filter("reading"::equals).count());
    assertEquals("run\n", Files.readString(folder.resolve("log.txt")));
    assertFalse(Files.exists(folder.resolve("rota.csv")));
  }

  @Test
  void wholeFilesAndHandles() {
    assertBlamesTheLeast(session("readFile \"least.txt\" >>= answer\n/why\n"));
    assertBlamesTheLeast(
        session("/why openFile \"least.txt\" readMode >>= getLineFile >>= answer\n"));
  }

  @Test
  void aFileThatHasChangedSinceIsReplayedAsItWas() throws IOException {
    assertBlamesTheLeast(
        session(
            "do { T <- readFile \"least.txt\"; writeFile \"least.txt\" \"0\"; answer T }\n/why\n"));
    assertEquals("0", Files.readString(folder.resolve("least.txt")));
  }

  @Test
  void aGoalReadsBackWhatItWritesThoughTheDiskIsLeftAlone() throws IOException {
    assertBlamesTheLeast(
        session("/why writeFile \"new.txt\" \"8\" >> readFile \"./new.txt\" >>= answer\n"));
    assertBlamesTheLeast(
        session("/why appendFile \"new.txt\" \"8\" >> readFile \"new.txt\" >>= answer\n"));
    assertFalse(Files.exists(folder.resolve("new.txt")));
    Files.writeString(folder.resolve("digits.txt"), "1");
    assertBlamesTheLeast(
        session("/why appendFile \"digits.txt\" \"0\" >> readFile \"digits.txt\" >>= answer\n"));
    assertEquals("1", Files.readString(folder.resolve("digits.txt")));
  }

  @Test
  void theConsoleIsReplayed() {
    Call call =
        Call.of(
            "7\n",
            "--why",
            folder.resolve("p.toy").toString(),
            "-g",
            "putStrLn \"least?\" >> getLine >>= answer");
    assertEquals(1, call.status());
    assertTrue(call.out().startsWith("least?\nno\nThese"), call.out());
    assertBlamesTheLeast(withoutPlaces(call.out()));
  }

  @Test
  void anErrorIsShown() {
    assertTrue(session("/why readFile \"none.txt\"\n").contains("there is no such file"));
    assertTrue(session("/why getLine >>= answer\n").contains("Run the goal first"));
  }
}
