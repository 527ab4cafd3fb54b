package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.trestle.Result;
import dev.trestle.Status;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeveralObjectivesTest {
  private static final String ROWS = "Subject To\n c: x + y <= 10\n d: x <= 8\nEnd\n";

  @TempDir Path folder;

  private String optimum(String name, String text) throws IOException {
    ModelFile file = new Samples(folder).read(name, text);
    Result result = file.solve();
    assertEquals(Status.OPTIMAL, result.status());
    return result.value(file.variables().get("x"))
        + " "
        + result.value(file.variables().get("y"))
        + " "
        + result.objective().orElseThrow();
  }

  /** The objectives are x + 2 and y. Each has a priority, a weight and two tolerances. */
  @ParameterizedTest
  @CsvSource({
    "2 1 0 0,     1 1 0 0,  8 2 10",
    "1 1 0 0,     2 1 0 0,  0 10 10",
    "-1 1 0 0,    -2 1 0 0, 8 2 10",
    "2 1 3 0,     1 1 0 0,  5 5 7",
    "2 1 0 0.5,   1 1 0 0,  3 7 5",
    "2 1 1 0.5,   1 1 0 0,  3 7 5",
    "2 1 6 0.5,   1 1 0 0,  2 8 4",
    "2 2 3 0,     1 1 0 0,  6.5 3.5 17",
    "2 -1 0 0.5,  1 -1 0 0, 0 0 -2",
    "2 1 0 0,     1 -1 0 0, 8 0 10",
    "1 3 0 0,     1 2 0 0,  8 2 34",
    "1 2 0 0,     1 3 0 0,  0 10 34"
  })
  void bothFormatsRankAndBlend(String first, String second, String expected) throws IOException {
    String attributes = "Priority=%s Weight=%s AbsTol=%s RelTol=%s";
    String lp =
        "Maximize multi-objectives\n a: %s\n  x + 2\n b: %s\n  y\n"
            .formatted(
                attributes.formatted((Object[]) first.split(" ", -1)),
                attributes.formatted((Object[]) second.split(" ", -1)));
    assertEquals(expected, optimum("a.lp", lp + ROWS));
    assertEquals(expected, optimum("a.mps", mps("a " + first, "b " + second)));
  }

  private static String mps(String first, String second) {
    return """
        NAME two
        OBJSENSE MAX
        ROWS
         N %s
         N %s
         L c
         L d
        COLUMNS
            x a 1 c 1
            x d 1
            y b 1 c 1
        RHS
            RHS a -2 c 10
            RHS d 8
        ENDATA
        """
        .formatted(first, second);
  }

  @Test
  void attributesAndTermsMayBeLeftOut() throws IOException {
    String lp =
        "Minimize multi-objectives\n none: Priority=-1\n a:\n - x\n b: priority=1\n x - y\n last:\n";
    assertEquals("0 10 -10", optimum("a.lp", lp + ROWS));
  }

  @Test
  void laterObjectiveMayBeUnbounded() throws IOException {
    String lp = "Maximize multi-objectives\n a: Priority=1\n x\n b:\n z\n" + ROWS;
    assertEquals(Status.UNBOUNDED, new Samples(folder).read("a.lp", lp).solve().status());
  }

  @Test
  void faultsAreNamed() throws IOException {
    Samples samples = new Samples(folder);
    String heading = "Maximize multi-objectives\n";
    samples.assertRefused("a.lp", heading + " a: Prio=1\n x\n" + ROWS, 2, "expected Priority, W");
    samples.assertRefused("a.lp", heading + " a: AbsTol=-1\n x\n" + ROWS, 2, "cannot be negative");
    samples.assertRefused("a.lp", heading + " a: Weight=inf\n x\n" + ROWS, 2, "must be finite");
    samples.assertRefused("a.lp", heading + " a:\n x\n a:\n y\n" + ROWS, 4, "objective a already");
    samples.assertRefused("a.lp", heading + " x + y\n" + ROWS, 2, "the name of an objective");
    samples.assertRefused("a.mps", mps("a", "b 1 1 0 0"), 5, "the objective above needs");
    samples.assertRefused("a.mps", mps("a 1 1 0 -1", "b"), 4, "cannot be negative");
    ModelFile two = samples.read("a.mps", mps("a 2 1 0 0", "b 1 1 0 0"));
    assertThrows(IllegalArgumentException.class, () -> two.write(folder.resolve("b.lp")));
  }
}
