package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.lang.Program;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses the interactive examples by keyboard in Chromium, and looks at a report there. */
class BrowserTest {
  private static final String MARKUP = "</code><script>document.title='run'</script><img src=x>";

  private static Browser browser;

  @BeforeAll
  static void start(@TempDir Path profile) throws Exception {
    browser = Browser.start(profile);
  }

  @AfterAll
  static void quit() throws InterruptedException {
    if (browser != null) {
      browser.quit();
    }
  }

  private static Served open(Program program, int height) throws Exception {
    Served page = new Served(program);
    browser.open(page.address.toString(), 920, height);
    return page;
  }

  private static Served example(String name, int height) throws Exception {
    Program program = Program.load(List.of(Path.of("../examples/gui", name + ".toy")));
    assertEquals(List.of(), program.warnings());
    return open(program, height);
  }

  /** Checks the text of the page once all that was pressed has been solved. */
  private static void expect(String... parts) throws Exception {
    browser.waitUntil("document.querySelector('main').ariaBusy === 'false'");
    String text = browser.evaluate("document.body.innerText").replaceAll("\\s+", " ") + " ";
    for (String part : parts) {
      assertEquals(
          !part.startsWith("!"), text.contains(part.replaceFirst("^!", "")), part + " in " + text);
    }
  }

  private static void expectOnlyOwnRequests(Served page) throws Exception {
    assertEquals(
        "true",
        browser.evaluate(
            "performance.getEntriesByType('resource').every(entry => entry.name.startsWith('"
                + page.address
                + "'))"));
  }

  @Test
  void theScheduleFollowsItsControlsAndSurvivesANo() throws Exception {
    try (Served page = example("schedule", 530)) {
      expect("3 cranes, at a cost of 80.80", "Days late");
      browser.waitUntil("document.querySelector('img').naturalWidth > 400");
      browser.photograph("schedule");
      browser.press("Tab", "Home", "ArrowRight");
      expect("Price of a crane 0.5", "6 cranes, at a cost of 3.00");
      browser.press("Tab", "Home");
      expect(" no ", "!at a cost", "cannot hold", "cumulative");
      browser.photograph("schedule-no");
      browser.press("ArrowRight", "ArrowRight", "Tab", " ");
      expect("3 cranes, at a cost of 26.80", "!Days late", "! no ");
      browser.press("Tab", "Enter");
      expect("Price of a crane 18.5", "80.80", "Days late");
      expectOnlyOwnRequests(page);
    }
  }

  @Test
  void theRegionIsDrawnAgain() throws Exception {
    try (Served page = example("regions", 540)) {
      expect("Points inside: 22");
      browser.photograph("regions");
      String before = browser.evaluate("document.querySelector('img').src");
      browser.press("Tab", "Tab", "Tab", "Tab", "Tab", "ArrowDown");
      expect("Points inside: 4");
      assertNotEquals(before, browser.evaluate("document.querySelector('img').src"));
      expectOnlyOwnRequests(page);
    }
  }

  @Test
  void theCircuitTakesNumbersAndRefusesOtherText() throws Exception {
    try (Served page = example("circuit", 500)) {
      expect("2.5 100 0.576");
      browser.press("Tab", "Tab", "End");
      expect("2.5 100 0.576", "20.0 100 4.605");
      browser.photograph("circuit");
      browser.press("Tab");
      browser.type("many");
      browser.press("Enter");
      expect("\"many\" is not a number", "2.5 100 0.576");
      browser.type("");
      browser.press("Backspace", "Enter");
      expect("\"\" is not a number");
      browser.type("75");
      browser.press("Enter");
      expect("2.5 150 0.576", "!not a number");
      expectOnlyOwnRequests(page);
    }
  }

  @Test
  void anErrorAndAnEndlessSearchLeaveThePageAtWorkAndTextStaysText() throws Exception {
    String source =
        """
        include "gui.toy"
        main = gui markup (0, "") view
        view (N, Text) = column [answer N, intSlider markup 0 3 N (\\K (_, T) -> (K, T)), field "Say" Text (\\T (K, _) -> (K, T)),
          label Text, dataTable [Text] [[Text]], canvas Text (text 12 Text), choice "Pick" [(Text, 1)] 1 (\\_ S -> S)]
        answer N = label (case N of { 1 -> error "boom"; 2 -> show (length [1 ..]); _ -> "got " ++ show N })
        markup = "%s"
        """
            .formatted(MARKUP);
    try (Served page = open(Program.parse("page.toy", source), 400)) {
      expect("got 0");
      browser.press("Tab", "ArrowRight");
      expect("page.toy:5:", "boom", "!got 0");
      browser.press("ArrowRight");
      browser.waitUntil("document.body.innerText.includes('Solving')");
      browser.photograph("solving");
      browser.evaluate("document.getElementById('stop').click()");
      expect("stopped", "!Solving");
      browser.press("ArrowLeft", "ArrowRight");
      browser.waitUntil("document.body.innerText.includes('Solving')");
      browser.press("ArrowRight", "Tab");
      browser.type(MARKUP);
      browser.press("Enter");
      expect("got 3", MARKUP + " " + MARKUP + " " + MARKUP, "!stopped");
      assertEquals(MARKUP, browser.evaluate("document.title"));
      assertEquals("2", browser.evaluate("document.querySelectorAll('script, img').length"));
      expectOnlyOwnRequests(page);
    }
    browser.waitUntil("document.body.innerText.includes('has stopped serving')");
  }

