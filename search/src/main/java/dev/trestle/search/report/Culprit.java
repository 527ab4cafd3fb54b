package dev.trestle.search.report;

import dev.trestle.kernel.Priority;
import java.util.Locale;

/** Who has found that a node holds no solution. */
enum Culprit {
  INTEGER(0, "integer solver"),
  BRIDGE(1, "bridges"),
  LINEAR(2, "linear solver"),
  INTERVAL(3, "intervals"),
  BOUND(4, "bound or restart");

  /** Its place in an array of counts. */
  final int slot;

  final String title;

  Culprit(int slot, String title) {
    this.slot = slot;
    this.title = title;
  }

  static Culprit of(Priority priority) {
    return switch (priority) {
      case VALUES, CHEAP, LINEAR, COSTLY -> INTEGER;
      case CROSSING -> BRIDGE;
      case SIMPLEX -> LINEAR;
      case INTERVAL -> INTERVAL;
    };
  }

  String style() {
    return name().toLowerCase(Locale.ROOT);
  }
}
