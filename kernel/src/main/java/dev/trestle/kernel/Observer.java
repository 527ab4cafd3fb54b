package dev.trestle.kernel;

import dev.trestle.number.Rational;
import org.jspecify.annotations.Nullable;

/** Is told what an engine and its searches do. An engine without one pays only a test for null. */
public interface Observer {
  /** A propagator has run. */
  void ran(Priority priority, boolean failed);

  /** A depth-first search has entered a branch, and has not propagated yet. */
  void entered(@Nullable Indexed subject, boolean consistent);

  /** A search that jumps about has entered a node. Returns what stands for it as a parent. */
  Object enteredBelow(@Nullable Object parent, String decision);

  /** The node that was last entered holds no solution, or no better one. */
  void failed();

  void improved(Rational objective);

  void bounded(Rational bound);

  /** A method of search, such as a heuristic, has the turn from now on. */
  void turnedTo(String worker);
}
