package dev.trestle.search.mip;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.PortableLiteral;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Keeps track of one tree whose nodes are spread over searches that talk only between rounds.
 *
 * <p>Every part of the tree is closed, or lies below a node that a search has open, or is in the
 * stock here. So the least of those bounds holds for the whole tree, and the tree is exhausted once
 * there is none. The ledger remembers what it gave each search since that last ran out of nodes. If
 * the search is lost, those nodes cover all that it had, and they return to the stock.
 */
public final class NodeLedger {
  /** An open node, by the decisions on the way to it from the root. */
  public record Node(List<PortableLiteral> decisions, double bound) implements Serializable {}

  /**
   * What a search says of its nodes at the end of a round.
   *
   * @param isWhole whether it began with the root, and has given nothing away
   * @param isSearching whether it has come as far as taking nodes
   * @param bound the least of those that it still has, or infinity without any
   * @param waiting how many of those it is not at work on
   * @param given the nodes that it has given up
   */
  public record Holding(
      boolean isWhole, boolean isSearching, double bound, int waiting, List<Node> given)
      implements Serializable {}

  /**
   * What a search is told at the start of a round.
   *
   * @param toGive how many nodes it should give up at the end
   * @param bound holds for the whole tree, and is infinite if that is exhausted
   */
  public record Allotment(List<Node> nodes, int toGive, double bound) implements Serializable {}

  private static final Node ROOT = new Node(List.of(), Double.NEGATIVE_INFINITY);

  /** How many nodes are asked for on behalf of each search that needs some. */
  private static final int BATCH = 16;

  private final Map<Integer, Holding> holdings = new TreeMap<>();
  private final Map<Integer, List<Node>> lent = new HashMap<>();
  private final List<Node> stock = new ArrayList<>();

  /** Takes a search's word for this round. The first ever must be of one that is whole. */
  public void gather(int member, Holding holding) {
    if (holding.isWhole) {
      stock.clear();
      lent.clear();
      lent.put(member, new ArrayList<>(List.of(ROOT)));
    }
    assert holding.given.isEmpty() || !holding.isWhole;
    if (holding.bound == Double.POSITIVE_INFINITY) {
      lent.remove(member);
    }
    stock.addAll(holding.given);
    holdings.put(member, holding);
  }

  /**
   * Ends a round, and says what each search that has spoken in it is to do in the next. One that
   * has not spoken is lost, and must never speak again.
   *
   * @param mayMove whether searches should give up nodes
   */
  public Map<Integer, Allotment> endRound(boolean mayMove) {
    for (int member : lent.keySet().stream().sorted().toList()) {
      stock.addAll(holdings.containsKey(member) ? List.of() : lent.remove(member));
    }
    double bound =
        Math.min(
            stock.stream().mapToDouble(Node::bound).min().orElse(Double.POSITIVE_INFINITY),
            holdings.values().stream()
                .mapToDouble(Holding::bound)
                .min()
                .orElse(Double.POSITIVE_INFINITY));
    List<Integer> takers = takers();
    Map<Integer, List<Node>> dealt = deal(takers);
    int wanted = mayMove && dealt.isEmpty() ? BATCH * takers.size() : 0;
    Map<Integer, Allotment> allotments = new HashMap<>();
    for (int member : byBound()) {
      int toGive = takers.contains(member) ? 0 : Math.min(wanted, holding(member).waiting / 2);
      wanted -= toGive;
      allotments.put(member, new Allotment(dealt.getOrDefault(member, List.of()), toGive, bound));
    }
    holdings.clear();
    return allotments;
  }

  private Holding holding(int member) {
    return requireNonNull(holdings.get(member));
  }

  private List<Integer> byBound() {
    return holdings.keySet().stream()
        .sorted(Comparator.comparingDouble(member -> holding(member).bound))
        .toList();
  }

  /** Those that have run out of nodes, or else the one whose nodes matter least. */
  private List<Integer> takers() {
    List<Integer> able =
        byBound().stream()
            .filter(member -> holding(member).isSearching && !holding(member).isWhole)
            .toList();
    List<Integer> idle = able.stream().filter(member -> holding(member).waiting == 0).toList();
    return idle.isEmpty() && !able.isEmpty() ? List.of(able.get(able.size() - 1)) : idle;
  }

  private Map<Integer, List<Node>> deal(List<Integer> takers) {
    Map<Integer, List<Node>> dealt = new HashMap<>();
    if (takers.isEmpty()) {
      return dealt;
    }
    for (int k = 0; k < stock.size(); k++) {
      int member = takers.get(k % takers.size());
      dealt.computeIfAbsent(member, unused -> new ArrayList<>()).add(stock.get(k));
      lent.computeIfAbsent(member, unused -> new ArrayList<>()).add(stock.get(k));
    }
    stock.clear();
    return dealt;
  }
}
