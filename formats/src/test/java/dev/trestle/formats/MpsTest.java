package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.formats.text.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MpsTest {
  private static final String BAKERY =
      """
      * Names have spaces, and some name fields are blank.
      NAME          BAKERY
      OBJSENSE
          MAX
      ROWS
       N  PROFIT
       L  OVEN A
       L  FLOUR
      COLUMNS
          MARKER    'MARKER'                 'INTORG'
          RYE 1     PROFIT              3.   OVEN A              2.
                    FLOUR               1.
          MARKER    'MARKER'                 'INTEND'
          BUNS      PROFIT              .1   FLOUR               .3
      RHS
                    OVEN A              7.   FLOUR               4.
                    PROFIT             -1.
      BOUNDS
       UP           RYE 1               9.
      ENDATA
      """;
  private static final String OPTIMUM = "OPTIMAL 31/3";

  private Samples samples;

  @BeforeEach
  void start(@TempDir Path folder) {
    samples = new Samples(folder);
  }

  private static String free(String rowType, String rest) {
    return "ROWS\n N c\n "
        + rowType
        + " r\nCOLUMNS\n x r 1\n"
        + rest.replace(";", "\n")
        + "\nENDATA\n";
  }

  private static byte[] gzip(byte[] content, int copies) throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(member)) {
      out.write(content);
    }
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int i = 0; i < copies; i++) {
      member.writeTo(all);
    }
    return all.toByteArray();
  }

  @Test
  void theFixedFormatIsReadHoweverItWasSaved() throws IOException {
    assertEquals(
        List.of("RYE 1", "BUNS"), List.copyOf(samples.read("a.mps", BAKERY).variables().keySet()));
    for (String text :
        List.of(
            BAKERY,
            BAKERY.replace("\n", "\r\n"),
            BAKERY.replace("\n", "\r"),
            "\uFEFF" + BAKERY,
            BAKERY.strip(),
            BAKERY.replace("SENSE\n   ", "SENSE"))) {
      assertEquals(OPTIMUM, Samples.solve(samples.read("no-extension", text)));
    }
    for (byte[] bytes :
        List.of(
            gzip(BAKERY.getBytes(StandardCharsets.UTF_8), 1),
            BAKERY.getBytes(StandardCharsets.UTF_16),
            BAKERY.getBytes(StandardCharsets.UTF_16LE),
            BAKERY.replace("BUNS", "BÜNS").getBytes(StandardCharsets.ISO_8859_1))) {
      assertEquals(OPTIMUM, Samples.solve(samples.read("no-extension", bytes)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "L, 3, 2..5",
    "L, -3, 2..5",
    "G, 3, 5..8",
    "G, -3, 5..8",
    "E, 3, 5..8",
    "E, -3, 2..5",
    "E, 0, 5..5",
    "G, 1e30, 5..inf"
  })
  void aRangeWidensEachKindOfRow(String type, String range, String expected) throws IOException {
    assertEquals(
        expected,
        Samples.range(samples.read("a.mps", free(type, "RHS; b r 5;RANGES; g r " + range)), "x"));
  }

  @ParameterizedTest
  @CsvSource({
    "'', 0..inf",
    "UP b x 2.5, 0..2.5",
    "UP x 2.5, 0..2.5",
    "UP b x -2, inf..-2",
    "LO b x -7; UP b x -2, -7..-2",
    "FX b x 1D-1, 0.1..0.1",
    "FR b x, inf..inf",
    "FR x, inf..inf",
    "MI b x, inf..inf",
    "UP b x 4; MI b x, inf..4",
    "UP b x 4; PL b x, 0..inf",
    "BV b x, 0..1",
    "BV b x 1, 0..1",
    "BV x 1, 0..1",
    "LI b x 1.5; UI b x 4.5, 2..4",
    "LO b x 2; SC b x 5, 0..5",
    "LO b x -1e30; UP b x Inf, inf..inf"
  })
  void everyTypeOfBoundIsKnown(String bounds, String expected) throws IOException {
    assertEquals(
        expected, Samples.range(samples.read("a.mps", free("N", "BOUNDS; " + bounds)), "x"));
  }

  @ParameterizedTest
  @CsvSource({"SC b x 5, 2.5..5", "SC b x 1e30, 2.5..inf", "SC b x, 2.5..inf", "SI b x 5, 3..5"})
  void aSemicontinuousColumnSkipsTheGap(String bound, String expected) throws IOException {
    assertEquals(
        expected,
        Samples.range(
            samples.read("a.mps", free("G", "RHS; b r 1;BOUNDS; LO b x 2.5; " + bound)), "x"));
  }

  @Test
  void aMarkedColumnWithoutBoundsIsBinary() throws IOException {
    assertEquals(
        "0..1",
        Samples.range(samples.read("a.mps", free("G", " m 'MARKER' 'INTORG'; y r 1")), "y"));
  }

  @ParameterizedTest
  @CsvSource({
    "*SENSE:Maximize, true, maximising",
    "* SENSE: MAX, true, maximising",
    "*SENSE:Minimize, false, ''",
    "* sense: maximize the profit, false, ''",
    "*SENSE:Maximize;OBJSENSE MIN, false, OBJSENSE says the opposite",
    "*SENSE:Maximize;OBJSENSE MAX, true, ''"
  })
  void theSenseMayStandInAComment(String start, boolean maximizes, String warning)
      throws IOException {
    ModelFile file = samples.read("a.mps", start.replace(";", "\n") + "\n" + free("L", ""));
    assertEquals(maximizes, file.maximizes());
    assertEquals(warning.isEmpty(), file.warnings().isEmpty());
    assertTrue(String.join("", file.warnings()).contains(warning));
  }

  @ParameterizedTest
  @CsvSource({
    "BOUNDS; UP b x 1; UP b x 2, replaces an earlier one",
    "BOUNDS; LO b x 1; LO b x 2, replaces an earlier one",
    "m 'MARKER' 'INTEND', are not integers",
    "m 'MARKER' 'INTORG';m 'MARKER' 'INTORG', are integers"
  })
  void whatIsLegalButLikelyASlipGetsAWarning(String lines, String warning) throws IOException {
    assertTrue(samples.read("a.mps", free("L", lines)).warnings().get(0).endsWith(warning));
  }

  @Test
  void columnsMayBeNamedLikeSections() throws IOException {
    assertEquals(
        "OPTIMAL -6",
        Samples.solve(
            samples.read(
                "a.mps", free("L", "RHS r 1 c -1;BOUNDS r 1 c -2; ENDATA r 1;RHS;RHS r 3"))));
  }

  @Test
  void whatHasNoEffectIsNamed() throws IOException {
    ModelFile file = samples.read("a.mps", free("N", "RHS; one c 1; two c 2") + "goodbye\n");
    assertEquals(
        List.of(
            ":3:1: warning: the N row r ",
            ":8:1: warning: the RHS set ",
            ":10:1: warning: the text af"),
        file.warnings().stream()
            .map(warning -> warning.substring(warning.indexOf(".mps") + 4).substring(0, 27))
            .toList());
    assertEquals("OPTIMAL -1", Samples.solve(file));
  }

  @ParameterizedTest
  @CsvSource({
    "' y s 1', 6, there is no row s",
    "' y r one', 6, expected a number",
    "' y r 1e999999999', 6, at most 1000",
    "' x r 2', 6, already",
    "' y r 1; x r 2', 7, already",
    "' y\u00A0 r 1', 6, NO-BREAK SPACE",
    "OBJSENSE; MAX; MIN, 8, opposite sense",
    "OBJSENSE;RHS, 7, expected MIN or MAX",
    "FOO, 6, there is no section FOO",
    "CSECTION, 6, not supported",
    "BOUNDS; XX b x 1, 7, no bound type",
    "BOUNDS; UP b y 1, 7, no column y",
    "ROWS, 6, second ROWS",
    "' y r', 6, expected a number after",
    "' y r 1 c 1 c', 6, expected a name"
  })
  void aFaultIsNamedWithItsLine(String lines, int line, String cause) {
    samples.assertRefused("a.mps", free("L", lines), line, cause);
  }

  @Test
  void aFileThatIsCutShortIsRefused() throws IOException {
    samples.assertEveryCutIsRefused("a.mps", BAKERY);
    byte[] packed = gzip(BAKERY.getBytes(StandardCharsets.UTF_8), 1);
    assertTrue(
        assertThrows(
                FormatException.class,
                () -> samples.read("a.mps.gz", Arrays.copyOf(packed, packed.length - 3)))
            .getMessage()
            .contains("cut short"));
  }

  @Test
  void theLimitsHoldAfterUnpackingToo() throws IOException {
    byte[] bomb =
        gzip(
            " ".repeat(1023).concat("\n").repeat(1024).getBytes(StandardCharsets.UTF_8),
            (int) (Source.MAX_BYTES >> 20) + 1);
    assertTrue(
        assertThrows(FormatException.class, () -> samples.read("a.mps.gz", bomb))
            .getMessage()
            .contains("limit of " + (Source.MAX_BYTES >> 20) + " MB"));
    samples.assertRefused("a.mps", free("L", " y".repeat(3000)), 6, "limit of 4096");
  }

  @Test
  void whyNamesTheRowsThatConflict() throws IOException {
    ModelFile file =
        samples.read(
            "a.mps",
            "ROWS\n N c\n G much\n L idle\n L little\nCOLUMNS\n x much 1 little 1\n y idle 1 little 1\nRHS\n b much 3 little 2\nENDATA");
    assertEquals(List.of("the bounds of y", "much", "little"), file.model().why());
  }
}
