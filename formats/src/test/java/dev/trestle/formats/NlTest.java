package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.Result;
import dev.trestle.Status;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NlTest {
  /** Maximises x y + x / 10 - 300 with 2 x + y <= 7.5, where x y is a defined variable. */
  private static final NlText WHOLE =
      new NlText(
          2,
          2,
          "S4 1 scale; 0 2.5; V2 0 0; o2; v0; v1; C0; s-1; L0; o30; v0; v1; O0 1; o0; v2; l-300;"
              + " d1; 0 1.0; x2; 0 1.0; 1 0.5; r; 1: 6.5; b; 0: 0.0 9.0; 2: 0.0; k1; 1;"
              + " J0 2; 0 2.0; 1 1.0; G0 1; 0 0.1");

  @TempDir Path folder;

  private ModelFile read(int variables, int integers, String segments) throws IOException {
    return new Samples(folder).read("a.nl", new NlText(variables, integers, segments).text());
  }

  private static String optimum(ModelFile file) {
    Result result = file.solve();
    return result.status() == Status.OPTIMAL
        ? result.objective().orElseThrow().toString()
        : result.status().name();
  }

  private static String lines(String words) {
    return words.replace(" ", "; ");
  }

  @Test
  void textAndEveryKindOfBinaryAgree() throws IOException {
    Samples samples = new Samples(folder);
    String text = WHOLE.text().replace(":", "");
    assertEquals("-293.8", optimum(samples.read("unnamed", text)));
    assertEquals("-293.8", optimum(samples.read("a.nl", text.replace("\n", "\t# note\r\n"))));
    for (char kind : "bzh".toCharArray()) {
      for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
        assertEquals("-293.8", optimum(samples.read("unnamed", WHOLE.binary(kind, order))));
      }
    }
  }

  /** The variables are the reals -2.5 and 0.5, and the integers -7 and 2. */
  @ParameterizedTest
  @CsvSource({
    "o1 v0 v1, -3",
    "o3 v0 v1, -5",
    "o5 v0 v3, 6.25",
    "o5 n4 v1, 2",
    "o16 v2, 7",
    "o4 v2 v3, -1",
    "o4 v0 v3, -0.5",
    "o55 v2 v3, -3",
    "o55 v0 v3, -1",
    "o6 v0 v1, 0",
    "o6 v1 v0, 3",
    "o11 3 v0 v2 v3, -7",
    "o12 3 v0 v1 v2, 0.5",
    "o12 1 v2, -7",
    "o13 v0, -3",
    "o14 v0, -2",
    "o15 v0, 2.5",
    "o54 3 v0 v1 v2, -9",
    "o54 0, 0",
    "o57 o3 v0 n4 n1, -0.6",
    "o57 v2 n-1, -10",
    "o58 o3 v0 n4 n2, -0.62",
    "o58 v0 n0, -2",
    "o59 3 o22 v0 v1 o28 v2 v3 n1, 2",
    "o60 4 n2 v3 v1 o2 v1 n4, 2",
    "o35 o29 v0 n0 o43 v0 v2, -7",
    "o35 o22 v0 n0 n3 n0.5, 3",
    "o35 o29 v0 n0 o35 o29 v1 n0 o39 v0 n1 v3, 2",
    "o64 3 n1 n-1 n2 n1 n5 v0, -3.5",
    "o64 3 n1 n-1 n2 n1 n5 v3, 7",
    "o64 2 n3 n1 n-1 v3, 2",
    "o64 2 n3 n-9 n-1 v2, 7",
    "o64 3 n1 n0 n7 n0 n2 v3, 4",
    "o64 1 n3 v0, -7.5",
    "o39 o2 v3 v3, 2",
    "o42 n1000, 3",
    "o79 n0, 0.5",
    "o43 v3, 0.693147",
    "o44 v1, 1.648721",
    "o41 v1, 0.479426",
    "o46 v1, 0.877583",
    "o38 v1, 0.546302",
    "o51 v1, 0.523599",
    "o53 v1, 1.047198",
    "o49 v1, 0.463648",
    "o40 v1, 0.521095",
    "o45 v1, 1.127626",
    "o37 v1, 0.462117",
    "o50 v1, 0.481212",
    "o52 v3, 1.316958",
    "o47 v1, 0.549306"
  })
  void operatorsHaveTheirValues(String expression, double expected) throws IOException {
    Result result =
        read(4, 2, "O0 0; " + lines(expression) + "; b; 4 -2.5; 4 .5; 4 -7; 4 2").solve();
    assertEquals(expected, result.objective().orElseThrow().doubleValue(), 1e-6);
  }

  /** Three integers from 0 to 2 have 27 assignments. */
  @ParameterizedTest
  @CsvSource({
    "o22 v0 v1, 9",
    "o23 v0 v1, 18",
    "o24 v0 v1, 9",
    "o28 v0 n2, 9",
    "o29 v0 n0.5, 18",
    "o30 v0 v1, 18",
    "o34 o24 v0 n1, 18",
    "o20 v0 v1, 24",
    "o21 v0 v1, 12",
    "o73 v0 v1, 15",
    "o70 3 v0 v1 v2, 8",
    "o71 3 v0 v1 v2, 26",
    "o72 v0 o24 v1 n0 n1, 15",
    "o72 v0 n0 v1, 6",
    "o74 3 v0 v1 v2, 6",
    "o75 3 v0 v1 v2, 21",
    "o74 2 v0 o3 v1 n2, 21",
    "o62 n2 o59 3 v0 v1 v2, 20",
    "o63 n2 o59 3 v0 v1 v2, 19",
    "o66 n2 o59 3 v0 v1 v2, 12",
    "o67 n2 o59 3 v0 v1 v2, 7",
    "o68 n2 o59 3 v0 v1 v2, 8",
    "o69 n2 o59 3 v0 v1 v2, 15",
    "o34 o24 o35 v0 n1 n2 n1, 9",
    "o34 o24 o35 v0 v1 v2 n1, 18"
  })
  void logicalConstraintsHaveTheirSolutions(String expression, long count) throws IOException {
    assertEquals(
        count, read(3, 3, "L0; " + lines(expression) + "; b; 0 0 2; 0 0 2; 0 0 2").model().count());
  }

  /** The row is x + c, and it complements x. */
  @ParameterizedTest
  @CsvSource({
    "1, 2 1, -3, 3",
    "1, 2 1, 3, 1",
    "2, 1 1, -3, 1",
    "3, 0 1 2, -3, 2",
    "3, 0 1 2, 0, 1",
    "0, 3, 3, -3"
  })
  void complementarityLeavesOneValue(int kind, String bounds, int constant, int value)
      throws IOException {
    String segments = "C0; n%d; r; 5 %d 1; b; %s; J0 1; 0 1".formatted(constant, kind, bounds);
    assertEquals(value + ".." + value, Samples.range(read(1, 0, segments), "v0"));
  }

  @Test
  void integersComeLastInEachGroup() throws IOException {
    String text =
        new NlText(9, 1, "b" + "; 0 0 1.5".repeat(9))
            .text()
            .replace("\n 0 0 0\n", "\n 4 6 2\n")
            .replace(" 0 1 0 0 0", " 1 1 1 1 1");
    ModelFile file = new Samples(folder).read("a.nl", text);
    assertEquals(
        List.of("v1", "v3", "v5", "v7", "v8"),
        file.variables().keySet().stream()
            .filter(x -> Samples.range(file, x).equals("0..1"))
            .toList());
  }

  @ParameterizedTest
  @CsvSource({"0, 9", "3, 4", "-3, 6"})
  void orderedSetsFollowTheirWeights(int number, String expected) throws IOException {
    String segments =
        "S0 3 sosno; 0 %1$d; 1 %1$d; 2 %1$d; S4 2 ref; 0 2.5; 2 1.5; O0 1; n0; b; 0 0 1; 0 0 1; 0 0 1;"
            + " G0 3; 0 4; 1 3; 2 2";
    assertEquals(expected, optimum(read(3, 0, segments.formatted(number))));
  }

  @Test
  void suffixesRankObjectivesThatKeepTheirSenses() throws IOException {
    String rest = "C0; n0; O0 0; v0; O1 1; o0; v0; v1; r; 1 5; b; 0 0 4; 0 0 3; J0 2; 0 1; 1 1";
    ModelFile ranked = read(2, 0, "S2 1 objpriority; 1 1; " + rest);
    assertEquals(Rational.of(2), ranked.solve().value(ranked.variables().get("v0")));
    ModelFile plain = read(2, 0, rest);
    assertEquals("0", optimum(plain));
    assertTrue(plain.warnings().get(0).contains("only the first of the 2 objectives"));
  }

  /** Maximises an integer x with a x <= b. */
  @ParameterizedTest
  @CsvSource({
    "0.6666666666666667, 2, 3",
    ".666666666666667, 2, 3",
    "0.10000000000000001, 0.3, 3",
    "0.1, 0.29999999999999993, 3",
    "1.4142135623730951, 4.242640687119285, 3",
    "0.6666666667, 2, 2",
    "1, 2.9999999999, 2",
    "100000000000001, 300000000000002, 2"
  })
  void onlyLongDecimalsCountAsRounded(String a, String b, String expected) throws IOException {
    String rest = "; O0 1; v0; b; 0 0 9";
    assertEquals(expected, optimum(read(1, 1, "C0; n0; r; 1 " + b + "; J0 1; 0 " + a + rest)));
    assertEquals(expected, optimum(read(1, 1, "C0; o2; v0; n" + a + "; r; 1 " + b + rest)));
    assertEquals(expected, optimum(read(1, 1, "L0; o23; o2; v0; n" + a + "; n" + b + rest)));
  }

  @Test
  void roundedBigMDoesNotLeak() throws IOException {
    String segments = "C0; n0; O0 1; v0; r; 1 0; b; 2 0; 4 0; J0 2; 0 1; 1 -1414213562.3730951";
    double leak = read(2, 1, segments).solve().objective().orElseThrow().doubleValue();
    assertEquals(0, leak, 1e-9);
  }

  @Test
  void namesComeFromFilesThatFit() throws IOException {
    Files.writeString(folder.resolve("a.col"), "x['New York']\r\ny\r\n");
    Files.writeString(folder.resolve("a.row"), "too few\n");
    ModelFile file = new Samples(folder).read("a.nl", WHOLE.text().replace(":", ""));
    assertEquals(List.of("x['New York']", "y"), List.copyOf(file.variables().keySet()));
    assertTrue(file.warnings().get(0).contains("a.row: warning: ignored"), file.warnings().get(0));
  }

  @Test
  void longChainsNeedNoDeepStack() throws IOException {
    int length = 50_000;
    String chain = "o0; ".repeat(length) + "v0; ".repeat(length + 1);
    assertEquals("50001", optimum(read(1, 0, "O0 1; " + chain + "b; 0 0 1")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "O0 0; o48; v0; v0      | 14 | the operator atan2 (o48) is not supported",
        "O0 0; o8; v0           | 14 | there is no operator o8",
        "F0 1 -1 gsl_erf; O0 0; f0 1; v0 | 15 | the imported function gsl_erf is not supported",
        "O0 0; h3:abc           | 14 | a string is not supported",
        "O0 0; v1               | 14 | v1 is neither a variable nor defined",
        "V1 0 0; v1             | 14 | v1 is neither a variable nor defined",
        "O0 0; nNaN             | 14 | expected a finite number, but found 'NaN'",
        "O0 0; n1,5             | 14 | expected a finite number, but found '1,5'",
        "O0\u00a00; n1           | 13 | U+00A0 (NO-BREAK SPACE) is not allowed",
        "O0 0; n1 5             | 14 | expected the end of the line, but found '5'",
        "O0 2; n0               | 13 | the sense of the objective, from 0 to 1, but found 2",
        "O1 0; n0               | 13 | the index of an objective, from 0 to 0, but found 1",
        "O0 0; n0; O0 0; n1     | 15 | has had this segment already",
        "O0 0; o11; 0           | 15 | o11 needs an operand",
        "O0 0; o54; 99999999; v0 | 17 | expected an expression, but the file ends here",
        "O0 0; o64; 3; n1; n2; n1; n0; n1; v0 | 19 | this breakpoint is less",
        "C0; n0; r; 6 1         | 16 | the kind of a bound, from 0 to 5, but found '6'",
        "C0; n0                 | 15 | ends after 0 of the 1 bounds of constraints",
        "Q                      | 13 | expected a segment"
      })
  void faultsHaveAPlaceAndACause(String segments, int line, String cause) {
    new Samples(folder)
        .assertRefused("a.nl", new NlText(1, 0, "b; 3; " + segments).text(), line, cause);
  }

  @Test
  void headerIsNotTakenAtItsWord() {
    Samples samples = new Samples(folder);
    samples.assertRefused("a.nl", new NlText(200_000_000, 0, "b; 3").text(), 13, "the file ends");
    samples.assertRefused("a.nl", new NlText(1, 2, "b; 3").text(), 7, "do not fit 1 variables");
    samples.assertRefused("a.nl", "var x;\n", 1, "with which an .nl file starts");
  }

  @Test
  void noBeginningOfAFilePassesForAWholeOne() throws IOException {
    Samples samples = new Samples(folder);
    String text = WHOLE.text().replace(":", "");
    String inLastNumber = text.substring(0, text.length() - "0.1\n".length() + 1);
    samples.assertEveryCutIsRefused("a.nl", inLastNumber);
    assertTrue(samples.read("a.nl", inLastNumber).warnings().get(0).contains("may be cut short"));
    byte[] whole = WHOLE.binary('b', ByteOrder.LITTLE_ENDIAN);
    for (int length = 0; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThrows(FormatException.class, () -> samples.read("a.nl", cut));
    }
  }
}
