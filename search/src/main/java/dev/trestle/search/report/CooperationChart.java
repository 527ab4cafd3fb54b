package dev.trestle.search.report;

import dev.trestle.herbrand.HerbrandStore;
import java.util.Locale;

/** Draws the solvers, what crossed the bridges between them, and what each has pruned. */
record CooperationChart(Html html) {
  private static final int WIDTH = 170;
  private static final int HEIGHT = 78;
  private static final int LEFT = 2;
  private static final int RIGHT = 428;
  private static final int MIDDLE = (LEFT + WIDTH + RIGHT) / 2;
  private static final int LOWER = 132;

  void draw(Recording run) {
    long[] failures = run.tree.root.totals();
    long narrowings = run.mediator.bridges().narrowings();
    HerbrandStore terms = run.mediator.herbrand();
    html.scrolling(
        "svg class=cooperation viewBox='0 0 600 214' role=group aria-label='The solvers, and what crossed between them'",
        () -> {
          solver(Culprit.INTEGER, LEFT, 2, run, failures);
          solver(Culprit.LINEAR, RIGHT, 2, run, failures);
          solver(Culprit.INTERVAL, RIGHT, LOWER, run, failures);
          box(
              "bound",
              LEFT,
              LOWER,
              terms.equations() + terms.examinations() > 0,
              "terms",
              Html.count(terms.equations(), "equation"),
              Html.count(terms.examinations(), "disequality test"));
          for (int x : new int[] {LEFT + WIDTH / 2, RIGHT + WIDTH / 2}) {
            html.element("line x1=" + x + " x2=" + x + " y1=" + (2 + HEIGHT) + " y2=" + LOWER, "");
          }
          arrow("integer", LEFT + WIDTH + 6, RIGHT - 6, 28, run.matesToReals);
          text("", MIDDLE, 17, Html.count(run.matesToReals, "mate") + " to the reals");
          arrow("linear", RIGHT - 6, LEFT + WIDTH + 6, 54, run.matesToIntegers + narrowings);
          text("", MIDDLE, 76, Html.count(run.matesToIntegers, "mate") + " to the integers");
          text("", MIDDLE, 93, "the reals narrowed an integer " + Html.count(narrowings, "time"));
          box(
              "bridge",
              MIDDLE - WIDTH / 2,
              LOWER,
              run.bridges > 0,
              Html.count(run.bridges, "bridge"),
              Html.count(run.propagations[Culprit.BRIDGE.slot], "propagation"),
              "pruned " + Html.count(failures[Culprit.BRIDGE.slot], "node"));
          html.element("line x1=" + MIDDLE + " x2=" + MIDDLE + " y1=102 y2=" + LOWER, "");
        });
    if (!run.boundsAtStart.isEmpty()) {
      html.element(
          "p",
          () ->
              html.element(
                      "span class=faint", "Left of the bridged integers when the search began: ")
                  .element("code", String.join(", ", run.boundsAtStart)));
    }
  }

  private void solver(Culprit solver, int x, int y, Recording run, long[] failures) {
    long work = run.propagations[solver.slot];
    box(
        solver.style(),
        x,
        y,
        work + failures[solver.slot] > 0,
        solver.title,
        Html.count(work, "propagation"),
        "pruned " + Html.count(failures[solver.slot], "node"));
  }

  private void box(
      String style, int x, int y, boolean hasWorked, String title, String work, String result) {
    html.element(
        "g class='" + style + (hasWorked ? "'" : " idle'"),
        () -> {
          html.element(
              "rect rx=8 x=" + x + " y=" + y + " width=" + WIDTH + " height=" + HEIGHT, "");
          text(" class=title", x + WIDTH / 2, y + 24, title);
          text("", x + WIDTH / 2, y + 45, work);
          text("", x + WIDTH / 2, y + 63, result);
        });
  }

  /** Its thickness grows with the logarithm of the traffic. */
  private void arrow(String style, int from, int to, int y, long traffic) {
    int back = from < to ? -9 : 9;
    html.element(
        String.format(
            Locale.ROOT,
            "path class='%s' style='stroke-width:%.1f' d='M%d %dH%dm%d -6l%d 6l%d 6'",
            style + (traffic == 0 ? " idle" : ""),
            Math.min(5, 1.5 + Math.log10(1 + (double) traffic)),
            from,
            y,
            to,
            back,
            -back,
            back),
        "");
  }

  private void text(String attributes, int x, int y, String content) {
    html.element("text text-anchor=middle x=" + x + " y=" + y + attributes, content);
  }
}
