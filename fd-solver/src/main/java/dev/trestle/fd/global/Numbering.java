package dev.trestle.fd.global;

/** Gives values consecutive numbers. It is cleared in constant time, and boxes nothing. */
final class Numbering {
  long[] values = new long[8];
  int size;

  /** Open addressing. An entry counts only if the value that it names points back at it. */
  private int[] table = new int[16];

  private int[] homes = new int[8];

  void clear() {
    size = 0;
  }

  /** The number of a value, or -1 if it has none. */
  int find(long value) {
    int home = home(value);
    return isTaken(home) ? table[home] : -1;
  }

  private boolean isTaken(int home) {
    return table[home] < size && homes[table[home]] == home;
  }

  /** The slot of the table that holds the value, or the free slot where it belongs. */
  private int home(long value) {
    int mask = table.length - 1;
    int home = (int) ((value * 0x9E3779B97F4A7C15L) >>> 40) & mask;
    while (isTaken(home) && values[table[home]] != value) {
      home = (home + 1) & mask;
    }
    return home;
  }

  int numberOf(long value) {
    int home = home(value);
    if (isTaken(home)) {
      return table[home];
    }
    if (size == values.length) {
      grow();
      return numberOf(value);
    }
    table[home] = size;
    homes[size] = home;
    values[size] = value;
    return size++;
  }

  private void grow() {
    long[] old = values;
    values = new long[2 * size];
    homes = new int[2 * size];
    table = new int[4 * size];
    size = 0;
    for (long value : old) {
      numberOf(value);
    }
  }
}
