package dev.trestle.mediator.policy;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The nodes that wait for a {@link TreeSearch}, least bound first. Any thread may use it. */
final class OpenNodes {
  /** Past about so many bytes of open nodes, the search goes depth first. */
  private static final long MAX_BYTES = 120_000_000;

  private static final int BYTES_PER_NODE = 300;

  private final PriorityQueue<TreeNode> queue =
      new PriorityQueue<>(
          (a, b) -> a.bound != b.bound ? Double.compare(a.bound, b.bound) : b.depth - a.depth);

  /** For each search that is at work, the node below which it is. */
  private final Map<TreeSearch, TreeNode> taken = new HashMap<>();

  private TreeNode root = new TreeNode();
  private long bytes;

  OpenNodes() {
    queue.add(root);
    bytes = bytes(root);
  }

  private static long bytes(TreeNode node) {
    TreeNode.Origin origin = node.parent == null ? null : node.parent.origin;
    return BYTES_PER_NODE
        + 4L * (node.basis == null ? 0 : node.basis.size())
        + 4L * (origin == null ? 0 : origin.fixings().length);
  }

  /** Gives up the tree for a new one. What the searches still add to the old one is dropped. */
  synchronized void restart() {
    double known = bound();
    queue.clear();
    taken.clear();
    root = new TreeNode();
    root.bound = known;
    queue.add(root);
    bytes = bytes(root);
  }

  /**
   * The search keeps hold of the node until it gives back what is left of that. Null if none waits.
   */
  synchronized @Nullable TreeNode take(TreeSearch search) {
    TreeNode node = queue.poll();
    if (node != null) {
      bytes -= bytes(node);
      taken.put(search, node);
    }
    return node;
  }

  synchronized void giveBack(TreeSearch search, Collection<TreeNode> rest) {
    for (TreeNode node : rest) {
      if (node.root == root) {
        queue.add(node);
        bytes += bytes(node);
      }
    }
    taken.remove(search);
  }

  synchronized boolean isCrowded() {
    return bytes > MAX_BYTES;
  }

  synchronized boolean isExhausted() {
    return queue.isEmpty() && taken.isEmpty();
  }

  /** The least bound of a node that waits. */
  synchronized double least() {
    return queue.isEmpty() ? Double.POSITIVE_INFINITY : queue.element().bound;
  }

  /** A bound on all that is left of the tree. */
  synchronized double bound() {
    double bound = least();
    for (TreeNode node : taken.values()) {
      bound = Math.min(bound, node.bound);
    }
    return bound;
  }
}
