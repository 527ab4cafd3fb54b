package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A beginner's first mistakes at the prompt. In these texts, § is a line break. */
class HintsTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " ~> ",
      quoteCharacter = '~',
      value = {
        "square x = x * x ~> Variables start in upper case, as in `X`",
        "area wide tall = 1 ~> as in `Wide`",
        "x + 1 == 3 ~> as in `X`",
        "f :: Int -> Int ~> `Int` is a type variable",
        "f :: [Double] -> real§f [X] = X + 1 ~> Did you mean `real` for `Double`?",
        "f = g 1 where { g :: Int -> Int; g X = X } ~> `Int` is a type variable",
        "f :: a -> a ~> Type variables start in upper case",
        "f :: float ~> Did you mean `real`?",
        "X == True ~> Did you mean `true`?",
        "1 -- one ~> A comment starts with `%`",
        "Xs <- readCsv \"t.csv\" [] ~> xs <- readCsv",
        "X <- 3 ~> write `< -`",
        "/lod x ~> Did you mean `/load`?",
        "X@[1] ~> only in a pattern",
        "labeling [toMaximize (X * 2.5)] [X] ~> `Best == maximize (...)`",
        "Y > 0.5, labeling [toMinimize (Y / 2)] [] ~> `Best == minimize (...)`",
        "domain [X] 0 2.5 ~> A real gets its bounds from `<=`",
        "X #< 2.5 ~> `<` takes reals too",
        "f :: [real] -> real§f Xs = 1§domain L 0 1, f L > 0 ~> a signature with `int`",
        "head [] ~> `head` has no rule for head []",
        "1 / 0 ~> 1 / 0 is undefined",
        "3 + mod 1 0 ~> is undefined",
        "f X = ln X§f 0 ~> ln 0 is undefined",
        "[sqrt 2, sqrt (-1)] ~> <goal>:1:10: sqrt (-1)"
      })
  void eachGetsAHint(String input, String hint) {
    Call call = Call.of(input.replace('§', '\n') + "\n");
    assertTrue(call.err().contains(hint), call.err());
  }

  @Test
  void theCommandsOfOtherPromptsAreUnderstood() {
    Call call = Call.of(":t not\n:q\n1\n");
    assertEquals("not :: bool -> bool\n", call.out());
    assertTrue(call.err().contains("`/type not`") && call.err().contains("`/quit`"), call.err());
    assertTrue(Call.of("help\n").out().contains("/load"));
    assertEquals("", Call.of("exit()\n1\n").out());
  }

  @Test
  void whatAProgramDefinesKeepsItsMeaning() {
    assertEquals(new Call(0, "3\n", ""), Call.of("help = 3\nhelp\n"));
    assertEquals("'a'\n", Call.of("same :: Int -> Int\nsame X = X\nsame 'a'\n").out());
    assertEquals(
        new Call(0, "[1, 2]\n", ""), Call.of("Xs@[Y] = Xs ++ [Y]\nf Xs = Xs@[2]\nf [1]\n"));
    assertEquals(new Call(0, "3\n", ""), Call.of("f X = X@2 where A@B = A + B\nf 1\n"));
    assertEquals("4\n", Call.of("include \"gui.toy\"\nbarChart = 4\nbarChart\n").out());
  }
}
