package dev.trestle.mediator.access;

import static java.util.Objects.requireNonNull;

import dev.trestle.Report;
import dev.trestle.search.report.Page;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets the language reach the page of a {@link Report}, which the public API does not show. */
public final class ReportAccess {
  private static volatile @Nullable Function<Report, Page> pageOf;

  private ReportAccess() {}

  /** {@link Report} calls this as it is loaded. */
  public static void provide(Function<Report, Page> access) {
    pageOf = access;
  }

  public static Page page(Report report) {
    return requireNonNull(pageOf).apply(report);
  }
}
