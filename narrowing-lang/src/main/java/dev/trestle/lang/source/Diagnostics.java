package dev.trestle.lang.source;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Collects the errors and warnings of one load, so that a run reports several. */
public final class Diagnostics {
  private static final int MAX_SHOWN = 20;

  private final List<SourceError> errors = new ArrayList<>();
  private final List<SourceError> warnings = new ArrayList<>();

  public void error(SourceError error) {
    errors.add(error);
  }

  public void warn(Place place, String message, String note) {
    warnings.add(new SourceError(place, "warning: " + message, note));
  }

  /** Runs one step, and records its error if it has one. Past a screenful, steps are skipped. */
  public void attempt(Runnable step) {
    try {
      if (!isFull()) {
        step.run();
      }
    } catch (SourceError error) {
      errors.add(error);
    }
  }

  public boolean isFull() {
    return errors.size() > MAX_SHOWN;
  }

  public int errorCount() {
    return errors.size();
  }

  public boolean hasErrors() {
    return !errors.isEmpty();
  }

  public String errors() {
    return String.join("\n\n", render(errors));
  }

  public List<String> warnings() {
    return render(warnings);
  }

  private static List<String> render(List<SourceError> problems) {
    List<SourceError> sorted = new ArrayList<>(problems);
    sorted.sort(
        Comparator.comparing((SourceError error) -> error.place().file().name())
            .thenComparingInt(error -> error.place().start()));
    List<String> lines =
        new ArrayList<>(sorted.stream().limit(MAX_SHOWN).map(SourceError::render).toList());
    if (sorted.size() > MAX_SHOWN) {
      lines.add("Only the first " + MAX_SHOWN + " are shown.");
    }
    return lines;
  }
}
