package dev.trestle.search.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of a search tree that is kept, with the counts of those that were merged into it. */
final class Branch {
  /** The places of the counts that come after those of the failures, by culprit. */
  static final int NODES = Culprit.values().length;

  static final int SOLUTIONS = NODES + 1;

  final @Nullable Branch parent;
  final int depth;
  final long[] counts = new long[SOLUTIONS + 1];
  List<Branch> children = new ArrayList<>(0);

  /** Null for several small branches that are shown as one. */
  @Nullable String label;

  /** Set once it is no longer in the tree. */
  @Nullable Branch mergedInto;

  Branch(@Nullable Branch parent, String label) {
    this.parent = parent;
    this.label = label;
    depth = parent == null ? 0 : parent.depth + 1;
  }

  /** The counts of the whole subtree. */
  long[] totals() {
    long[] totals = counts.clone();
    for (Branch child : children) {
      add(totals, child.totals());
    }
    return totals;
  }

  static void add(long[] sum, long[] part) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += part[k];
    }
  }

  /** Takes over the counts of a subtree, which the caller drops. */
  void absorb(Branch other) {
    add(counts, other.counts);
    other.mergedInto = this;
    other.children.forEach(this::absorb);
    other.children = List.of();
  }

  Branch survivor() {
    Branch branch = this;
    while (branch.mergedInto != null) {
      branch = branch.mergedInto;
    }
    return branch;
  }
}
