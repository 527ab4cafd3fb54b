package dev.trestle.search.report;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.HerbrandStore;
import dev.trestle.kernel.Counter;
import dev.trestle.kernel.Statistics;
import dev.trestle.mediator.Mediator;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The page of a report: one section for each topic, with a column for each run. */
public final class Page {
  private final String title;
  private final List<Recording> runs = new ArrayList<>();

  public Page(String title) {
    this.title = requireNonNull(title);
  }

  /** Starts recording a mediator. The function says where an origin of its constraints is. */
  public synchronized Recording record(
      Mediator mediator, Function<Object, Recording.Source> sources) {
    Recording recording = new Recording(mediator, sources);
    mediator.engine().statistics().setObserver(recording);
    mediator.projector().setListener(recording);
    mediator.setNamer(recording::name);
    runs.add(recording);
    return recording;
  }

  public synchronized String toHtml() {
    Html html = new Html();
    html.element("title", title).element("p class=faint", "Trestle report").element("h1", title);
    columns(
        html,
        run ->
            html.element("h3", "Projection " + (run.projection ? "on" : "off") + ": " + run.outcome)
                .element(
                    "p class=faint",
                    String.format(Locale.ROOT, "%.3f s", run.seconds)
                        + ", "
                        + Html.count(run.tree.root.totals()[Branch.NODES], "node")));
    boolean optimises = runs.stream().anyMatch(Recording::isOptimisation);
    if (optimises) {
      columns(html, new OptimumView(html)::summary);
    }
    if (runs.stream().anyMatch(run -> !run.printed.isEmpty())) {
      section(html, "Output", run -> output(html, run));
    }
    if (optimises) {
      optimisation(html);
      html.element(
          runs.size() > 1 ? "details class=more open" : "details class=more",
          () -> {
            html.element("summary", "How the solvers worked");
            workings(html);
          });
    } else {
      section(html, "Answers", run -> answers(html, run));
      workings(html);
    }
    return "<!DOCTYPE html>\n<html lang=en><meta charset=utf-8><meta name=viewport content='width=device-width'>\n"
        + "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<style>\n"
        + style()
        + "</style>\n"
        + html
        + "</html>\n";
  }

  private void optimisation(Html html) {
    OptimumView view = new OptimumView(html);

    section(html, "Solution", view::solution);
    section(html, "Objective and bound over time", new ObjectiveChart(html, runs)::draw);
    html.element(
        "p class=faint",
        "No solution can be better than the bound. Where the two meet, the best is proved optimal.");
    section(html, "Who found each solution", view::improvements);
    section(html, "Where the time went", view::time);
    if (runs.stream().anyMatch(run -> run.answerCount > 1)) {
      html.element(
          "details class=more",
          () -> columns(html.element("summary", "All answers"), run -> answers(html, run)));
    }
  }

  private void workings(Html html) {
    section(html, "Cooperation", new CooperationChart(html)::draw);
    html.element(
        "p class=faint",
        "A bridge says that an integer and a real are equal. A mate is a constraint that one solver has passed to the other across bridges.");
    section(html, "Solvers", run -> statistics(html, run));
    section(
        html,
        "Search tree",
        run -> new TreeView(html, run.tree.root.totals()[Branch.NODES]).draw(run.tree));
    section(html, "Bridges and mates", run -> crossings(html, run));
    if (runs.stream().anyMatch(run -> run.names.hasAuxiliaries())) {
      html.element(
          "p class=faint",
          "aux1, aux2 and so on stand for parts of expressions. real(X) is the other end of X's bridge.");
    }
  }

  private static void output(Html html, Recording run) {
    html.scrolling(
        "pre", () -> run.printed.toString().lines().forEach(line -> html.text(line + "\n")));
  }

