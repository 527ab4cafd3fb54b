package dev.trestle;

import java.util.List;

/**
 * Constraints that are proved not to hold together. See {@link Model#conflict}.
 *
 * @param labels the labels of the constraints, in the order in which they were posted
 * @param isMinimal whether it is also proved that none of them can be spared
 */
public record Conflict(List<String> labels, boolean isMinimal) {
  /** Keeps a copy of the labels. */
  public Conflict {
    labels = List.copyOf(labels);
  }
}
