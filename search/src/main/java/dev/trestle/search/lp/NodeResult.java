package dev.trestle.search.lp;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What propagation and the LP made of one node of a branch-and-bound tree.
 *
 * @param fixings the literals that reduced-cost fixing made true. They have no reasons but the
 *     node's decisions, so the tree must imply them again whenever it comes back.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never changed, and never compared.
public record NodeResult(Status status, int[] fixings) {
  /** Whether the node is still open, and if not, what closed it. */
  public enum Status {
    OPEN,
    /** Its bound is so near the best solution that only exact arithmetic could prune it. */
    TIED,
    PRUNED_BY_LP,
    PRUNED_BY_PROPAGATION
  }

  public boolean survives() {
    return status == Status.OPEN || status == Status.TIED;
  }

  /** This result, together with the fixings of an earlier solve of the same node. */
  public NodeResult after(NodeResult earlier) {
    return new NodeResult(
        status, IntStream.concat(Arrays.stream(earlier.fixings), Arrays.stream(fixings)).toArray());
  }
}
