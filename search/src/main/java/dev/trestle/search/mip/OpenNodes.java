package dev.trestle.search.mip;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The open nodes of the branch-and-bound tree, least bound first. All threads share it. Each mostly
 * keeps to the nodes that it made, since it has no LP basis for those of another, and steals one
 * now and then.
 *
 * <p>A search that talks only between rounds holds a part of the tree instead. A {@link NodeLedger}
 * then moves its nodes, and tells it the bound of the whole.
 */
public final class OpenNodes {
  /** Past about so many bytes of open nodes, the search goes depth first. */
  private static final long MAX_BYTES = 120_000_000;

  private static final int BYTES_PER_NODE = 300;

  /** A search takes the best node of all once in so many times, and whenever it has none. */
  private static final int TAKES_PER_THEFT = 32;

  private static final Comparator<TreeNode> ORDER =
      (a, b) -> a.bound != b.bound ? Double.compare(a.bound, b.bound) : b.depth - a.depth;

  /** By the {@linkplain TreeSearch#owner owner} that gave them back. The root is its own. */
  private final Map<Object, PriorityQueue<TreeNode>> queues = new LinkedHashMap<>();

  /** For each search that is at work, the node below which it is. */
  private final Map<TreeSearch, TreeNode> taken = new HashMap<>();

  private TreeNode root = new TreeNode();
  private long bytes;
  private long takes;
  private double progress;

  /** Whether it holds all that is left of the tree. */
  private boolean isWhole = true;

  private boolean hasBeenSearched;

  // What the ledger has said.
  private double boundOfWhole = Double.NEGATIVE_INFINITY;
  private int toGive;

  public OpenNodes() {
    queue(root).add(root);
    bytes = bytes(root);
  }

  /** A part of a tree, which is empty at first. */
  public static OpenNodes withoutRoot() {
    OpenNodes part = new OpenNodes();
    part.queues.clear();
    part.bytes = 0;
    part.isWhole = false;
    return part;
  }

  /** Gives up the nodes that the ledger has asked for, and says what is left. */
  public synchronized NodeLedger.Holding holding() {
    List<NodeLedger.Node> given = new ArrayList<>();
    List<TreeNode> kept = new ArrayList<>();
    // Every second one of the best goes, so both sides have nodes that matter.
    for (PriorityQueue<TreeNode> queue = best();
        queue != null && given.size() < toGive;
        queue = best()) {
      TreeNode node = queue.remove();
      if (kept.size() > given.size()) {
        bytes -= bytes(node);
        given.add(node.portable());
      } else {
        kept.add(node);
      }
    }
    queue(root).addAll(kept);
    toGive = 0;
    isWhole &= given.isEmpty();
    int waiting = queues.values().stream().mapToInt(PriorityQueue::size).sum();
    return new NodeLedger.Holding(isWhole, hasBeenSearched, ownBound(), waiting, given);
  }

  public synchronized void receive(NodeLedger.Allotment allotment) {
    for (NodeLedger.Node sent : allotment.nodes()) {
      TreeNode node = root.descendant(sent);
      queue(root).add(node);
      bytes += bytes(node);
    }
    toGive = allotment.toGive();
    boundOfWhole = Math.max(boundOfWhole, allotment.bound());
  }

  /** Whether its search has nothing to do until other searches give it nodes. */
  public synchronized boolean isIdle() {
    return !isWhole && hasBeenSearched && best() == null && !isExhausted();
  }

  private PriorityQueue<TreeNode> queue(Object owner) {
    return queues.computeIfAbsent(owner, unused -> new PriorityQueue<>(ORDER));
  }

  /** The queue with the best node, or null if none waits. */
  private @Nullable PriorityQueue<TreeNode> best() {
    PriorityQueue<TreeNode> best = null;
    for (PriorityQueue<TreeNode> queue : queues.values()) {
      if (!queue.isEmpty()
          && (best == null || ORDER.compare(queue.element(), best.element()) < 0)) {
        best = queue;
      }
    }
    return best;
  }

  private static long bytes(TreeNode node) {
    TreeNode.Origin origin = node.parent == null ? null : node.parent.origin;
    return BYTES_PER_NODE
        + 4L * (node.basis == null ? 0 : node.basis.size())
        + 4L * (origin == null ? 0 : origin.fixings().length);
  }

  /**
   * Gives up the tree for a new one. What the searches still add to the old one is dropped. A part
   * of a tree stays as it is.
   */
  synchronized void restart() {
    if (!isWhole) {
      return;
    }
    double known = bound();
    queues.clear();
    progress = 0;
    taken.clear();
    root = new TreeNode();
    root.bound = known;
    queue(root).add(root);
    bytes = bytes(root);
  }

  /**
   * Removes a node, or returns null if none waits. Its bound still counts until the search calls
   * {@link #giveBack}.
   */
  synchronized @Nullable TreeNode take(TreeSearch search) {
    hasBeenSearched = true;
    PriorityQueue<TreeNode> own = queue(search.owner());
    PriorityQueue<TreeNode> queue =
        !isWhole || own.isEmpty() || ++takes % TAKES_PER_THEFT == 0 ? best() : own;
    TreeNode node = queue == null ? null : queue.poll();
    if (node != null) {
      bytes -= bytes(node);
      taken.put(search, node);
    }
    return node;
  }

  /**
   * Takes back the nodes that a plunge has left open, and the total weight of the leaves that it
   * closed.
   */
  synchronized void giveBack(TreeSearch search, Collection<TreeNode> rest, double closed) {
    PriorityQueue<TreeNode> queue = queue(search.owner());
    for (TreeNode node : rest) {
      if (node.root == root) {
        queue.add(node);
        bytes += bytes(node);
      }
    }
    progress += taken.remove(search) == null ? 0 : closed;
  }

  /** The weight of the closed leaves, which estimates from 0 to 1 how far the tree has come. */
  synchronized double progress() {
    return progress;
  }

  synchronized boolean isCrowded() {
    return bytes > MAX_BYTES;
  }

  synchronized boolean isExhausted() {
    return isWhole ? best() == null && taken.isEmpty() : boundOfWhole == Double.POSITIVE_INFINITY;
  }

  /** The least bound of a node that waits. */
  synchronized double least() {
    PriorityQueue<TreeNode> queue = best();
    return queue == null ? Double.POSITIVE_INFINITY : queue.element().bound;
  }

  /** A bound on all that is left of the tree. */
  synchronized double bound() {
    return isWhole ? ownBound() : boundOfWhole;
  }

  private double ownBound() {
    double bound = least();
    for (TreeNode node : taken.values()) {
      bound = Math.min(bound, node.bound);
    }
    return bound;
  }
}
