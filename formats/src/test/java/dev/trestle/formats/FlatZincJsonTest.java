package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** FlatZinc in its JSON syntax. The samples have single quotes for double ones. */
class FlatZincJsonTest {
  private static final List<String> PARTS =
      List.of(
          "'variables': {'n': {'type': 'int', 'domain': [[0, 2.0], [6, 9]]},\n'b': {'domain': [[true, true]], 'type': 'bool', 'introduced': true},\n'x': {'type': 'float', 'domain': [[-5, 2.5e0]]}, 'm': {'type': 'int', 'rhs': 'n'}, 'f': {'type': 'float', 'defined': true}}",
          "'arrays': {'both': {'a': ['m', 4]}, 'ones': {'a': [1.0, 1.0, -1.0]}}",
          "'constraints': [{'args': ['n', {'set': [[1, 7]]}, 'b'], 'id': 'set_in_reif', 'ann': ['ctx_pos', {'id': 'note', 'args': [{'string': 'a \\' }'}]}]},\n{'id': 'int2float', 'args': ['n', 'f'], 'defines': 'f'},\n{'id': 'float_lin_le', 'args': [[1.0, 1.0], ['x', 'f'], 4.5]}]",
          "'output': ['both', 'x']",
          "'solve': {'method': 'maximize', 'objective': 'n', 'ann': [{'id': 'int_search', 'args': ['both', 'input_order', 'indomain_max', 'complete']}]}",
          "'version': '1.0'");
  private static final String WHOLE = file(PARTS);

  @TempDir Path folder;

  private static String file(List<String> parts) {
    return ("{" + String.join(",\n", parts) + "}").replace('\'', '"');
  }

  @Test
  void thePartsMayComeInAnyOrder() throws IOException {
    List<String> parts = new ArrayList<>(PARTS);
    Random random = new Random(1);
    for (int round = 0; round < 10; round++) {
      ModelFile file = new Samples(folder).read("a.fzn.json", file(parts));
      assertEquals("OPTIMAL 7", Samples.solve(file));
      assertEquals(List.of("both[1]", "both[2]", "x"), List.copyOf(file.variables().keySet()));
      assertEquals("-5..2.5", Samples.range(file, "x"));
      assertEquals(List.of(), file.warnings());
      Collections.shuffle(parts, random);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "set_in_reif | no_such | 5 | no_such",
        "[6, 9] | [6] | 1 | two numbers",
        "bool | set of int | 2 | set variables",
        "bool | text | 2 | bool, int or float",
        "maximize | most | 9 | satisfy, minimize or maximize",
        "output | outputs | 1 | it has no",
        "version | arrays | 10 | a second arrays",
        "4] | \"k\"] | 4 | k is not declared"
      })
  void aFaultIsPlaced(String old, String replacement, int line, String cause) {
    new Samples(folder).assertRefused("a.json", WHOLE.replace(old, replacement), line, cause);
  }

  @Test
  void aCutOrADeepFileIsRefused() {
    new Samples(folder).assertEveryCutIsRefused("a.json", WHOLE);
    new Samples(folder).assertRefused("a.json", "{\"a\":" + "[".repeat(100_000), 1, "nest at most");
  }
}
