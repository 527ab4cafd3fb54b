package dev.trestle.lang.source;

import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Finds what a misspelt name was meant to be. */
public final class Suggestions {
  private static final int MAX_LENGTH = 60;

  private Suggestions() {}

  /** "Did you mean ...?" for the nearest candidates, or nothing if none is near. */
  public static String didYouMean(String name, Collection<String> candidates) {
    int least = Math.max(1, Math.min(3, name.length() / 3));
    Set<String> nearest = new TreeSet<>();
    for (String candidate : candidates) {
      if (name.length() > MAX_LENGTH
          || Math.abs(candidate.length() - name.length()) > least
          || candidate.equals(name)) {
        continue;
      }
      int distance = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
      if (distance < least) {
        least = distance;
        nearest.clear();
      }
      if (distance == least && distance < name.length()) {
        nearest.add(candidate);
      }
    }
    return nearest.isEmpty()
        ? ""
        : "Did you mean `" + String.join("` or `", nearest.stream().limit(3).toList()) + "`?";
  }

  /** Edits needed, where swapping two neighbours counts as one (Damerau, 1964). */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        cost[i][j] =
            Math.min(cost[i - 1][j - 1] + change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
