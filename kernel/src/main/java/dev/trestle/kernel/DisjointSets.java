package dev.trestle.kernel;

import java.util.Arrays;

/**
 * Union-find over the numbers below a size, with path halving. A set is named by its least member.
 */
public final class DisjointSets {
  private final int[] parents;

  public DisjointSets(int size) {
    parents = new int[size];
    Arrays.setAll(parents, member -> member);
  }

  public int find(int member) {
    int node = member;
    while (parents[node] != node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  }

  public void join(int first, int second) {
    int one = find(first);
    int other = find(second);
    parents[Math.max(one, other)] = Math.min(one, other);
  }
}
