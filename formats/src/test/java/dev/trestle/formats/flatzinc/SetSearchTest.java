package dev.trestle.formats.flatzinc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.formats.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SetSearchTest {
  private static final String DECLARATIONS =
      """
      var bool: own; var bool: member :: var_is_introduced;
      var bool: defined :: var_is_introduced :: is_defined_var;
      array [1..2] of var bool: members = [member, false];
      array [1..0] of var set of int: none :: output_array([1..0]) = [];
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "seq_search([bool_search(members, HOW)])|true",
        "seq_search([bool_search([own], HOW), seq_search([bool_search(members, HOW)])])|true",
        "bool_search(members, HOW)|false",
        "seq_search([bool_search([member, own], HOW)])|false",
        "seq_search([bool_search([defined], HOW)])|false",
        "seq_search([])|false"
      })
  void onlyASearchOfTheMembersOfSetsIsAdvice(String search, boolean advice, @TempDir Path folder)
      throws IOException {
    String goal = search.replace("HOW", "input_order, indomain_min, complete");
    Path file =
        Files.writeString(folder.resolve("a.fzn"), DECLARATIONS + "solve :: " + goal + " satisfy;");
    assertEquals(
        advice, FlatZincReader.read(new Source(file), FlatZinc.TOLERANCE, false).searchesSets);
  }
}
