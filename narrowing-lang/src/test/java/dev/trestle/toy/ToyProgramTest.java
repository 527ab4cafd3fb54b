package dev.trestle.toy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.Report;
import dev.trestle.number.Rational;
import java.io.StringReader;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ToyProgramTest {
  private static final ToyProgram PROGRAM =
      ToyProgram.parse(
          "shapes.toy", "data shape = dot | box int real\nnat :: int\nnat = 0 // 1 + nat");

  private static ToyAnswer first(String goal) {
    return PROGRAM.solve(goal).findFirst().orElseThrow();
  }

  @Test
  void answersComeTypedAndOnDemand() {
    assertEquals(
        List.of(0L, 1L, 2L),
        PROGRAM.solve("nat").limit(3).map(answer -> answer.value().asLong()).toList());
    ToyAnswer answer =
        first(
            "X #== R, 2 * R == 6, S == (box X (1 / 3), \"hé\", X > 2), Y #> X, Q * Q == 2, Q > 0");
    List<ToyValue> parts = answer.get("S").arguments();
    assertEquals("box", parts.get(0).name());
    assertEquals(
        List.of(Rational.of(3), Rational.of(1, 3)),
        parts.get(0).arguments().stream().map(ToyValue::asRational).toList());
    assertEquals("hé", parts.get(1).asString());
    assertTrue(parts.get(2).asBoolean() && answer.isProved() && !answer.get("Q").isExact());
    assertEquals(Math.sqrt(2), answer.get("Q").asRational().doubleValue(), 1e-12);
    assertEquals(ToyValue.Kind.UNKNOWN, answer.get("Y").kind());
    assertEquals(List.of("Y in 4..sup"), answer.constraints());
    assertEquals(100_000, first("[1 .. 100000]").value().asList().size());
  }

  @Test
  void errorsNameTheirCauseAndLeaveTheProgramUsable() {
    assertTrue(
        assertThrows(ToyException.class, () -> ToyProgram.parse("bad.toy", "f = ("))
            .getMessage()
            .startsWith("bad.toy:1:5"));
    assertThrows(ToyException.class, () -> PROGRAM.solve("nope"));
    assertThrows(
        ToyException.class, () -> PROGRAM.withTimeLimit(Duration.ZERO).solve("nat < 0").count());
    assertThrows(NoSuchElementException.class, () -> first("X == 1").get("Y"));
    assertEquals(
        "dot is not a number",
        assertThrows(IllegalStateException.class, () -> first("dot").value().asLong())
            .getMessage());
  }

  @Test
  void aGoalWritesToTheConsoleItIsGiven() {
    StringWriter output = new StringWriter();
    try (Stream<ToyAnswer> answers =
        PROGRAM.withConsole(new StringReader("echo\n"), output).solve("getLine >>= putStr")) {
      assertEquals(1, answers.count());
    }
    assertEquals("echo", output.toString());
  }

  @Test
  void threadsGiveTypedAnswers() {
    ToyProgram program = ToyProgram.load().withThreads(2);
    try (Stream<ToyAnswer> answers = program.solve("domain [X, Y] 1 20, labeling [] [X, Y]")) {
      assertEquals(
          210 * 210,
          answers.mapToLong(answer -> answer.get("X").asLong() * answer.get("Y").asLong()).sum());
    }
    assertThrows(ToyException.class, () -> program.solve("putStrLn \"once\""));
  }

  @Test
  void aGoalAddsItselfToAReport() {
    Report report = Report.titled("Embedded");
    try (Stream<ToyAnswer> answers =
        ToyProgram.load().withThreads(2).withReport(report).solve("X #== RX, RX == 41 + 1")) {
      assertEquals(1, answers.count());
    }
    assertTrue(report.toHtml().contains("X -&#62; 42"));
  }
}
