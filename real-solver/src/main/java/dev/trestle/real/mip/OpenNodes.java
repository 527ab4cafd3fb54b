package dev.trestle.real.mip;

import dev.trestle.kernel.Limits;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The nodes that wait for a {@link TreeSearch}, least bound first. Any thread may use it. */
final class OpenNodes {
  /** With more open nodes than this, the search goes depth first to save memory. */
  private static final int MAX_QUEUED = 200_000;

  private static final long POLL_MILLIS = 10;

  private final PriorityQueue<Node> queue =
      new PriorityQueue<>(
          (a, b) -> a.bound != b.bound ? Double.compare(a.bound, b.bound) : b.depth - a.depth);
  private final Deque<Node> overflow = new ArrayDeque<>();

  /** For each search that is at work, a bound on all that it may yet add. */
  private final Map<TreeSearch, Double> busy = new HashMap<>();

  /** Takes note that a search has a node with this bound, which did not come from here. */
  synchronized void hold(TreeSearch search, double bound) {
    busy.put(search, bound);
  }

  synchronized void add(Node node) {
    if (isCrowded()) {
      overflow.push(node);
    } else {
      queue.add(node);
    }
    notifyAll();
  }

  synchronized boolean isCrowded() {
    return queue.size() >= MAX_QUEUED;
  }

  synchronized int size() {
    return queue.size() + overflow.size();
  }

  /** The least bound in the queue. */
  synchronized double least() {
    return queue.isEmpty() ? Double.POSITIVE_INFINITY : queue.element().bound;
  }

  /** A bound on all that is left of the tree. */
  synchronized double bound() {
    return overflow.isEmpty()
        ? busy.values().stream().reduce(least(), Math::min)
        : Double.NEGATIVE_INFINITY;
  }

  /** The search is done with its node. Waits for another, and returns null if none can come. */
  synchronized @Nullable Node take(TreeSearch search, Limits limits) {
    busy.remove(search);
    while (size() == 0 && !busy.isEmpty()) {
      limits.check();
      try {
        wait(POLL_MILLIS);
      } catch (InterruptedException interruption) {
        Thread.currentThread().interrupt();
      }
    }
    Node node = overflow.isEmpty() ? queue.poll() : overflow.pop();
    if (node != null) {
      hold(search, node.bound);
    }
    return node;
  }
}
