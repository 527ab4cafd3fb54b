package dev.trestle.lang;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.lang.library.Primitives;
import dev.trestle.lang.source.TextFiles;
import dev.trestle.lang.types.FunctionDefinition;
import dev.trestle.lang.types.Scope;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the goals in the resource files. A line {@code ?- goal} is followed by its answers, and the
 * other lines are the program. Words before the question mark are switches.
 */
class GoalsTest {
  static Stream<Arguments> goals() {
    return Stream.of("language", "local", "integers", "reals", "nonlinear", "bridges")
        .flatMap(GoalsTest::goalsOf);
  }

  private static Stream<Arguments> goalsOf(String name) {
    List<String> lines =
        TextFiles.read(Path.of("src/test/resources", name + ".goals")).lines().toList();
    IntPredicate isGoal = i -> i >= 0 && lines.get(i).contains("?- ");
    String source =
        IntStream.range(0, lines.size())
            .mapToObj(i -> isGoal.test(i) || isGoal.test(i - 1) ? "" : lines.get(i))
            .collect(Collectors.joining("\n"));
    Program interpreted = Program.parse(name, source);
    Program generated = Program.parse(name, source);
    generated.callsBeforeBytecode = 0;
    return IntStream.range(0, lines.size())
        .filter(isGoal)
        .mapToObj(i -> Arguments.of(lines.get(i), lines.get(i + 1), interpreted, generated));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("goals")
  void aGoalHasItsAnswers(String line, String answers, Program interpreted, Program generated) {
    String switches = line.substring(0, line.indexOf("?- "));
    String goal = line.substring(switches.length() + 3);
    Options options =
        Options.DEFAULT
            .withCut(!switches.contains("nocut"))
            .withTotality(switches.contains("tot"))
            .withDelayNonlinear(switches.contains("delay"))
            .withTolerance(Rational.of(switches.contains("loose") ? 0.1 : 0));
    assertEquals(answers, Goals.run(interpreted, goal, options), goal);
    assertEquals(
        answers,
        Goals.run(generated, goal, options.withProjection(switches.contains("proj"))),
        goal);
  }

  @Test
  void everyLibraryFunctionIsWellTypedImplementedAndDescribed() {
    Scope gui = Program.layer(Program.layer(Program.libraryScope(), "graphics.toy"), "gui.toy");
    Scope data = Program.layer(Program.libraryScope(), "data.toy");
    for (FunctionDefinition function :
        Stream.of(Program.libraryScope(), data, gui)
            .flatMap(scope -> scope.definitions().stream())
            .toList()) {
      if (!function.isPrimitive()) {
        assertFalse(function.rules().isEmpty());
      } else if (Primitives.arithmetic(function.name()) == null
          && Primitives.comparison(function.name()) == null) {
        assertEquals(
            function.arity(), Primitives.named(function.name()).modes().length(), function.name());
      }
      assertTrue(
          function.name().endsWith("'") || !function.place().commentAbove().isEmpty(),
          function.name());
    }
  }

  @Test
  void anOptimumThatIsNotProvedShowsTheValueOfItsPoint() {
    Program program = Program.parse("empty", "");
    String goal = "X > 0, X <= 10, maximize (sin X / X) == M";
    // The supremum is 1, so a point that is worse must not refute the last condition.
    Answer answer = Goals.answers(program, goal + ", M > 0.9999999999999", Options.DEFAULT).get(0);
    ToDoubleFunction<String> shown =
        name -> Rational.parse(answer.bindings().get(name).replace("~", "")).doubleValue();
    double x = shown.applyAsDouble("X");
    assertEquals(Math.sin(x) / x, shown.applyAsDouble("M"), 1e-9);
    assertFalse(answer.proved());
    assertTrue(answer.doubts().get(0).contains("the bound is"), answer.toString());
  }

  @Test
  void aProgramMayUseTheNewerWordsAndOperatorsAsItsOwn() {
    Program program =
        Program.parse(
            "own",
            """
        infixl 50 \\
        data word = case | of | in
        let X Y = (X, Y)
        X \\ Y = X - Y
        X $ Y = X * Y
        X /== Y = X + Y
        maybe = 1
        """);
    assertEquals(
        "((case, [of, in]), 2, 7, 6, 1)",
        Goals.run(
            program,
            "(let case [of, in], (\\ 1) 3, 2 $ 3 + 1, 1 /== 2 * 2, maybe)",
            Options.DEFAULT));
  }

  @Test
  void theOrderOfTuplesWithUnknownsIsThatOfTheirValues() {
    Program program = Program.parse("empty", "");
    for (String relation : List.of("<", "<=", ">", ">=")) {
      String order = "([A, 1], B) " + relation + " ([C, D], 1)";
      String label = "labeling [] [A, B, C, D]";
      String known =
          Goals.run(
              program,
              "domain [A, B, C, D] 0 2, "
                  + label
                  + ", 100 * A + 10 + B "
                  + relation
                  + " 100 * C + 10 * D + 1",
              Options.DEFAULT);
      assertEquals(
          known,
          Goals.run(program, "domain [A, B, C, D] 0 2, " + order + ", " + label, Options.DEFAULT));
      assertEquals(
          known,
          Goals.run(program, "domain [A, B, C, D] 0 2, " + label + ", " + order, Options.DEFAULT));
    }
  }

  @Test
  void theStoresShowTheUsersNames() {
    Program program =
        Program.parse(
            "names",
            "f Xs :- domain [Spare | Xs] 0 5, Load #= sumL Xs + Spare, toReal Load > 0.5 * W, W > 3");
    try (Query query =
        program.query("Qs == freshList 2, f Qs", Options.DEFAULT, Surroundings.silent())) {
      assertEquals(Query.Step.ANSWER, query.next());
      String stores = query.stores();
      assertTrue(
          stores.contains("Qs[2] in 0..5")
              && stores.contains("Load #== real(Load)")
              && !stores.contains("_"),
          stores);
    }
  }

  @Test
  void longListsEvaluateUnifyAndPrint() {
    Program program =
        Program.parse(
            "deep", "data nat = z | s nat\npeano N = if N == 0 then z else s (peano (N - 1))");
    assertEquals("125000250000", Goals.run(program, "foldr (+) 0 [1 .. 500000]", Options.DEFAULT));
    assertEquals(
        4 * 300_000 - 1,
        Goals.answers(program, "X == peano 300000, _Y == peano 300000, X == _Y", Options.DEFAULT)
            .get(0)
            .bindings()
            .get("X")
            .length());
  }

  @Test
  void actionsReadAndWrite(@TempDir Path folder) throws IOException {
    Program program =
        Program.parse(
            "io",
            """
        main = do
          Name <- getLine
          writeFile "note.txt" (reverse Name)
          File <- openFile "note.txt" appendMode
          putStrLnFile File "!"
          closeFile File
          Text <- readFile "note.txt"
          twice (putStr Text)
        twice Action = Action >> Action
        """);
    StringWriter output = new StringWriter();
    try (Query query =
        program.query(
            "main",
            Options.DEFAULT,
            new Surroundings(new StringReader("señal\r\n"), output, folder))) {
      assertEquals(Query.Step.ANSWER, query.next());
    }
    assertEquals("lañes!\nlañes!\n", output.toString());
    assertEquals("lañes!\n", Files.readString(folder.resolve("note.txt")));
  }
}
