package dev.trestle.real.cholesky;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import java.util.Arrays;

/**
 * Orders the pivots of a symmetric matrix so that its factor stays sparse. It is approximate
 * minimum degree (Amestoy, Davis and Duff, 1996), but picks each pivot by its approximate mean fill
 * (Rothberg and Eisenstat, 1998).
 *
 * <p>Eliminating a node joins its neighbours in a clique, which is kept as a list and called an
 * <em>element</em>. Nodes with the same neighbours merge into one, whose weight counts them.
 */
final class MinimumFill {
  /** A node with so many times the root of the size as neighbours is dense, and comes last. */
  private static final int DENSE = 10;

  private static final int[] NONE = {};

  /** About how many steps it has taken. */
  long work;

  private final int size;

  /** For a node, its elements and then its other neighbours. For an element, its nodes. */
  private final int[][] lists;

  private final int[] lengths;
  private final int[] elementCounts;

  /** Zero once a node is merged or eliminated, and negated while it is in the new element. */
  private final int[] weights;

  /** For a node, a bound on the weight of its neighbours. For an element, that of its nodes. */
  private final int[] degrees;

  /** For an element, the stamp plus its weight outside the new one. Zero once it is absorbed. */
  private final long[] outside;

  private long stamp = 2;

  /** The nodes that have merged form a ring. */
  private final int[] merged;

  // The nodes of each score form a ring, whose head is at size + score.
  private final int[] next;
  private final int[] previous;
  private int leastScore;

  // The nodes of the new element, in chains by a hash of their lists.
  private final int[] hashes;
  private final int[] firstWithHash;
  private final int[] nextWithHash;
  private final long[] seen;

  private final IntList element = new IntList();
  private final int[] order;
  private int ordered;
  private int left;

  /** The pattern is symmetric, and has neither the diagonal nor any entry twice. */
  MinimumFill(int[][] pattern) {
    size = pattern.length;
    lists = new int[size][];
    lengths = new int[size];
    elementCounts = new int[size];
    weights = new int[size];
    degrees = new int[size];
    outside = new long[size];
    merged = new int[size];
    next = new int[2 * size + 1];
    previous = new int[2 * size + 1];
    hashes = new int[size];
    firstWithHash = new int[size];
    nextWithHash = new int[size];
    seen = new long[size];
    order = new int[size];
    Arrays.fill(firstWithHash, -1);
    for (int head = size; head <= 2 * size; head++) {
      next[head] = head;
      previous[head] = head;
    }
    left = size;
    double dense = DENSE * Math.sqrt(size);
    for (int i = size - 1; i >= 0; i--) {
      merged[i] = i;
      lists[i] = pattern[i].length > dense ? NONE : pattern[i].clone();
      lengths[i] = lists[i].length;
      degrees[i] = lengths[i];
      work += 20 + 2L * lengths[i];
      if (pattern[i].length > dense) {
        order[--left] = i;
      } else {
        weights[i] = 1;
        link(i, degrees[i]);
      }
    }
  }

  /** The nodes in the order of their elimination. */
  int[] order(Limits limits) {
    for (long checked = 0; left > 0; ) {
      if (work > checked) {
        limits.check();
        checked = work + 1_000_000;
      }
      while (next[size + leastScore] >= size) {
        leastScore++;
      }
      eliminate(next[size + leastScore]);
    }
    return order;
  }

  private void link(int node, int score) {
    int head = size + score;
    next[node] = next[head];
    previous[node] = head;
    previous[next[head]] = node;
    next[head] = node;
    leastScore = Math.min(leastScore, score);
  }

  private void unlink(int node) {
    next[previous[node]] = next[node];
    previous[next[node]] = previous[node];
  }

  private void emit(int node) {
    int member = node;
    do {
      order[ordered++] = member;
      left--;
      member = merged[member];
    } while (member != node);
    weights[node] = 0;
  }

  private void eliminate(int pivot) {
    unlink(pivot);
    emit(pivot);
    element.clear();
    int[] own = lists[pivot];
    for (int k = 0; k < elementCounts[pivot]; k++) {
      gather(lists[own[k]], 0, lengths[own[k]]);
      absorb(own[k]);
    }
    gather(own, elementCounts[pivot], lengths[pivot]);
    for (int k = 0; k < element.size(); k++) {
      subtractFromElements(element.get(k));
    }
    for (int k = 0; k < element.size(); k++) {
      prune(element.get(k), pivot);
    }
    stamp += size + 1L;
    for (int k = 0; k < element.size(); k++) {
      mergeEqualNodes(hashes[element.get(k)]);
    }
    finishElement(pivot);
  }

