package dev.trestle.search.lcg;

import dev.trestle.fd.learning.PortableLiteral;
import dev.trestle.search.mip.NodeLedger;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Joins searches that each have an {@link Exchange} of their own, between rounds. It serves only
 * those that number their variables as the one does that began with the root of the tree.
 */
public final class Relay {
  /** A clause that a member has learned. */
  public record Lemma(int member, List<PortableLiteral> clause, int lbd) implements Serializable {}

  /**
   * What goes from an exchange to the relay, or back.
   *
   * @param <T> what it says of the tree
   * @param numbering a digest of the model that its literals belong to
   */
  public record Mail<T extends Serializable>(
      String numbering, List<Lemma> lemmas, @Nullable Snapshot best, T tree)
      implements Serializable {}

  /** With many members, more clauses in one round would slow them all. The shortest are kept. */
  private static final int MAX_LEMMAS = 4096;

  private final NodeLedger ledger = new NodeLedger();
  private final List<Lemma> lemmas = new ArrayList<>();
  private @Nullable String numbering;
  private @Nullable Snapshot best;

  /** Takes a member's mail of this round. That of the member with the root must come first. */
  public void gather(int member, Mail<NodeLedger.Holding> mail) {
    if (mail.tree.isWhole() && !mail.numbering.equals(numbering)) {
      numbering = mail.numbering;
      best = null;
    }
    if (mail.numbering.equals(numbering)) {
      lemmas.addAll(mail.lemmas);
      best = Snapshot.better(best, mail.best);
      ledger.gather(member, mail.tree);
    }
  }

  /** Returns the answers, by member. See {@link NodeLedger#endRound}. */
  public Map<Integer, Mail<NodeLedger.Allotment>> endRound(boolean mayMoveNodes) {
    Map<Integer, Mail<NodeLedger.Allotment>> answers = new HashMap<>();
    String agreed = numbering;
    if (agreed != null) {
      List<Lemma> shortest =
          lemmas.stream()
              .sorted(Comparator.comparingInt(lemma -> lemma.clause.size()))
              .limit(MAX_LEMMAS)
              .toList();
      lemmas.clear();
      ledger
          .endRound(mayMoveNodes)
          .forEach((member, tree) -> answers.put(member, new Mail<>(agreed, shortest, best, tree)));
    }
    return answers;
  }
}
