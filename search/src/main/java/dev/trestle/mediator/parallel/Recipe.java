package dev.trestle.mediator.parallel;

import java.io.Serializable;

/** How another process comes to the same search as this one. */
@FunctionalInterface
public interface Recipe extends Serializable {
  /** Does what led to the search, with this executor. */
  void follow(SearchExecutor executor);
}
