package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fractions, comments and constants, as other programs write and read them in MPS and LP. */
class SpellingsTest {
  @TempDir Path folder;

  private ModelFile read(String name, String text) throws IOException {
    return new Samples(folder).read(name, text.replace(';', '\n'));
  }

  @ParameterizedTest
  @CsvSource({
    "a.lp, max; x;st; c: 1/3 x <= 1;end, 3",
    "a.lp, max; +2/3x - 1/7;st; -1/3 <= x <= 1/2;end, 4/21",
    "a.lp, min; x;st; c: x <= 9;bounds; -22/7 <= x <= +inf;end, -22/7",
    "a.lp, max; x;st; c: 1.5/7e1 x <= 1;end, 140/3",
    "a.lp, min; [ 2/3 x^2 ]/2;st; c: x >= 1;end, 1/3",
    "a.lp, max; x;st; c: 2/* twice */ x <= 4;end, 2",
    "a.mps, ROWS; N o; G c;COLUMNS; x o -1/7 c 1/3;RHS; r c 1/9;RANGES; r c 2/9;ENDATA, -1/7",
    "a.mps, ROWS; N o;COLUMNS; x o 1;BOUNDS; LO b x -2/3;ENDATA, -2/3"
  })
  void aFractionIsExact(String name, String text, String optimum) throws IOException {
    ModelFile file = read(name, text);
    assertEquals("OPTIMAL " + optimum, Samples.solve(file));
    assertEquals(List.of(), file.warnings());
  }

  @ParameterizedTest
  @CsvSource({
    "a.lp, '', 1, the file is empty",
    "a.lp, max; 1/0 x;end, 2, divides by zero",
    "a.lp, max; 1 / 3 x;end, 2, a fraction has no blanks",
    "a.lp, max; 1/2/3 x;end, 2, a fraction has no blanks",
    "a.mps, ROWS; N o;COLUMNS; x o 1/0;ENDATA, 4, divides by zero",
    "a.mps, ROWS; N o;COLUMNS; x o 1/;ENDATA, 4, expected a number",
    "a.mps, ROWS; N o; L $c;COLUMNS; x o 1 $c one;ENDATA, 5, expected a number",
    "a.mps, ROWS; N o;COLUMNS; $x typo 1;ENDATA, 4, no row typo"
  })
  void aSlipIsRefused(String name, String text, int line, String cause) {
    new Samples(folder).assertRefused(name, text.replace(';', '\n'), line, cause);
  }

  @ParameterizedTest
  @CsvSource({
    "a.lp, max; x/3;st; x <= 1;end, x/3 is read as one name",
    "a.mps, ROWS; N o; L $c;COLUMNS; x o 1 $d 1;ENDATA, $d is no row or column"
  })
  void whatMayBeASlipGetsAWarning(String name, String text, String warning) throws IOException {
    assertTrue(read(name, text).warnings().toString().contains(warning));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NAME d;ROWS; N o; L c $capacity;COLUMNS; x o -1 c 1 $note;RHS; r c 1;ENDATA",
        "$top;OBJSENSE MIN $s;ROWS $r; N o $a b;$L d; L c;COLUMNS $c; x o -1 $c 5;$x c 7; x c 1;RHS $s; r c 1 $2;ENDATA $e;$end",
        "ROWS; N o;COLUMNS; m 'MARKER' 'INTORG' $on; x o -1; y o 0;BOUNDS; UP b x 1.5 $most; FR b y $free; PL y $too;ENDATA",
        "OBJNAME $o;ROWS; N p; N $o; L $c;COLUMNS; $x $o -1 $c 1;RHS; $r $c 2;BOUNDS; UP $b $x 1;ENDATA",
        "ROWS;N $o;L $c;COLUMNS;$x $o -1 $c 1;RHS;$r $c 1;ENDATA",
        "ROWS; N o;COLUMNS; x o -1; y o -1;BOUNDS; UP b x 1; UP b y 1;SOS; S1 SOS $s $one; x 1 $first; $s y 2;ENDATA"
      })
  void aDollarStartsACommentUnlessItStartsAName(String text) throws IOException {
    assertEquals("OPTIMAL -1", Samples.solve(read("model", text)));
  }

  /** Readers differ on the sign of a right-hand side of the objective. */
  @Test
  void aConstantIsWrittenAsAFixedColumn() throws IOException {
    Path path = folder.resolve("b.mps");
    read("a.lp", "min; constant + 10;st; c: constant >= 1;end").write(path);
    assertFalse(Files.readString(path).contains("RHS obj"));
    ModelFile again = ModelFile.read(path);
    assertEquals("OPTIMAL 11", Samples.solve(again));
    assertEquals("1..1", Samples.range(again, "constant_2"));
  }

  @Test
  void anAnswerAtALargeBoundAddsAWarning() throws IOException {
    ModelFile file = read("a.lp", "max; x;st; c: x <= 1e20;end");
    assertEquals(List.of(), file.warnings());
    file.solve();
    assertTrue(file.warnings().get(0).contains("rests on the bound 1e20 of c"));
  }
}
