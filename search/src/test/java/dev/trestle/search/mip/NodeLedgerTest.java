package dev.trestle.search.mip;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.fd.learning.PortableLiteral;
import dev.trestle.kernel.Relation;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NodeLedgerTest {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final NodeLedger.Node NODE =
      new NodeLedger.Node(List.of(new PortableLiteral(0, Relation.LE, 0)), 7);

  private final NodeLedger ledger = new NodeLedger();

  private static NodeLedger.Holding part(double bound, NodeLedger.Node... given) {
    return new NodeLedger.Holding(false, true, bound, bound == NONE ? 0 : 4, List.of(given));
  }

  /** Leaves member 1 with nodes of its own, and member 2 with one that it has got from that. */
  private void spread() {
    for (boolean mayMove : new boolean[] {false, true}) {
      ledger.gather(1, new NodeLedger.Holding(true, true, 5, 4, List.of()));
      ledger.gather(2, part(NONE));
      assertEquals(mayMove ? 2 : 0, ledger.endRound(mayMove).get(1).toGive());
    }
    ledger.gather(1, part(8, NODE));
    ledger.gather(2, part(NONE));
    assertEquals(new NodeLedger.Allotment(List.of(NODE), 0, 7), ledger.endRound(true).get(2));
  }

  @Test
  void theTreeIsExhaustedOnlyOnceNobodyHasANode() {
    spread();
    ledger.gather(1, part(NONE));
    ledger.gather(2, part(9));
    assertEquals(9, ledger.endRound(false).get(1).bound());
    ledger.gather(1, part(NONE));
    ledger.gather(2, part(NONE));
    assertEquals(NONE, ledger.endRound(false).get(1).bound());
  }

  @Test
  void theNodesOfALostMemberGoOutAgain() {
    spread();
    ledger.gather(1, part(NONE));
    assertEquals(Map.of(1, new NodeLedger.Allotment(List.of(NODE), 0, 7)), ledger.endRound(true));
  }

  @Test
  void theRootGoesOutAgainIfItsMemberIsLost() {
    spread();
    ledger.gather(2, part(NONE));
    NodeLedger.Allotment next = ledger.endRound(true).get(2);
    assertEquals(List.of(), next.nodes().get(0).decisions());
    assertEquals(Double.NEGATIVE_INFINITY, next.bound());
  }
}
