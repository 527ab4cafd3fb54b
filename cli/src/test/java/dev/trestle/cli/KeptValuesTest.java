package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What lasts beyond one goal: {@code it}, values with a name, and saved files. */
class KeptValuesTest {
  @TempDir Path folder;

  private Call inFolder(String input) {
    return Call.of("/cd " + folder + "\n" + input);
  }

  @Test
  void itIsTheLastValueAndADefinitionFreezesIt() {
    assertEquals(
        new Call(0, "-3\n9\n{ X -> 10 }\n4.5\n9\n", ""),
        Call.of("1 - 4\nit ^ 2\nX == it + 1\nkept = it\nit / 2\nkept\n"));
  }

  @Test
  void itMayBeARootAFunctionOrOfTheUsersType() {
    assertEquals("~1.414213562373\n~2\n~3\n", Call.of("sqrt 2 % root\nit * it\nit + 1\n").out());
    assertTrue(Call.of("map (\\X -> X + 1)\nit [1]\n").out().endsWith("\n[2]\n"));
    assertEquals("a\n[a, a]\n", Call.of("data t = a | b\na\nf X = [X, X]\nf it\n").out());
  }

  @Test
  void aValueWithAnUnknownIsNotTakenForAnEarlierOne() {
    Call call = Call.of("1\n[X]\nit\n");
    assertTrue(call.out().equals("1\n[X]\n") && call.err().contains("cannot be kept"), call.err());
  }

  @Test
  void aProgramsOwnItComesFirst() {
    assertEquals(new Call(0, "[X]\n5\n", ""), Call.of("[X]\nlet it = 5 in it\n"));
    assertEquals(new Call(0, "1\n7\n", ""), Call.of("it = 7\n1\nit\n"));
    assertEquals(new Call(0, "1\n5\n", ""), Call.of("1\nf = it where it = 5\nf\n"));
  }

  @Test
  void aKeptTableHasItsDecimalMarksAndItsLinesEvenAfterASave() throws IOException {
    Files.writeString(folder.resolve("t.csv"), "Food;Price;Note\nTea;1.200;\nJam;0,5 €;\n");
    assertEquals(
        "[csvRow [(\"Food\", \"Tea\"), (\"Price\", \"1.200\"), (\"Note\", \"\")]]",
        inFolder("t <- readCsv \"t.csv\" []\ntake 1 t\n/save kept\n")
            .out()
            .lines()
            .findFirst()
            .orElseThrow());
    Files.delete(folder.resolve("t.csv"));
    Call call = inFolder("/load kept\nmap (realCell \"price\") t\nrealCell \"food\" (last t)\n");
    assertEquals("[1200, 0.5]\n", call.out());
    assertTrue(call.err().contains("t.csv, line 3, column \"food\""), call.err());
  }

  @Test
  void anActionThatIsKeptRunsOnce() {
    assertEquals(
        new Call(0, "ran\n2\n3\n", ""),
        Call.of("n <- putStrLn \"ran\" >> return 1\nn + n\nn <- 3 // 4\nn\n"));
  }

  @Test
  void aLoadedFileIsContinuedAndKeepsWhatItHad() throws IOException {
    Path file = Files.writeString(folder.resolve("work.toy"), "% Mine.\r\none = 1");
    Call call =
        inFolder(
            """
            /load work
            include "graphics.toy"
            two = 3
            /save work
            /replace two = one + one
            /save work
            /reload
            three = two + one
            /save work.toy
            """);
    assertEquals("", call.err());
    assertEquals(
        "% Mine.\r\none = 1\r\ninclude \"graphics.toy\"\r\ntwo = one + one\r\nthree = two + one\r\n",
        Files.readString(file));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(1, files.count());
    }
  }

  @Test
  void nothingIsSavedOverAnEditOrIfItWouldNotLoad() throws IOException {
    Path file = Files.writeString(folder.resolve("work.toy"), "one = 1\n");
    Call call = inFolder("/load work\ntwo = 2\nappendFile \"work.toy\" \"six = 6\"\n/save work\n");
    assertTrue(call.err().contains("has been changed meanwhile"), call.err());
    assertEquals("one = 1\nsix = 6", Files.readString(file));
    assertTrue(inFolder("f :: int\ng = f\n/save half\n").err().contains("would not load"));
    assertFalse(Files.exists(folder.resolve("half.toy")));
  }
}
