package dev.trestle.search.quadratic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Disjoint sets of variables of which exactly one is 1, so that each is one choice. In an
 * assignment a member also has a <em>resource</em>: the longest other constraint that it is in.
 */
final class OneHotGroups {
  final List<int[]> members = new ArrayList<>();

  /** The variables in no group. */
  final int[] loose;

  /** By variable, or -1. */
  private final int[] resources;

  /** For each group, its resources in rising order, and the member that has each. */
  private final int[][] resourcesOf;

  private final int[][] holders;

  OneHotGroups(BinaryQuadratic program) {
    BitSet grouped = new BitSet();
    resources = new int[program.size()];
    Arrays.fill(resources, -1);
    int[] lengths = new int[program.size()];
    for (int i = 0; i < program.constraints.size(); i++) {
      QuadraticFunction row = program.constraints.get(i);
      if (row.isOneHot()
          && row.variables.length > 0
          && Arrays.stream(row.variables).noneMatch(grouped::get)) {
        members.add(row.variables);
        Arrays.stream(row.variables).forEach(grouped::set);
        continue;
      }
      for (int j : row.variables) {
        resources[j] = row.terms() > lengths[j] ? i : resources[j];
        lengths[j] = Math.max(lengths[j], row.terms());
      }
    }
    loose = IntStream.range(0, program.size()).filter(j -> !grouped.get(j)).toArray();
    holders = members.stream().map(this::byResource).toArray(int[][]::new);
    resourcesOf =
        Arrays.stream(holders)
            .map(group -> Arrays.stream(group).map(j -> resources[j]).toArray())
            .toArray(int[][]::new);
  }

  private int[] byResource(int[] group) {
    return Arrays.stream(group)
        .filter(j -> resources[j] >= 0)
        .boxed()
        .sorted(Comparator.comparingInt(j -> resources[j]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  boolean hasResources(int group) {
    return holders[group].length > 1;
  }

  /** The member of a group that has the same resource as a variable, or -1. */
  int counterpart(int group, int variable) {
    int place = Arrays.binarySearch(resourcesOf[group], resources[variable]);
    return place < 0 ? -1 : holders[group][place];
  }
}
