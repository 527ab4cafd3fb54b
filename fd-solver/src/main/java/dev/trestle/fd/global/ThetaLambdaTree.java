package dev.trestle.fd.global;

import java.util.Arrays;

/**
 * Gives the earliest end of a set of white tasks, and the greatest it can become when one grey task
 * is added (Vilím, 2004). The leaves are the tasks in the order of their earliest starts.
 */
final class ThetaLambdaTree {
  private static final long NEVER = Long.MIN_VALUE / 2;

  private final int leaves;
  private final long[] work;
  private final long[] end;
  private final long[] greyWork;
  private final long[] greyEnd;

  ThetaLambdaTree(int size) {
    leaves = 2 * Integer.highestOneBit(Math.max(1, size - 1));
    work = new long[2 * leaves];
    end = new long[2 * leaves];
    greyWork = new long[2 * leaves];
    greyEnd = new long[2 * leaves];
  }

  void clear() {
    Arrays.fill(work, 0);
    Arrays.fill(greyWork, 0);
    Arrays.fill(end, NEVER);
    Arrays.fill(greyEnd, NEVER);
  }

  long end() {
    return end[1];
  }

  long greyEnd() {
    return greyEnd[1];
  }

  void add(int leaf, long duration, long earliestEnd) {
    set(leaves + leaf, duration, earliestEnd, duration, earliestEnd);
  }

  void makeGrey(int leaf) {
    set(leaves + leaf, 0, NEVER, work[leaves + leaf], end[leaves + leaf]);
  }

  void remove(int leaf) {
    set(leaves + leaf, 0, NEVER, 0, NEVER);
  }

  /** The earliest end of the white tasks but one. */
  long endWithout(int leaf) {
    long sum = 0;
    long latest = NEVER;
    for (int node = leaves + leaf; node > 1; node >>= 1) {
      int sibling = node ^ 1;
      latest =
          sibling < node
              ? Math.max(latest, end[sibling] + sum)
              : Math.max(end[sibling], latest + work[sibling]);
      sum += work[sibling];
    }
    return latest;
  }

  private void set(int leafNode, long whiteWork, long whiteEnd, long anyWork, long anyEnd) {
    work[leafNode] = whiteWork;
    end[leafNode] = whiteEnd;
    greyWork[leafNode] = anyWork;
    greyEnd[leafNode] = anyEnd;
    for (int node = leafNode >> 1; node >= 1; node >>= 1) {
      int left = 2 * node;
      int right = left + 1;
      work[node] = work[left] + work[right];
      end[node] = Math.max(end[right], end[left] + work[right]);
      greyWork[node] = Math.max(greyWork[left] + work[right], work[left] + greyWork[right]);
      greyEnd[node] =
          Math.max(
              greyEnd[right], Math.max(end[left] + greyWork[right], greyEnd[left] + work[right]));
    }
  }

  /** The grey leaf behind {@link #greyEnd}, which must exceed {@link #end}. */
  int responsibleLeaf() {
    int node = 1;
    boolean byWork = false;
    while (node < leaves) {
      int left = 2 * node;
      int right = left + 1;
      if (byWork) {
        node = greyWork[node] == greyWork[left] + work[right] ? left : right;
      } else {
        byWork = greyEnd[node] != greyEnd[right] && greyEnd[node] == end[left] + greyWork[right];
        node = byWork || greyEnd[node] == greyEnd[right] ? right : left;
      }
    }
    return node - leaves;
  }
}
