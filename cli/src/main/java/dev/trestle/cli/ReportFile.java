package dev.trestle.cli;

import dev.trestle.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a report goes, and whether it compares projection on and off. */
record ReportFile(Path path, boolean compares) {
  private static final Duration LEAST_PATIENCE = Duration.ofSeconds(10);

  /** Refuses a path before any work is done, with an {@link IllegalArgumentException}. */
  ReportFile {
    requireWritable(path);
  }

  static void requireWritable(Path path) {
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(path)) {
      throw new IllegalArgumentException(
          "cannot write "
              + path
              + ": "
              + (Files.isDirectory(path) ? "it is a folder" : "its folder does not exist"));
    }
  }

  static void declare(Usage usage) {
    usage.valued(
        "FILE.html",
        "Write a page that shows the search, the solvers and what crossed the bridges.",
        "--report");
    usage.flag(
        "Run again with projection the other way, and show both in the report.", "--compare");
  }

  static Optional<ReportFile> of(Usage usage) {
    if (usage.has("--compare") && !usage.has("--report")) {
      throw usage.misuse("--compare needs --report");
    }
    return usage.value("--report", name -> new ReportFile(Path.of(name), usage.has("--compare")));
  }

  /** How long a repeated run may take. Without projection it might otherwise never end. */
  static Duration patience(Duration first, @Nullable Duration limit) {
    return limit != null ? limit : Collections.max(List.of(LEAST_PATIENCE, first.multipliedBy(10)));
  }

  /** Returns false after saying what went wrong. */
  boolean write(Report report, Console console) {
    try {
      report.write(path);
      return true;
    } catch (IOException problem) {
      console.error("cannot write " + path + ": " + Values.cause(problem));
      return false;
    }
  }
}
