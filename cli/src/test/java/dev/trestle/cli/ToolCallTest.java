package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The calls of modelling tools, and our answers. {@code .ci/clients} tries the tools themselves.
 */
class ToolCallTest {
  private static final String PRODUCTS =
      "Minimize\n 5 x + 4 y\nSubject To\n wood: 6 x + 4 y <= 24\n time: x + 2 y <= 6\nGeneral\n x y\nEnd\n";

  @TempDir Path folder;

  private static String sample(String name) throws IOException {
    return Files.readString(Path.of("src/test/resources/ampl", name + ".nl"));
  }

  private static Call call(Path model, String words) {
    return Call.of(
        "",
        Stream.concat(Stream.of(model.toString()), Stream.of(words.strip().split(" +", 0)))
            .toArray(String[]::new));
  }

  private Call callAsAmpl(String text, String options) throws IOException {
    return call(Files.writeString(folder.resolve("m.nl"), text), "-AMPL threads=1 " + options);
  }

  /** What follows the message, on one line. */
  private String answerToAmpl(String text, String options) throws IOException {
    Call call = callAsAmpl(text, options);
    assertEquals(0, call.status(), call.toString());
    String answer = Files.readString(folder.resolve("m.sol"));
    assertTrue(answer.startsWith(call.out() + "\nOptions\n"), answer);
    return answer.substring(call.out().length()).strip().replace('\n', ' ');
  }

  @ParameterizedTest
  @CsvSource({
    "products,   '',             2 2 2 2 0.0 0.0 4.0 0.0 objno 0 0",
    "products,   Relax=true,     2 2 2 2 0.75 0.5 3.0 1.5 objno 0 0",
    "products,   duals 0 wantsol=1, 2 0 2 2 4.0 0.0 objno 0 0",
    "products,   TimeLimit = 0,  2 0 2 0 objno 0 470",
    "infeasible, '',             2 0 2 0 objno 0 200"
  })
  void solFileHasCountsDualsValuesAndCode(String model, String options, String expected)
      throws IOException {
    assertEquals("Options 3 1 1 0 " + expected, answerToAmpl(sample(model), options));
  }

  @Test
  void unboundedAndNonlinearModelsHaveValuesButNoDuals() throws IOException {
    assertTrue(answerToAmpl(sample("unbounded"), "").matches(".* 2 0 2 2 \\S+ \\S+ objno 0 300"));
    assertTrue(answerToAmpl(sample("discs"), "").matches(".* 1 0 2 2 1.095\\d+ 5.0 objno 0 0"));
  }

  @Test
  void optionsOfTheHeaderAreEchoed() throws IOException {
    String text = sample("infeasible");
    assertEquals(
        "Options 6 1 3 0 7 2 0 2 0 0.25 objno 0 200",
        answerToAmpl(text.replace("g3 1 1 0", "g4 1 3 0 7 0.25"), ""));
    assertEquals(
        "Options 3 1 1 0 2 0 2 0 objno 0 200", answerToAmpl(text.replace("g3 1 1 0", "g"), ""));
  }

  @Test
  void stubNeedsNoExtensionAndConflictsUseTheNames() throws IOException {
    Files.writeString(folder.resolve("m.1.nl"), sample("infeasible"));
    Files.writeString(folder.resolve("m.1.row"), "wood\ntime\nprofit\n");
    assertEquals(0, call(folder.resolve("m.1"), "-AMPL why=1").status());
    assertEquals(
        "These cannot hold together: wood", Files.readAllLines(folder.resolve("m.1.sol")).get(1));
  }

  @ParameterizedTest
  @CsvSource({
    "time_limt=3, unknown option 'time_limt'. Did you mean `time_limit`?",
    "gap,         the option gap needs a value",
    "gap=wide,    expected a number",
    "log=maybe,   expected 0 or 1"
  })
  void badOptionsLeaveNoAnswer(String option, String message) throws IOException {
    Call call = callAsAmpl(sample("products"), option);
    assertEquals(2, call.status());
    assertTrue(call.err().contains(message), call.err());
    assertFalse(Files.exists(folder.resolve("m.sol")));
  }

  private List<String> answerToPulp(String text, String words) throws IOException {
    Path answer = folder.resolve("m.sol");
    Path model = Files.writeString(folder.resolve("m.lp"), text);
    Call call = call(model, words + " threads 1 printingOptions all -solution " + answer);
    assertEquals(0, call.status(), call.toString());
    return Files.readAllLines(answer);
  }

  @Test
  void pulpGetsRowsAndColumnsWithTheirRates() throws IOException {
    assertEquals(
        List.of(
            "Optimal - objective value 21.0",
            "0 wood 24.0 0.75",
            "1 time 6.0 0.5",
            "0 x 3.0 0.0",
            "1 y 1.5 0.0"),
        answerToPulp(PRODUCTS, "max timeMode elapsed initialSolve"));
    assertEquals("0 x 4.0 NaN", answerToPulp(PRODUCTS, "-max -duals 0 -solve").get(3));
  }

  @Test
  void pulpIsToldOfAStop() throws IOException {
    assertEquals(
        List.of("Stopped without any feasible solution - objective value 0.0"),
        answerToPulp(PRODUCTS, "sec 0 branch"));
  }

  @Test
  void onlyDecimalsAsLongAsPulpPrintsCountAsRounded() throws IOException {
    String model = "Maximize\n x\nSubject To\n c: %s\nEnd\n";
    assertEquals("0 x 3.0 0.0", answerToPulp(model.formatted("0.3333333333333 x <= 1"), "").get(2));
    assertEquals("0 x 12345.67 0.0", answerToPulp(model.formatted("x <= 12345.67"), "").get(2));
  }

  @Test
  void goalsAreNotTakenForCalls() {
    assertEquals(0, Call.of("", "-g", "-AMPL == 1").status());
    assertTrue(Call.of("", "-v").out().startsWith("Trestle "));
  }
}
