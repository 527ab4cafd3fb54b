package dev.trestle.lang;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedSearchTest {
  private static final Program PROGRAM =
      Program.parse(
          "shared.toy",
          """
          digits :: [int] -> bool
          digits Xs :- domain Xs 0 6, all_different Xs

          odds :: [int] -> bool
          odds Xs :- odd (sumL Xs)

          crash :: int -> int
          crash X = if X == 5 then fd_max (Y #+ X) else X
          """);

  private static Query start(String goal, SearchExecutor executor, boolean countsOnly) {
    Query query = PROGRAM.query(goal, Options.DEFAULT, Surroundings.silent());
    query.share(executor, countsOnly);
    return query;
  }

  private static List<String> answers(String goal, SearchExecutor executor) {
    try (Query query = start(goal, executor, false)) {
      List<String> answers = new ArrayList<>();
      DeepStack.call(
          () -> {
            while (query.next() == Query.Step.ANSWER) {
              answers.add(query.answer(false).toString());
            }
            return true;
          });
      return answers.stream().sorted().toList();
    }
  }

  private static long count(String goal, SearchExecutor executor) {
    try (Query query = start(goal, executor, true)) {
      long given =
          DeepStack.call(
              () -> Stream.generate(query::next).takeWhile(Query.Step.ANSWER::equals).count());
      return given + query.counted();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "digits [A,B,C,D], labeling [ff] [A,B,C,D]",
        "digits [A,B,C], labeling [down] [A,B,C], odds [A,B,C], E == (A // B // A)",
        "digits [A,B,C,D], labeling [] [A], labeling [auto] [B,C,D]",
        "digits [A,B,C,D], labeling [] [A,B,C], labeling [] [D]",
        "(N == 1 // N == 2), digits [A,B,C], (A == N // labeling [enum] [A,B,C])",
        "digits [A,B,C], A #== X, X + Y == 2.5, Y >= 0, B #== Z, Z * Y <= 4, labeling [] [A,B,C]",
        "digits [A,B,C], labeling [bisect] [A #+ B, B #* C, C]",
        "digits [_A,_B,_C], L == collectN 3 (if labeling [] [_A,_B,_C] then [_A,_B,_C])",
        "digits [_A,_B,_C], M #= 3 #* _A #- _B #* _C, labeling [toMinimize M] [_A,_B,_C]",
        "digits [_A,_B,_C], M #= _A #* _B #- _C, labeling [auto, toMaximize M] [_A,_B,_C]",
        "digits [_A,_B,_C], _A #== _X, _B #== _Y, _Z >= _X / 3, _Z >= 2 - _Y / 5, minimize (_Z + _Y) == M",
        "digits [_A,_B,_C], _A #== _X, _Z < _X, supremum _Z == M",
        "digits [A,B,C], labeling [] [A,B,C], A > 6"
      })
  void threadsGiveTheAnswersOfOneThread(String goal) {
    List<String> expected = answers(goal, Threads.ONE);
    SearchExecutor executor = new Threads(2, Duration.ZERO);
    assertEquals(expected, answers(goal, executor));
    assertEquals(expected.size(), count(goal, executor));
  }

  @Test
  void aWorkersErrorNamesItsPlace() {
    String goal = "digits [A,B,C], labeling [] [A,B,C], crash A == R";
    String expected =
        assertThrows(ProgramException.class, () -> answers(goal, Threads.ONE)).getMessage();
    assertTrue(expected.startsWith("shared.toy:8:"), expected);
    assertEquals(
        expected,
        assertThrows(ProgramException.class, () -> answers(goal, new Threads(2))).getMessage());
    assertEquals(
        expected,
        assertThrows(ProgramException.class, () -> count(goal, new Threads(2))).getMessage());
  }

  @Test
  void aGoalThatDoesOutputIsRefused() {
    ProgramException fault =
        assertThrows(
            ProgramException.class, () -> start("putStrLn \"once\"", new Threads(2), false));
    assertTrue(
        fault.getMessage().startsWith("this goal does input or output, so it cannot be split"));
  }
}
