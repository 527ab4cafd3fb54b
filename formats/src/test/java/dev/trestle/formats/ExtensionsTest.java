package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Quadratic terms, ordered sets, indicators and the other extensions of LP and MPS. */
class ExtensionsTest {
  private static final String FIXED_AT_2_AND_3 =
      "NAME;ROWS; N cost; G floor; E r;COLUMNS; x floor 1; y floor 1; z r -1 cost 1;BOUNDS; FX B x 2; FX B y 3;";
  private static final String THREE_COLUMNS =
      "OBJSENSE MAX;ROWS; N gain; L r;COLUMNS; x gain 3 r 1; y gain 1; z gain 2;BOUNDS; BV B z; UP B x 1; UP B y 1;";

  @TempDir Path folder;

  private ModelFile read(String name, String text) throws IOException {
    return new Samples(folder).read(name, text.replace(';', '\n'));
  }

  @ParameterizedTest
  @CsvSource({
    "QUADOBJ; x x 2; y x 10, 64, 0",
    "QUADOBJ; x x 2; x y 10, 64, 0",
    "QSECTION cost; x x 2 y 10, 64, 0",
    "QSECTION; x x 2; x y 10, 64, 0",
    "QMATRIX; x x 2; x y 10; y x 10, 64, 0",
    "QMATRIX; x x 2; x y 10, 34, 1",
    "QUADOBJ; x x 1; x y 4; x x 1; x y 6, 64, 0",
    "QSECTION cost; x x 1 x 1; x y 10, 64, 0",
    "QMATRIX; x x 2; x y 4; y x 10; x y 6, 64, 0",
    "QCMATRIX r; x x 3; x x -1, 8, 0",
    "QUADOBJ; x x 1/2; x y 1/3, 3, 0",
    "QUADOBJ; x x 2;QMATRIX; y y 2, 13, 1",
    "QSECTION r; x x 2; x y 10, 64, 0",
    "QCMATRIX r; x x 2; x y 10; y x 10, 128, 0",
    "QCMATRIX floor; x x 1;QCMATRIX r; y y 1;QUADOBJ; x x 1, 11, 0"
  })
  void eachMatrixHasItsConvention(String section, int optimum, int warnings) throws IOException {
    ModelFile file = read("a.qps", FIXED_AT_2_AND_3 + section + ";ENDATA");
    assertEquals("OPTIMAL " + optimum, Samples.solve(file));
    assertEquals(warnings, file.warnings().size());
  }

  @ParameterizedTest
  @CsvSource({
    "QUADOBJ; x y 1; y x 1, 15, one triangle",
    "QMATRIX; x w 1, 14, no column w",
    "QMATRIX; x y, 14, two columns and a number",
    "QCMATRIX, 13, name of a constraint",
    "QCMATRIX s, 13, no row s",
    "SOS; x 1, 14, S1 or S2",
    "SOS; S2 s; x 1; y 1, 16, order of the set",
    "INDICATORS; IF r x 1, 14, not binary",
    "INDICATORS; IF cost x 1, 14, is the objective"
  })
  void aFaultySectionIsRefused(String section, int line, String cause) {
    new Samples(folder)
        .assertRefused(
            "a.mps", (FIXED_AT_2_AND_3 + section + ";ENDATA").replace(';', '\n'), line, cause);
  }

  @ParameterizedTest
  @CsvSource({
    "[ 2 x^2 + 20 x * y[1] ] / 2, z >= 0, 64",
    "[2 x ^ 2+20 x*y[1]]/2 + 1, z >= 0, 65",
    "x - [ x x ]/2, z >= 0, 0",
    "z, z - [ x^2 + 10 x * y[1] ] >= 0, 64",
    "z, [ - x^2 ] + z = 1, 5"
  })
  void onlyAWrittenHalfHalvesABracket(String objective, String row, int optimum)
      throws IOException {
    ModelFile file = read("a.lp", "min;" + objective + ";st;" + row + ";x = 2;y[1] = 3;end");
    assertEquals("OPTIMAL " + optimum, Samples.solve(file));
    assertEquals(List.of(), file.warnings());
  }

  @ParameterizedTest
  @CsvSource({
    "RHS; R r 1;SOS; S1 s; x 1; y 2; z 3, 3",
    "RHS; R r 1;SOS; S2 SOS s 5; s x 1; s y 2; s z 3, 4",
    "RHS; R r 1;SOS; S2 s; x:1; y:3; z:2, 5",
    "INDICATORS; IF r z 1, 4",
    "INDICATORS; IF r z 0, 6"
  })
  void setsAndIndicatorsInMps(String section, int optimum) throws IOException {
    assertEquals(
        "OPTIMAL " + optimum, Samples.solve(read("a.mps", THREE_COLUMNS + section + ";ENDATA")));
  }

  @Test
  void lazyRowsCutsAndMarkedSetsInMps() throws IOException {
    String text =
        "ROWS; N cost;USERCUTS; L u;LAZYCONS; L2 l;COLUMNS; S1 s 'MARKER' 'SOSORG'; x cost -1; x u 1; y cost -1 l 1; e 'MARKER' 'SOSEND';RHS; R u 4 l 5;ENDATA";
    assertEquals("OPTIMAL -5", Samples.solve(read("a.mps", text)));
  }

  @ParameterizedTest
  @CsvSource({
    "sos; s: S1:: x:1 y:2 z:3, 3",
    "SOS; S2 :: x : 1 y : 2 z : 3, 4",
    "sos; S1: S2::; x:1; y:3; z:-2; S1:: y:1 x:2, 5",
    "sos2; s: x:1 y:2 z:3, 4",
    "i: z = 1 -> x <= 0, 4",
    "z = 0 -> x <= 0, 6",
    "z = 0 <-> x >= 0, 4",
    "Lazy Constraints 2; x <= 0;User Cuts; y <= 0, 2",
    "x <= 0.9;bounds; 0.5 <= x <= 1;semi-integer; x, 3"
  })
  void setsIndicatorsAndLazyRowsInLp(String more, int optimum) throws IOException {
    String text = "max; 3 x + y + 2 z;st; x <= 1; y <= 1;" + more + ";binary; z;end";
    assertEquals("OPTIMAL " + optimum, Samples.solve(read("a.lp", text)));
  }
}
