package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import java.util.Optional;

/**
 * One widget of an interactive page.
 *
 * @param state the state that the page is in, without variables
 * @param path the list of positions that lead to the widget
 */
public record PagePart(TermNode state, TermNode path) {
  /** Runs the goal that serves the page again, to say why a part has no value. */
  public interface Explainer {
    Optional<String> explain(PagePart part, Limits limits);
  }
}
