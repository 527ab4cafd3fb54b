package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.Query;
import dev.trestle.lang.Surroundings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Definitions at the prompt, and the messages that a newcomer meets there. */
class PromptTest {
  @TempDir Path folder;

  @Test
  void rulesAddUpUntilTheyAreReplaced() {
    assertEquals(
        new Call(0, "0\n1\n7\ncoin :: int\ncoin = 7\n", ""),
        Call.of("coin = 0\ncoin = 1\ncoin\n/replace coin = 7\ncoin :: int\ncoin\n/list coin\n"));
  }

  @Test
  void everyKindOfDeclarationWorksOverSeveralLines() {
    assertEquals(
        new Call(0, "(true, 7, [\"-\", \"+\"], 10)\n", ""),
        Call.of(
            """
        data nat = z | s nat
        type test = nat -> bool
        isEven, isOdd :: test
        isEven N = case N of
          z -> true
          s M -> isOdd M
        isOdd N = not (isEven N)
        infixl 40 <+>
        X <+> Y = X + Y
        sign X
          | X < 0 = "-"
          | otherwise = Plus
          where Plus = "+"
        include "graphics.toy"
        (isEven (s (s z)), 1 <+> 2 * 3, map sign [-1, 1], width (circle 5))
        """));
  }

  @Test
  void aDefinitionWithAnErrorChangesNothing() {
    Call call =
        Call.of(
            "f X = X + 1\ng = f 1\n/replace f X = nope\nf 'a' = 1\n/forget f\n/forget h\ng\n/forget g f\n/list\n");
    assertEquals("2\n", call.out());
    for (String part :
        List.of(
            "<prompt>:1:7: unknown name `nope`",
            "type mismatch",
            "unknown name `f`",
            "`h` was not defined")) {
      assertTrue(call.err().contains(part), call.err());
    }
  }

  @Test
  void anEquationWithTheWrongSignDefinesNothing() {
    for (String goal :
        List.of(
            "X = 3",
            "2 * X = 6",
            "abs X + 1 = 3",
            "X > 0, Y = 2",
            "(X, Y) = (1, 2)",
            "queens [] 4 = Qs")) {
      Call call = Call.of(goal + "\n/list\n", "../examples/queens.toy");
      assertTrue(call.out().isEmpty() && call.err().contains("Equality is `==`"), goal + call);
    }
    assertTrue(Call.of("sqrt X = 2\n").err().contains("hides the library's"));
  }

  @Test
  void whatIsSavedLoadsAgainAndNoOtherFileIsLost() throws IOException {
    Path base = Files.writeString(folder.resolve("base.toy"), "one = 1\n");
    Path other = Files.writeString(folder.resolve("other.toy"), "one = 1\n");
    Call call =
        Call.of(
            "/cd "
                + folder
                + "\ntwo = one + one\nlater :: int\n/save other\n/save mine\nthree = two + one\n/save mine\n/reload\nthree\n/load mine\nthree\n/list\n",
            base.toString());
    assertTrue(
        call.out().endsWith("mine.toy.\n3\n3\nlater :: int\n")
            && call.err().contains("exists already"),
        call.toString());
    assertEquals("one = 1\n", Files.readString(other));
    assertEquals(
        "include \"base.toy\"\ntwo = one + one\n% later :: int\nthree = two + one\n",
        Files.readString(folder.resolve("mine.toy")));
  }

  @Test
  void definitionsThatALoadBreaksAreShownAsTheyGo() {
    Call call =
        Call.of(
            "q = queens [] 4\n/load ../examples/ecircuit.toy\n/list\n", "../examples/queens.toy");
    assertTrue(
        call.out().isEmpty() && call.err().endsWith("dropped:\nq = queens [] 4\n"),
        call.toString());
  }

  @Test
  void whyNamesTheCallThatHadNoRule() {
    assertTrue(
        Call.of("/why X == 1 + [1, 2, 3] !! 5\n")
            .out()
            .endsWith("1:10: [1, 2, 3] !! 5\n    `!!` has no rule for [] !! 2\n"));
    assertTrue(
        Call.of("f 0 _ = 1\nf _ 0 = 2\n/why [f 0 1, f 1 1]\n")
            .out()
            .endsWith("1:9: f 1 1\n    `f` has no rule for f 1 1\n"));
    assertTrue(Call.of("/why case 3 of 1 -> 2\n").out().endsWith("nothing here matches 3\n"));
  }

  @Test
  void habitsFromElsewhereGetAHint() {
    for (String goal :
        List.of(
            "sum [1, 2, 3]",
            "sum [1, 2] == 3",
            "X == sum [1] + 1",
            "maximum (map sum [[1]]) > 0")) {
      assertTrue(Call.of(goal + "\n").err().contains("`sumL`"), goal);
    }
    Call call = Call.of("X == 3.\n1 + 1\n");
    assertTrue(call.out().equals("2\n") && call.err().contains("as in `3.0`"), call.toString());
  }

  @Test
  void aStoppedLabelingGivesItsBoundAndGap() throws Exception {
    // Only a search of all arrangements shows that the first solution cannot be beaten.
    String goal =
        "_L == freshList 30, domain _L 1 40, all_different _L, all (#<= M) _L, labeling [toMinimize M] _L";
    try (Query query =
        Program.parse("empty", "").query(goal, Options.DEFAULT, Surroundings.silent())) {
      CompletableFuture<Query.Step> step =
          CompletableFuture.supplyAsync(query::next, task -> new Thread(task).start());
      Browser.await("a solution", () -> query.progress().best() != null);
      query.cancel();
      assertEquals(Query.Step.ANSWER, step.join());
      String answer = query.answer(false).toString();
      assertTrue(
          answer.contains("M -> 30") && answer.contains("; the bound is 1, a gap of 96.7%"),
          answer);
    }
  }
}
