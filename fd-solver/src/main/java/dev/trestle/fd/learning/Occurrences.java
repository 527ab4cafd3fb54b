package dev.trestle.fd.learning;

import java.util.Arrays;

/**
 * Occurrence lists: for each view or literal, the constraints that mention it, each with a weight.
 */
final class Occurrences {
  private static final long[] EMPTY = {1};

  private long[][] lists = {};

  /** The first word is where the list ends, and the pairs follow. */
  long[] of(int key) {
    return key < lists.length ? lists[key] : EMPTY;
  }

  void add(int key, long number, long weight) {
    if (key >= lists.length) {
      int known = lists.length;
      lists = Arrays.copyOf(lists, 2 * key + 2);
      Arrays.fill(lists, known, lists.length, EMPTY);
    }
    long[] list = lists[key];
    int end = (int) list[0];
    if (end == list.length) {
      list = Arrays.copyOf(list, 2 * end + 1);
      lists[key] = list;
    }
    list[end] = number;
    list[end + 1] = weight;
    list[0] = end + 2L;
  }
}
