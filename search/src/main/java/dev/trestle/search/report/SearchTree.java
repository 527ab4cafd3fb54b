package dev.trestle.search.report;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A search tree in bounded memory. Whenever it has too many nodes, its smallest subtrees are
 * reduced to their counts, so the totals stay exact and what is left is the outline of the whole
 * search.
 */
final class SearchTree {
  static final int MAX_KEPT = 4000;

  /** Browsers stop nesting elements not far past this. */
  static final int MAX_DEPTH = 200;

  final Branch root = new Branch(null, "start");
  private Branch current = root;
  private int kept;

  /** Subtrees with no more nodes than this have been reduced. */
  private long grain;

  Branch current() {
    return current;
  }

  void moveTo(Branch branch) {
    current = branch;
  }

  boolean isSummarised() {
    return grain > 0;
  }

  /** Adds a child to the present node and moves there. */
  void descend(Supplier<String> label) {
    current = current.survivor();
    while (kept >= MAX_KEPT) {
      summarise();
    }
    if (current.depth < MAX_DEPTH) {
      Branch child = new Branch(current, label.get());
      current.children.add(child);
      current = child;
      kept++;
    }
    count(Branch.NODES);
  }

  void count(int kind) {
    current.survivor().counts[kind]++;
  }

  private void summarise() {
    Set<Branch> path = new HashSet<>();
    for (Branch branch = current; branch != null; branch = branch.parent) {
      path.add(branch);
    }
    grain = Math.max(1, grain);
    for (boolean enough = false; !enough; grain *= enough ? 1 : 2) {
      kept = 0;
      reduce(root, path);
      enough = kept <= MAX_KEPT / 2;
    }
  }

  /** Returns the number of nodes of the subtree. */
  private long reduce(Branch branch, Set<Branch> path) {
    long nodes = branch.counts[Branch.NODES];
    int keptBefore = kept;
    List<Branch> left = new ArrayList<>();
    Branch small = null;
    for (Branch child : branch.children) {
      long size = reduce(child, path);
      nodes += size;
      boolean isSmall = 2 * size <= grain && !path.contains(child);
      if (isSmall && small != null && small.counts[Branch.NODES] + size <= grain) {
        small.absorb(child);
        small.label = null;
      } else {
        small = isSmall ? child : null;
        left.add(child);
        kept++;
      }
    }
    branch.children = left;
    if (nodes <= grain && !path.contains(branch)) {
      left.forEach(branch::absorb);
      left.clear();
      kept = keptBefore;
    }
    return nodes;
  }
}
