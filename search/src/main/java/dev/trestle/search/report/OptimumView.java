package dev.trestle.search.report;

import dev.trestle.number.Rational;
import dev.trestle.search.task.Optimum;
import java.util.List;
import java.util.Locale;

/** Shows what an optimisation has found, which method found it, and where the time went. */
record OptimumView(Html html) {

  void summary(Recording run) {
    Rational best = run.mediator.engine().statistics().best();
    if (run.best.points().isEmpty() || best == null) {
      html.element("p", "No solution was found.");
      return;
    }
    List<Timeline.Point> bounds = run.bound.points();
    String text = "Best objective " + ObjectiveChart.number(last(run.best.points()), 12);
    if (!bounds.isEmpty() && Double.isFinite(best.doubleValue())) {
      text +=
          ", bound "
              + ObjectiveChart.number(last(bounds), 12)
              + ", gap "
              + ProgressLog.percent(
                  Optimum.gap(Rational.of(best.doubleValue()), Rational.of(last(bounds))));
    }
    html.element("p class=result", text);
  }

  private static double last(List<Timeline.Point> points) {
    return points.get(points.size() - 1).value();
  }

  /** What the program printed and answered, and the variables at the optimum. */
  void solution(Recording run) {
    String last = run.answers.peekLast();
    boolean isTelling = last != null && !(last.equals("yes") && run.hasMoreThanAnswers());
    if (isTelling) {
      html.element("p class=scroll", () -> html.element("code", String.valueOf(last)));
    }
    if (!run.values.isEmpty()) {
      html.element("p class=faint", "The variables at the best solution:");
      html.element(
          "div class='values scroll'",
          () -> run.values.forEach(line -> html.element("code", line)));
    }
    if (last == null && run.values.isEmpty()) {
      html.element("p class=faint", "None.");
    }
  }

  void improvements(Recording run) {
    html.scrolling(
        "table class=figures",
        () -> {
          html.row("th", "Found by", "Time", "Objective");
          run.improvements
              .descendingIterator()
              .forEachRemaining(
                  found ->
                      html.row(
                          "td",
                          found.finder(),
                          seconds(found.seconds()),
                          ObjectiveChart.number(found.objective(), 12)));
        });
    if (run.improvementCount > run.improvements.size()) {
      html.element(
          "p class=faint",
          "And " + Html.count(run.improvementCount - run.improvements.size()) + " earlier ones.");
    }
  }

  void time(Recording run) {
    List<Phases.Phase> phases = run.phases.longestFirst();
    double total = phases.stream().mapToDouble(Phases.Phase::seconds).sum() + 1e-9;
    html.scrolling(
        "table class=figures",
        () -> {
          html.row("th", "Spent on", "Time", "Share", "Solutions");
          phases.forEach(phase -> html.element("tr", () -> phase(phase, phase.seconds() / total)));
        });
  }

  private void phase(Phases.Phase phase, double share) {
    String percent = String.format(Locale.ROOT, "%.0f%%", 100 * share);
    html.element(
            "td",
            () ->
                html.text(phase.name())
                    .element("div class=share style='width:" + percent + "'", ""))
        .element("td", seconds(phase.seconds()))
        .element("td", percent)
        .element("td", phase.solutions() == 0 ? "" : Html.count(phase.solutions()));
  }

  private static String seconds(double seconds) {
    return String.format(Locale.ROOT, "%.3f s", seconds);
  }
}
