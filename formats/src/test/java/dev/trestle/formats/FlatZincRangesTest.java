package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ranges with an open end, and their unions. */
class FlatZincRangesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "5..infinity | | 5..inf",
        "-infinity..3 | | inf..3",
        "-infinity..+infinity | | inf..inf",
        "1.5..infinity | | 1.5..inf",
        "-infinity..-2.5 | | inf..-2.5",
        "int | set_in(x, 5..infinity) | 5..inf",
        "int | set_in_reif(x, -infinity..3, false) | 4..inf",
        "int | set_in_reif(x, -infinity..0 union {} union 7..infinity, false) | 1..6",
        "2..9 | set_in(x, -infinity..0 union {4} union 12..infinity) | 4..4",
        "float | float_in(x, -infinity, 2.5) | inf..2.5",
        "0.5..9.0 | float_dom(x, ends) | 7..9"
      })
  void anOpenEndIsNoBound(String type, String constraint, String range) throws IOException {
    String text =
        "array [1..4] of float: ends = [-infinity, 0.0, 7.0, infinity]; var "
            + type
            + ": x :: output_var;"
            + (constraint == null ? "" : "constraint " + constraint + ";")
            + "solve satisfy;";
    assertEquals(range, Samples.range(new Samples(folder).read("a.fzn", text), "x"));
  }

  @Test
  void jsonHasThemToo() throws IOException {
    String text =
        """
        {"variables": {"x": {"type": "int", "domain": [[-infinity, 9]]}}, "arrays": {},
         "constraints": [{"id": "set_in", "args": ["x", {"set": [[5, infinity]]}]}],
         "output": ["x"], "solve": {"method": "satisfy"}}
        """;
    assertEquals("5..9", Samples.range(new Samples(folder).read("a.json", text), "x"));
  }

  @Test
  void infinityIsNoValue() throws IOException {
    Samples samples = new Samples(folder);
    samples.assertRefused(
        "a.fzn",
        "var float: x;\nconstraint float_eq(x, infinity);solve satisfy;",
        2,
        "only end a range");
    assertEquals(
        "INFEASIBLE",
        Samples.solve(samples.read("a.fzn", "var infinity..infinity: x; solve satisfy;")));
  }
}
