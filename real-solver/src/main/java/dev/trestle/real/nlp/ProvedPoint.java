package dev.trestle.real.nlp;

import dev.trestle.real.search.Witness;
import java.util.List;

/**
 * A solution of a programme that is proved to exist.
 *
 * @param isolated whether it is the only stationary point nearby, or is known to be a minimum
 */
public record ProvedPoint(List<Witness.Value> outputs, Witness.Value objective, boolean isolated) {}