  private void gather(int[] nodes, int from, int to) {
    for (int k = from; k < to; k++) {
      int node = nodes[k];
      if (weights[node] > 0) {
        weights[node] = -weights[node];
        element.add(node);
        unlink(node);
      }
    }
    work += 10 + to - from;
  }

  private void absorb(int old) {
    outside[old] = 0;
    lists[old] = NONE;
    lengths[old] = 0;
  }

  private void subtractFromElements(int node) {
    int[] own = lists[node];
    int negated = weights[node];
    for (int k = 0, end = elementCounts[node]; k < end; k++) {
      long known = outside[own[k]];
      if (known != 0) {
        outside[own[k]] = (known >= stamp ? known : stamp + degrees[own[k]]) + negated;
      }
    }
  }

  /** Drops from a node's list what the new element covers, and adds that element. */
  private void prune(int node, int pivot) {
    int[] own = lists[node];
    int kept = 0;
    long degree = 0;
    int hash = 0;
    for (int k = 0, end = elementCounts[node]; k < end; k++) {
      long beyond = outside[own[k]] - stamp;
      if (beyond > 0) {
        degree += beyond;
        hash += own[k];
        own[kept++] = own[k];
      } else if (beyond == 0) {
        absorb(own[k]);
      }
    }
    int elements = kept;
    for (int k = elementCounts[node], end = lengths[node]; k < end; k++) {
      if (weights[own[k]] > 0) {
        degree += weights[own[k]];
        hash += own[k];
        own[kept++] = own[k];
      }
    }
    work += 30 + 3L * lengths[node];
    if (kept == 0) {
      // It has no neighbour outside the element, so it causes no more fill.
      emit(node);
      return;
    }
    // There is room, since the pivot or one of its elements was in the list.
    own[kept] = own[elements];
    own[elements] = pivot;
    elementCounts[node] = elements + 1;
    lengths[node] = kept + 1;
    degrees[node] = (int) Math.min(degrees[node], degree);
    hashes[node] = (hash & Integer.MAX_VALUE) % size;
    nextWithHash[node] = firstWithHash[hashes[node]];
    firstWithHash[hashes[node]] = node;
  }

  private void mergeEqualNodes(int hash) {
    for (int node = firstWithHash[hash]; node >= 0; node = nextWithHash[node]) {
      if (weights[node] == 0 || nextWithHash[node] < 0) {
        continue;
      }
      stamp++;
      for (int k = 0; k < lengths[node]; k++) {
        seen[lists[node][k]] = stamp;
      }
      for (int other = nextWithHash[node]; other >= 0; other = nextWithHash[other]) {
        if (weights[other] != 0 && lengths[other] == lengths[node] && isAllSeen(other)) {
          weights[node] += weights[other];
          weights[other] = 0;
          int following = merged[node];
          merged[node] = merged[other];
          merged[other] = following;
        }
      }
    }
    firstWithHash[hash] = -1;
  }

  private boolean isAllSeen(int node) {
    int k = 0;
    while (k < lengths[node] && seen[lists[node][k]] == stamp) {
      k++;
    }
    work += 2 + k;
    return k == lengths[node];
  }

  private void finishElement(int pivot) {
    int total = 0;
    int count = 0;
    for (int k = 0; k < element.size(); k++) {
      int node = element.get(k);
      if (weights[node] != 0) {
        weights[node] = -weights[node];
        total += weights[node];
        element.set(count++, node);
      }
    }
    element.truncate(count);
    for (int k = 0; k < count; k++) {
      int node = element.get(k);
      degrees[node] = Math.min(degrees[node] + total, left) - weights[node];
      // Its neighbours in the new element are joined already. The root keeps the score small.
      double degree = degrees[node];
      double joined = total - weights[node];
      link(node, (int) Math.sqrt((degree * degree - joined * joined) / weights[node]));
    }
    lists[pivot] = element.toArray();
    lengths[pivot] = count;
    degrees[pivot] = total;
    outside[pivot] = 1;
  }
}
