package dev.trestle.lang;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
  private static String errorOf(String source) {
    return assertThrows(ProgramException.class, () -> Program.parse("f.toy", source)).getMessage();
  }

  @Test
  void anErrorShowsPlaceLineCaretAndTypes() {
    assertEquals(
        """
        f.toy:2:19: type mismatch: expected `int`, but found `[A]`
         2 | size [X|Xs] = 1 + Xs
           |                   ^^""",
        errorOf("size :: [A] -> int\nsize [X|Xs] = 1 + Xs"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " ~> ",
      quoteCharacter = '§',
      textBlock =
          """
      f X = (X + 1\\ng = 2 ~> 1:7: this `(` is never closed
      f = [1, 2) ~> 1:5: this `[` is closed by a `)`
      f X :- labelling [] [X] ~> Did you mean `labeling`?
      f X :- X =< 3 ~> Did you mean `<=`?
      f X :- X = 3 ~> Equality is `==`.
      f X = 1 < X < 3 ~> cannot be chained
      f X = X ≤ 3 ~> U+2264 LESS-THAN OR EQUAL TO
      f = "abc ~> 1:5: this quote is never closed
      /* a /* b */ ~> 1:1: this comment is never closed
      f = 1e999999999 ~> too large to hold
      f X = X X ~> would have to contain itself
      f :: A -> A\\nf X = X + X ~> Arithmetic needs int or real
      f :: A -> B\\nf X = X ~> The signature promises
      f :: int\\nf = 1.5 ~> expected `int`, but found `real`
      f :: itn ~> Did you mean `int`?
      f :: int ~> has a signature but no rules
      f X = 1\\nf = 2 ~> 2:1: this rule of `f` has 0 patterns
      f (X + 1) = X ~> cannot be a pattern
      f = not true false ~> `not` takes 1 argument
      f = X where X = [1 | X] ~> `X` depends on itself
      f = g where g 1 = 1; g = 2 ~> this rule of `g` has 0 patterns
      f = 1 where g X = X + 'a' ~> type mismatch
      f = Xs where Xs = g 1; g N = [N | Xs] ~> `Xs` depends on itself
      f = let X = 1 ~> expected `in`
      f X = case X of 1 = 2 ~> expected `->`
      f = 3.\\ng = 4 ~> 1:6: unexpected full stop
      type t = [t] ~> defined in terms of itself
      data t = a | a ~> the constructor `a` is already defined
      data t = c A ~> `A` is not a parameter of `t`
      F X = 1 ~> Only variables start in upper case
      include "nowhere.toy" ~> 1:9: cannot read nowhere.toy
      """)
  void theMessageNamesTheCause(String source, String expected) {
    String message = errorOf(source.replace("\\n", "\n"));
    assertTrue(message.contains(expected), message);
  }

  @Test
  void oneRunReportsSeveralErrors() {
    assertEquals(3, errorOf("a = nope\nb = 1 + 'c'\nc = a\nd = not 2").split("\n\n").length);
  }

  @Test
  void aVariableThatIsUsedOnceInAConditionGetsAWarning() {
    List<String> warnings =
        Program.parse("f.toy", "f = Total <== Totl == 3, _Spare == 1").warnings();
    assertEquals(1, warnings.size());
    assertTrue(
        warnings.get(0).startsWith("f.toy:1:15: warning: `Totl` is used only once")
            && warnings.get(0).endsWith("Did you mean `Total`?"));
  }

  @Test
  void nestingAndTypesHaveLimits() {
    assertTrue(
        errorOf("f = " + "(".repeat(100_000) + "1" + ")".repeat(100_000))
            .contains("the limit is 10000 levels"));
    assertTrue(errorOf("f = 1" + " + 1".repeat(20_000)).contains("the limit is 10000 levels"));
    assertTrue(
        errorOf(
                "f0 X = (X, X)\n"
                    + IntStream.range(0, 30)
                        .mapToObj(i -> "f" + (i + 1) + " X = f" + i + " (f" + i + " X)\n")
                        .collect(Collectors.joining()))
            .contains("this type is too large"));
    assertEquals(
        "5001",
        Goals.run(Program.parse("f.toy", "f X = X" + " + X".repeat(5000)), "f 1", Options.DEFAULT));
    assertEquals(
        "100001",
        Goals.run(
            Program.parse("f.toy", "f = [0" + ", 1".repeat(100_000) + "]"),
            "length f",
            Options.DEFAULT));
  }

  @Test
  void aFileIsIncludedOnceAndACycleIsNamed(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("a.toy"), "include \"b.toy\"\ninclude \"./b.toy\"\ninclude \"cflpfd.toy\"");
    Files.writeString(folder.resolve("b.toy"), "b = 1");
    assertEquals(
        "1", Goals.run(Program.load(List.of(folder.resolve("a.toy"))), "b", Options.DEFAULT));
    Files.writeString(folder.resolve("b.toy"), "include \"a.toy\"");
    assertTrue(
        assertThrows(ProgramException.class, () -> Program.load(List.of(folder.resolve("a.toy"))))
            .getMessage()
            .contains("a.toy includes b.toy includes a.toy"));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-8, false",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void aFileLoadsTheSameHoweverItWasSaved(String encoding, boolean mark, @TempDir Path folder)
      throws IOException {
    for (String ending : List.of("\n", "\r\n", "\r")) {
      String text =
          (mark ? "\uFEFF" : "")
              + "año X =\n\t(“señal”,\u00A0‘x’, X – 1)\n% fin".replace("\n", ending);
      Path file = Files.write(folder.resolve("saved.toy"), text.getBytes(encoding));
      assertEquals(
          "(\"señal\", 'x', 2)", Goals.run(Program.load(List.of(file)), "año 3", Options.DEFAULT));
    }
  }
}