  @Test
  void aReportShowsBothRunsAndTheUsersTextAsText(@TempDir Path folder) throws Exception {
    Path page = folder.resolve("page.html");
    String goal = "bothIn (triangle 4 4.5 4 2) (square 8) (X, Y), T == \"" + MARKUP + "\"";
    assertEquals(
        0,
        Call.of("", "../examples/regions.toy", "-g", goal, "--report", page.toString(), "--compare")
            .status());
    browser.open(page.toUri().toString(), 1300, 1500);
    String text = browser.evaluate("document.body.innerText");
    for (String part :
        List.of(
            "Projection on: complete",
            "Projection off: complete",
            "to the integers",
            "regions.toy:",
            "X in 3..5, Y in 3..5",
            "X in 0..8, Y in 0..8",
            MARKUP)) {
      assertTrue(text.contains(part), part);
    }
    assertEquals(
        "0", browser.evaluate("document.querySelectorAll('script, img, link, iframe').length"));
    browser.photograph("report");
  }

  private static Served onAPhone(String file, String goal) throws Exception {
    Path path = Path.of("../examples", file);
    Program program = Program.load(List.of(path));
    assertEquals(List.of(), program.warnings());
    Served page = new Served(program, goal, path.getParent());
    browser.open(page.address.toString(), 360, 560);
    return page;
  }

  private static void expectNoSidewaysScrolling() throws Exception {
    assertEquals("true", browser.evaluate("document.documentElement.scrollWidth <= innerWidth"));
  }

  @Test
  void theRotaFitsAPhoneAndSaysWhyItCannotBeMade() throws Exception {
    try (Served page = onAPhone("rota/page.toy", "page")) {
      expect("Wages: $", "Mon Tue");
      expectNoSidewaysScrolling();
      browser.photograph("rota");
      browser.press("Tab", "End");
      expect("cannot hold together", "\"most days\"", "\"needed\"", "!Wages");
      expectNoSidewaysScrolling();
      browser.photograph("rota-no");
      browser.press("Home");
      expect("Wages: $", "!cannot hold");
      expectOnlyOwnRequests(page);
    }
  }

  @Test
  void theDeliveriesAreMapped() throws Exception {
    try (Served page = onAPhone("gui/deliveries.toy", "main \"customers.csv\"")) {
      expect("km in all", "!conditional");
      assertEquals("2", browser.evaluate("document.images.length"));
      expectNoSidewaysScrolling();
      browser.photograph("deliveries");
      expectOnlyOwnRequests(page);
    }
  }

  @Test
  void stopKeepsTheBestSolutionAndAWideTableScrollsByItself() throws Exception {
    // Only a search of all arrangements shows that the first solution cannot be beaten.
    String source =
        """
        include "gui.toy"
        main = gui "Stop" 0 (\\_ -> best)
        best = column [label ("at most " ++ show M), dataTable (map show L) [map show L]]
          <== L == freshList 30, domain L 1 40, all_different L, all (#<= M) L, labeling [toMinimize M] L
        """;
    try (Served page = new Served(Program.parse("page.toy", source))) {
      browser.open(page.address.toString(), 360, 400);
      browser.waitUntil("document.body.innerText.includes('best so far 30')");
      browser.evaluate("document.getElementById('stop').click()");
      expect("at most 30", "the search was stopped", "a gap of", "29 30");
      expectNoSidewaysScrolling();
      browser.photograph("stopped");
    }
  }

  @Test
  void theReportOfAnOptimisationFitsAPhone(@TempDir Path folder) throws Exception {
    Path page = folder.resolve("page.html");
    Call.of(
        "", "../examples/mixed/facilities.toy", "-g", "print rent", "--report", page.toString());
    browser.open(page.toUri().toString(), 360, 1500);
    browser.photograph("report-phone");
    browser.evaluate("document.querySelector('details').open = true");
    assertTrue(browser.evaluate("document.body.innerText").contains("A mate is"));
    expectNoSidewaysScrolling();
  }
}
