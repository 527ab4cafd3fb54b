package dev.trestle.lang.compile;

import dev.trestle.herbrand.Term;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.Definition;
import java.util.List;

/** Is told of the calls of a run that has to explain why it has no answer. */
public interface Tracer {
  /** The user's code is about to call a function. */
  void called(Definition function, Place place);

  /**
   * The patterns of no rule have matched.
   *
   * @param function a {@link Definition} or a {@link Core.LocalFunction}
   */
  void unmatched(Machine machine, Object function, List<Term> arguments);
}
