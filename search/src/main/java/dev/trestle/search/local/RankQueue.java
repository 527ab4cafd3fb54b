package dev.trestle.search.local;

/** The cells that wait to be evaluated, in a binary heap with the lowest rank first. */
final class RankQueue {
  private final Cell[] byRank;
  private final int[] heap;
  private int size;

  RankQueue(Cell[] byRank) {
    this.byRank = byRank;
    heap = new int[byRank.length + 1];
  }

  boolean isEmpty() {
    return size == 0;
  }

  void add(Cell cell) {
    if (cell.isQueued) {
      return;
    }
    cell.isQueued = true;
    int place = size++;
    while (place > 0 && heap[(place - 1) >> 1] > cell.rank) {
      heap[place] = heap[(place - 1) >> 1];
      place = (place - 1) >> 1;
    }
    heap[place] = cell.rank;
  }

  Cell poll() {
    Cell first = byRank[heap[0]];
    first.isQueued = false;
    int last = heap[--size];
    int place = 0;
    for (int child = 1; child < size; child = 2 * place + 1) {
      child += child + 1 < size && heap[child + 1] < heap[child] ? 1 : 0;
      if (heap[child] >= last) {
        break;
      }
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = last;
    return first;
  }
}
