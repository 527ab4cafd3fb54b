package dev.trestle;

import dev.trestle.mediator.access.ReportAccess;
import dev.trestle.search.report.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A page that shows how the solvers cooperated: answers, statistics, the search tree, bridges and
 * mates, and the objective over time. It is one HTML file that loads nothing.
 *
 * <pre>{@code
 * Report report = Report.titled("Fleet");
 * model.setReport(report);
 * model.minimize(cost);
 * report.write(Path.of("fleet.html"));
 * }</pre>
 *
 * <p>Each run that is recorded into it gets a column, so two runs can be compared side by side.
 */
public final class Report {
  static {
    ReportAccess.provide(report -> report.page);
  }

  final Page page;

  private Report(String title) {
    page = new Page(title);
  }

  /** Returns a report that has no runs yet. */
  public static Report titled(String title) {
    return new Report(title);
  }

  /** Returns the page. Call it once the runs have ended. */
  public String toHtml() {
    return page.toHtml();
  }

  /** Writes the page in UTF-8. */
  public void write(Path file) throws IOException {
    Files.writeString(file, toHtml());
  }
}
