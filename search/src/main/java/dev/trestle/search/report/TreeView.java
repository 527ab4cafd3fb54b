package dev.trestle.search.report;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Draws a search tree as nested elements that fold without any script. */
record TreeView(Html html, long allNodes) {
  private static final double BAR_REM = 14;
  private static final int OPEN_LINES = 24;

  void draw(SearchTree tree) {
    if (tree.root.children.isEmpty()) {
      html.element("p class=faint", "No search was needed.");
      return;
    }
    long[] totals = tree.root.totals();
    html.element(
        "p",
        () -> {
          for (Culprit culprit : Culprit.values()) {
            if (totals[culprit.slot] > 0) {
              html.element(
                      "span class='key " + culprit.style() + "'",
                      culprit.title + " " + Html.count(totals[culprit.slot]))
                  .text(" ");
            }
          }
        });
    Set<Branch> open = unfolded(tree.root);
    html.element("div class='tree scroll'", () -> branch(tree.root, open));
    if (tree.isSummarised()) {
      html.element("p class=faint", "Small subtrees are shown as their counts.");
    }
  }

  /** The top of the tree, level by level, for as long as it fits on a screen. */
  private static Set<Branch> unfolded(Branch root) {
    Set<Branch> open = new HashSet<>();
    Deque<Branch> waiting = new ArrayDeque<>(List.of(root));
    for (int lines = 0; lines < OPEN_LINES && !waiting.isEmpty(); ) {
      Branch next = waiting.remove();
      open.add(next);
      lines += next.children.size();
      waiting.addAll(next.children);
    }
    return open;
  }

  private void branch(Branch branch, Set<Branch> open) {
    if (branch.children.isEmpty()) {
      html.element("div class=leaf", () -> line(branch));
    } else {
      html.element(
          open.contains(branch) ? "details open" : "details",
          () -> {
            html.element("summary", () -> line(branch));
            html.element("div", () -> branch.children.forEach(child -> branch(child, open)));
          });
    }
  }

  private void line(Branch branch) {
    long[] totals = branch.totals();
    boolean single = totals[Branch.NODES] == 1 && branch.children.isEmpty();
    List<Culprit> culprits =
        Arrays.stream(Culprit.values()).filter(culprit -> totals[culprit.slot] > 0).toList();
    html.text(branch.label == null ? "several branches " : branch.label + " ");
    if (single) {
      culprits.forEach(
          culprit -> html.element("span class=" + culprit.style(), "× " + culprit.title + " "));
    } else {
      html.element("span class=faint", "· " + Html.count(totals[Branch.NODES], "node") + " ");
      // The length shows the nodes, and the colours show who refuted the leaves among them.
      html.element(
              String.format(
                  Locale.ROOT,
                  "span class=bar style='width:%.3frem'",
                  BAR_REM * (double) totals[Branch.NODES] / (double) allNodes),
              () -> culprits.forEach(culprit -> segment(culprit, totals[culprit.slot])))
          .text(" ");
    }
    if (totals[Branch.SOLUTIONS] > 0) {
      html.element("span class=solution", "✓ " + Html.count(totals[Branch.SOLUTIONS], "solution"));
    }
  }

  private void segment(Culprit culprit, long failures) {
    html.element(
        "i class="
            + culprit.style()
            + " style='flex:"
            + failures
            + "' title='"
            + culprit.title
            + ": "
            + failures
            + "'",
        "");
  }
}
