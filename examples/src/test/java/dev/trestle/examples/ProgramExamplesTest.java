package dev.trestle.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.Query;
import dev.trestle.lang.Surroundings;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Runs the goal that each example suggests after "Try:", and checks its first answer. */
class ProgramExamplesTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/answers.txt", delimiterString = " ~> ")
  void theSuggestedGoalHasThisFirstAnswer(String file, String expected) throws IOException {
    String goal =
        Files.readString(Path.of(file)).split("Try: ")[1].lines().findFirst().orElseThrow();
    Program program = Program.load(List.of(Path.of(file)));
    assertEquals(List.of(), program.warnings());
    try (Query query = program.query(goal, Options.DEFAULT, Surroundings.silent())) {
      assertEquals(Query.Step.ANSWER, query.next());
      assertEquals(expected, query.answer(false).toString());
    }
  }

  @Test
  void theDietComesFromItsTable() {
    StringWriter output = new StringWriter();
    try (Query query =
        Program.load(List.of(Path.of("mixed/diet.toy")))
            .query(
                "main \"foods.csv\"",
                Options.DEFAULT,
                new Surroundings(Reader.nullReader(), output, Path.of("mixed")))) {
      assertEquals(Query.Step.ANSWER, query.next());
    }
    assertTrue(output.toString().endsWith("at a cost of 5.70\n"), output.toString());
  }

  @Test
  void everyExampleWithAGoalIsListed() throws IOException {
    String listed = Files.readString(Path.of("src/test/resources/answers.txt"));
    try (Stream<Path> files = Files.walk(Path.of(""))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".toy")).toList()) {
        assertEquals(
            Files.readString(file).contains("Try: "),
            listed.contains(file.toString().replace('\\', '/') + " ~> "),
            file.toString());
      }
    }
  }
}
