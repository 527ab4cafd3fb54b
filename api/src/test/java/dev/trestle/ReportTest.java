package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static String text(Report report) {
    return report.toHtml().replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ");
  }

  @Test
  void eachRunShowsItsAnswersItsBoundAndWhatCrossed() {
    Model model = new Model();
    IntVar trucks = model.intVar("trucks", 0, 20);
    model.post("the <order>", model.bridge(trucks).times(7.5).gt(31));
    Report report = Report.titled("a & b");
    model.setReport(report);
    model.minimize(trucks);
    model.setProjection(false);
    model.minimize(trucks);
    for (String part :
        List.of(
            "a &#38; b",
            "Projection on: optimal",
            "Projection off: optimal",
            "trucks = 5",
            "best 5 bound 5",
            "the &#60;order&#62; R to FD trucks &#62;= 5")) {
      assertTrue(text(report).contains(part), part + " in " + text(report));
    }
  }

  @Test
  void aLargeSearchIsSummarisedWithExactTotals() {
    Model model = new Model();
    List<IntVar> pigeons = model.intVars("pigeon", 10, 1, 9);
    model.post(Globals.allDifferent(pigeons));
    model.branchOn(pigeons);
    long unrecorded = model.solve().nodes();
    Report report = Report.titled("pigeons");
    model.setReport(report);
    Result result = model.solve();
    assertEquals(unrecorded, result.nodes());
    assertTrue(result.nodes() > 700_000 && report.toHtml().length() < 1_500_000);
    assertTrue(
        text(report)
            .contains(
                String.format(
                    Locale.ROOT,
                    "integer solver %,d start · %,d nodes",
                    result.failures(),
                    result.nodes())));
    assertTrue(text(report).contains("pigeon[0] = 8 ·"));
  }

  @Test
  void aDeepSearchNestsNoFurtherThanABrowserCan() {
    Model model = new Model();
    model.branchOn(model.intVars("x", 5000, 0, 1));
    Report report = Report.titled("deep");
    model.setReport(report);
    model.solve();
    assertEquals(200, Pattern.compile("<details").matcher(report.toHtml()).results().count());
    assertTrue(text(report).contains("start · 5,000 nodes ✓ 1 solution"));
  }
}
