package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * {@code solve --duals} and {@code --sensitivity}, and the proofs that {@code check} makes of them.
 */
class CertificatesTest {
  private static final String DUALS = "# Trestle certificate: dual values;";
  private static final String RAY = "# Trestle certificate: Farkas ray;";
  private static final String THIRD =
      "max; x + 2;st; a: 3 x <= 1; b: x + y >= 0;bounds; y free;end";

  @TempDir Path folder;

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace(';', '\n')).toString();
  }

  private String solution() {
    return folder.resolve("a.sol").toString();
  }

  private static String status(Call call) {
    return call.out().lines().findFirst().orElse("").replace("status:", "").strip();
  }

  @Test
  void theCertificateIsExactAndLeavesTheSolutionReadable() throws IOException {
    String model = file("a.lp", THIRD);
    Call.of("", "solve", model, "--duals", "--solution", solution());
    assertTrue(
        Files.readString(Path.of(solution()))
            .endsWith(
                (DUALS + "# exactly 1/3;# row a 0.33333333333333333333;").replace(';', '\n')));
    assertEquals(
        "{\"status\": \"optimal\", \"objective\": \"7/3\", \"certificate\": \"duals\", \"bound\": \"7/3\", \"misses\": [], \"conflict\": [], \"unlisted\": 0}\n",
        Call.of("", "check", model, solution(), "--json").out());
    assertEquals(0, Call.of("", "solve", model, "--start", solution()).status());
  }

  @Test
  void checkProvesEachAnswerToRandomProgrammes() throws IOException {
    Random random = new Random(3);
    Supplier<String> sum =
        () ->
            IntStream.range(0, 5)
                .mapToObj(j -> "%+d.%d x%d".formatted(random.nextInt(7) - 3, random.nextInt(2), j))
                .collect(Collectors.joining(" "));
    Set<String> seen = new HashSet<>();
    for (int round = 0; round < 30; round++) {
      StringBuilder text = new StringBuilder(round % 2 == 0 ? "min; " : "max; ");
      text.append(sum.get()).append(" + 7;st;");
      for (String side : List.of("<= 1", ">= 2", "= 0", "<= 0", ">= 0")) {
        text.append(' ').append(sum.get()).append(' ').append(side).append(';');
      }
      String model = file("a.lp", text + "bounds; x0 <= 3; -2 <= x1 <= 2; x2 <= 9; x3 <= 4;end");
      String claim =
          status(Call.of("", "solve", model, "--duals", "--solution", solution(), "-p", "1"));
      if (!claim.equals("unbounded")) {
        assertEquals(claim, status(Call.of("", "check", model, solution())), text.toString());
        seen.add(claim);
      }
    }
    assertEquals(Set.of("optimal", "infeasible"), seen);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "x 0;" + DUALS + "# row a 1/3|0|feasible|bound:     7/3, proved",
        "x 1/3;" + DUALS + "# row a 1|0|feasible|bound:     3, proved",
        "x 1/3;" + DUALS + "# row a -1|0|feasible|needs an upper bound on x",
        "x 1/3;" + DUALS + "# row a 1/3;# row b -1|0|feasible|none follows",
        "x 1/3;y -1;" + DUALS + "# row a 1/3|1|infeasible|b by",
        "x 1/3;# row a 1/3;# dual values were not kept|0|feasible|objective: 7/3",
        RAY + "# row a -1|3|unknown|no contradiction",
        RAY + "# row a 1|3|unknown|needs a lower bound on a",
        RAY + "# row c 1|2|\"\"|a.sol:2:7: the model has no row c",
        RAY + "# row a much|2|\"\"|expected a number",
        DUALS + "x 1/3|2|\"\"|must be the last part"
      })
  void aWrongCertificateProvesNothing(String text, int exit, String status, String part)
      throws IOException {
    Call call = Call.of("", "check", file("a.lp", THIRD), file("a.sol", text));
    assertEquals(List.of(exit, status), List.of(call.status(), status(call)));
    assertTrue((call.out() + call.err()).contains(part), call.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "min; x;st; a: x >= 0;bounds; 3 <= x <= 2;end|infeasible",
        "min; x;st; a: 0 x >= 1;end|infeasible",
        "min; x;st; a: x >= 5;bounds; 2 <= x <= 3;semi-continuous; x;end|infeasible",
        "max; n;st; a: 2 n <= 3;general; n;end|feasible",
        "min; x + [ 2 x^2 ] / 2;st; a: x >= 1;end|feasible",
        "min; x;st; a: x >= 1;end|optimal"
      })
  void checkClaimsOnlyWhatTheRelaxationShows(String text, String status) throws IOException {
    String model = file("a.lp", text);
    assertEquals("", Call.of("", "solve", model, "--duals", "--solution", solution()).err());
    assertEquals(status, status(Call.of("", "check", model, solution())));
  }

  @Test
  void aRayMustRespectWhatMayBeZeroOrSwitchedOff() throws IOException {
    String ray = file("a.sol", RAY + "# row a -1");
    for (String model :
        List.of(
            "min; x;st; a: x <= 1;bounds; 2 <= x <= 3;semi-continuous; x;end",
            "min; x;st; a: b = 1 -> x <= -1;binary; b;end")) {
      assertEquals("unknown", status(Call.of("", "check", file("a.lp", model), ray)));
    }
  }

  @Test
  void theSenseCanBeOverriddenInBothCommands() throws IOException {
    String model = file("a.lp", "min; x;st; a: x <= 4;end");
    Call.of("", "solve", model, "--maximize", "--duals", "--solution", solution());
    assertEquals("optimal", status(Call.of("", "check", model, solution(), "--maximize")));
    assertEquals("feasible", status(Call.of("", "check", model, solution())));
  }

  @Test
  void jsonHasTheRangesOfRealsButNotOfIntegers() throws IOException {
    String model = file("a.lp", "max; 3 x - n;st; a: x - 2 n <= 0;bounds; n <= 1;general; n;end");
    String json = Call.of("", "solve", model, "--sensitivity", "--json").out();
    assertTrue(
        json.replace('"', '\'')
            .contains(
                "'sensitivity': {'constraints': {'a': {'slack': '0', 'dual': '3', 'decrease': '2', 'increase': null}}, "
                    + "'variables': {'x': {'reducedCost': '0', 'decrease': '3', 'increase': null}, 'n': {'reducedCost': '5'}}}"),
        json);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "max; x;st; a: [ x^2 ] <= 4;end|There are no duals: a is not linear.",
        "max; x;st; a: x >= 4;end|There are no duals: the status is UNBOUNDED, not OPTIMAL.",
        "min; n;st; a: 2 n = 1;general; n;end|There is no Farkas ray"
      })
  void whatIsMissingIsExplained(String text, String note) throws IOException {
    Call call = Call.of("", "solve", file("a.lp", text), "--duals", "--solution", solution());
    assertTrue(call.err().startsWith(note), call.toString());
  }
}