  private static String style() {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private void columns(Html html, Consumer<Recording> content) {
    html.element(
        "div class=runs",
        () -> runs.forEach(run -> html.element("div", () -> content.accept(run))));
  }

  private void section(Html html, String heading, Consumer<Recording> content) {
    columns(html.element("h2", heading), content);
  }

  private static void answers(Html html, Recording run) {
    long unlisted = run.answerCount - run.answers.size();
    boolean showsLast = !run.best.points().isEmpty();
    if (run.answerCount == 0) {
      html.element("p class=faint", "None.");
    }
    html.element(
        "div class=scroll",
        () ->
            html.element(
                "ol start=" + (showsLast ? run.answerCount + " reversed" : "1"),
                () -> {
                  for (Iterator<String> texts =
                          showsLast ? run.answers.descendingIterator() : run.answers.iterator();
                      texts.hasNext(); ) {
                    html.element("li", () -> html.element("code", texts.next()));
                  }
                }));
    if (unlisted > 0) {
      html.element("p class=faint", "And " + Html.count(unlisted) + " more.");
    }
  }

  private static void statistics(Html html, Recording run) {
    Statistics statistics = run.mediator.engine().statistics();
    HerbrandStore terms = run.mediator.herbrand();
    long[] failures = run.tree.root.totals();
    Map<Culprit, String> others =
        new EnumMap<>(
            Map.of(
                Culprit.INTEGER,
                Html.count(run.mostIntegers, "variable") + learning(statistics),
                Culprit.BRIDGE,
                Html.count(run.bridges, "bridge")
                    + ", "
                    + Html.count(run.matesToReals + run.matesToIntegers, "mate"),
                Culprit.LINEAR,
                (run.mostReals == 0 ? "" : Html.count(run.mostReals, "column") + ", ")
                    + Html.count(statistics.pivots(), "pivot"),
                Culprit.INTERVAL,
                ""));
    html.scrolling(
        "table class=numbers",
        () -> {
          html.row("th", "Solver", "Propagations", "Failed nodes", "Other work");
          others.forEach(
              (solver, other) ->
                  html.element(
                      "tr",
                      () ->
                          html.element("td class='key " + solver.style() + "'", solver.title)
                              .element("td", Html.count(run.propagations[solver.slot]))
                              .element("td", Html.count(failures[solver.slot]))
                              .element("td", other)));
          html.row(
              "td",
              "terms",
              "",
              "",
              Html.count(terms.equations(), "equation")
                  + ", "
                  + Html.count(terms.examinations(), "disequality test"));
        });
  }

  private static void crossings(Html html, Recording run) {
    if (run.crossings.isEmpty()) {
      html.element("p class=faint", "None.");
      return;
    }
    Map<Recording.Source, List<Recording.Crossing>> bySource =
        run.crossings.keySet().stream()
            .collect(
                Collectors.groupingBy(
                    Recording.Crossing::source, LinkedHashMap::new, Collectors.toList()));
    html.element(
        "div class=scroll",
        () ->
            html.element(
                "table class=crossings",
                () -> {
                  html.row("th", "Source", "What it gave");
                  bySource.forEach(
                      (source, crossings) ->
                          html.element(
                              "tr",
                              () -> {
                                html.element(
                                    "td",
                                    () ->
                                        html.element("div class=faint", source.place())
                                            .element("code", source.line()));
                                html.element(
                                    "td",
                                    () ->
                                        crossings.forEach(
                                            crossing ->
                                                crossing(
                                                    html,
                                                    crossing,
                                                    run.crossings.getOrDefault(crossing, 1L))));
                              }));
                }));
    if (run.unlistedCrossings > 0) {
      html.element("p class=faint", "And " + Html.count(run.unlistedCrossings) + " more.");
    }
  }

  private static void crossing(Html html, Recording.Crossing crossing, long times) {
    html.element(
        "div",
        () -> {
          html.element("span class=faint", crossing.direction() + " ")
              .element("code", crossing.text());
          if (times > 1) {
            html.element("span class=faint", " " + Html.count(times, "time"));
          }
        });
  }

  private static String learning(Statistics statistics) {
    long conflicts = statistics.get(Counter.CONFLICTS);
    return conflicts == 0
        ? ""
        : ", "
            + Html.count(conflicts, "conflict")
            + ", "
            + Html.count(statistics.get(Counter.LEARNED_CLAUSES), "learned clause");
  }
}
