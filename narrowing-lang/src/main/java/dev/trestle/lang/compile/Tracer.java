package dev.trestle.lang.compile;

import dev.trestle.herbrand.TermNode;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.FunctionDefinition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Is told of the calls of a run that has to explain why it has no answer. */
public interface Tracer {
  /** The user's code is about to call a function. */
  void called(FunctionDefinition function, Place place);

  /**
   * The patterns of no rule have matched.
   *
   * @param function a {@link FunctionDefinition} or a {@link Core.LocalFunction}
   */
  void unmatched(Machine machine, Object function, List<TermNode> arguments);

  /** An arithmetic function has given a result. The place is null in the library's code. */
  void computed(Machine machine, @Nullable Place place, TermNode result);
}
