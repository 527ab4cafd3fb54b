package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes reports with the command. */
class ReportPageTest {
  @TempDir Path folder;

  private String report(String file, String goal) throws IOException {
    Path page = folder.resolve("page.html");
    assertEquals(
        0, Call.of("", "../examples/" + file, "-g", goal, "--report", page.toString()).status());
    return Files.readString(page);
  }

  private static List<String> all(String pattern, String page) {
    return Pattern.compile(pattern).matcher(page).results().map(found -> found.group(1)).toList();
  }

  @Test
  void variablesHaveTheUsersNamesAndTheAxesRoundNumbers() throws IOException {
    String page = report("mixed/facilities.toy", "rent == (Rented, Cost)");
    assertTrue(page.contains("Open[2]") && page.contains(">facilities.toy:"));
    assertEquals(List.of(), all("(_[ir]\\d|\\.\\./|>0 \\S+ 0<|url\\(|https?:)", page));
    List<BigDecimal> ticks =
        all("text-anchor=end[^>]*>([^<]*)", page).stream().map(BigDecimal::new).toList();
    BigDecimal step = ticks.get(1).subtract(ticks.get(0));
    assertTrue(
        List.of(1, 2, 5).contains(step.stripTrailingZeros().unscaledValue().intValue()),
        ticks.toString());
    assertEquals(0, ticks.get(0).remainder(step).signum());
  }

  @Test
  void aSearchInSolversOfItsOwnHasTheNamesToo() throws IOException {
    assertTrue(
        report("mixed/schedule.toy", "plan == (N, Starts, Cost)")
            .matches("(?s).*>Starts\\[\\d] (=|in) \\d.*"));
  }

  @Test
  void everyMateThatIsCountedIsListed() throws IOException {
    String page = report("cooperation/eq10.toy", "eq10 [] == L");
    int listed =
        all("(FD to R|R to FD) <", page).size()
            + all("> (\\d+) times<", page).stream()
                .mapToInt(times -> Integer.parseInt(times) - 1)
                .sum();
    assertTrue(listed > 0);
    assertEquals(
        listed, all(">(\\d+) mates? to the", page).stream().mapToInt(Integer::parseInt).sum());
    assertEquals(List.of(Integer.toString(listed)), all("bridges, (\\d+) mates", page));
  }

  @Test
  void aBarIsAsLongAsItsSubtreeIsLarge() throws IOException {
    String page = report("queens.toy", "queens [] 6 == Qs");
    List<String> nodes = all("· (\\d+) nodes? ", page);
    List<String> widths = all("width:([\\d.]+)rem'", page);
    assertTrue(nodes.size() > 10);
    for (int i = 0; i < nodes.size(); i++) {
      assertEquals(
          Double.parseDouble(nodes.get(i)) / Double.parseDouble(nodes.get(0)),
          Double.parseDouble(widths.get(i)) / Double.parseDouble(widths.get(0)),
          1e-3);
    }
  }

  @Test
  void theReplAndSolveWriteReportsToo() throws IOException {
    Path page = folder.resolve("page.html");
    assertEquals(
        new Call(0, "{ X -> 1 }\nWrote " + page + ".\n", ""),
        Call.of("X #= 1\n/report --compare " + page + "\n"));
    assertTrue(Files.readString(page).contains("Projection off: complete"));
    assertEquals(
        0,
        Call.of("", "solve", "../examples/files/fleet.lp", "--compare", "--report", page.toString())
            .status());
    assertEquals(
        2, Pattern.compile("best 624.8").matcher(Files.readString(page)).results().count());
  }

  @Test
  void aReportThatCannotBeWrittenIsRefusedBeforeTheSearch() {
    for (Call call :
        List.of(
            Call.of("", "-g", "1", "--report", folder.resolve("none/page.html").toString()),
            Call.of("", "-g", "1", "--compare"),
            Call.of("/report\n"))) {
      assertEquals(2, call.status());
      assertEquals("", call.out());
    }
  }

  @Test
  void anOptimisationShowsItsSolutionWhoFoundItAndWhereTheTimeWent() throws IOException {
    String page = report("mixed/diet.toy", "main \"../examples/mixed/foods.csv\"");
    String shown = page.substring(page.indexOf("</style>"), page.indexOf("<details"));
    for (String part :
        List.of(
            "at a cost of 5.70", "Servings[1] = 4", "Best objective 5.7, bound 5.7, gap 0.00%")) {
      assertTrue(shown.contains(part), part + " in " + shown);
    }
    assertFalse(shown.contains(">yes<") || shown.contains("Search tree"));
    List<String> finders =
        all("<tr><td>([^<]+)</td><td>[\\d.]+ s</td><td>[\\d.]+</td></tr>", shown);
    assertEquals(
        finders.size(),
        all("%</td><td>(\\d+)</td>", shown).stream().mapToInt(Integer::parseInt).sum());
    assertFalse(finders.isEmpty());
    assertEquals(100, all("<td>(\\d+)%</td>", shown).stream().mapToInt(Integer::parseInt).sum(), 5);
  }

  @Test
  void aProvedOptimumHasNoGapWhateverTheSearch() throws IOException {
    for (String search :
        List.of("labeling [toMaximize (X * Y)] [X, Y]", "_M == maximize (X * Y)")) {
      String page = report("queens.toy", "domain [X, Y] 0 9, X + Y == 9, " + search);
      assertTrue(page.contains("Best objective 20, bound 20, gap 0.00%"), search);
    }
  }
}
