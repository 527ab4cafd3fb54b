package dev.trestle.fd.learning;

import java.util.Arrays;

/**
 * Orders literals by their part in recent conflicts (Moskewicz et al., 2001), and remembers which
 * way each was last set (Pipatsrisawat and Darwiche, 2007).
 */
final class Activity {
  private static final double DECAY = 0.95;
  private static final double HUGE = 1e100;
  private static final int OUTSIDE = -1;

  // By the number of a literal. Only one that has been in a conflict is ever in the heap.
  private double[] scores = {};
  private int[] positions = {};
  private byte[] signs = {};

  private int[] heap = {};
  private int size;
  private double increment = 1;

  private void reserve(int id) {
    int known = scores.length;
    scores = Arrays.copyOf(scores, 2 * id + 2);
    signs = Arrays.copyOf(signs, scores.length);
    heap = Arrays.copyOf(heap, scores.length);
    positions = Arrays.copyOf(positions, scores.length);
    Arrays.fill(positions, known, scores.length, OUTSIDE);
    Arrays.fill(signs, known, scores.length, (byte) 1);
  }

  /** The literal that was true is open again. */
  void opened(int literal) {
    int id = literal >> 1;
    if (id >= scores.length) {
      reserve(id);
    }
    signs[id] = (byte) (literal & 1);
    if (positions[id] == OUTSIDE && scores[id] > 0) {
      rise(id, size++);
    }
  }

  /** The literal with that number, as it was last set. At first that is false. */
  int savedPhase(int id) {
    return 2 * id + (id < signs.length ? signs[id] : 1);
  }

  /** A literal that is set enters the heap when it is opened. */
  void bump(int literal) {
    int id = literal >> 1;
    if (id >= scores.length) {
      reserve(id);
    }
    scores[id] += increment;
    if (positions[id] != OUTSIDE) {
      rise(id, positions[id]);
    }
  }

  /** Makes later conflicts count for more. */
  void decay() {
    increment /= DECAY;
    if (increment > HUGE) {
      increment /= HUGE;
      for (int id = 0; id < scores.length; id++) {
        scores[id] = scores[id] == 0 ? 0 : Math.max(Double.MIN_NORMAL, scores[id] / HUGE);
      }
    }
  }

  /** The number is free for another atom. */
  void forget(int id) {
    if (id < scores.length) {
      if (positions[id] != OUTSIDE) {
        scores[id] = Double.POSITIVE_INFINITY;
        rise(id, positions[id]);
        pop();
      }
      scores[id] = 0;
    }
  }

  /** The number of the most active open literal, or -1. */
  int mostActive(Literals literals) {
    while (size > 0 && !literals.isOpen(2 * heap[0])) {
      pop();
    }
    return size == 0 ? -1 : heap[0];
  }

  private void rise(int id, int from) {
    int position = from;
    double score = scores[id];
    while (position > 0 && scores[heap[(position - 1) >> 1]] < score) {
      place(heap[(position - 1) >> 1], position);
      position = (position - 1) >> 1;
    }
    place(id, position);
  }

  private void pop() {
    positions[heap[0]] = OUTSIDE;
    int id = heap[--size];
    if (size == 0) {
      return;
    }
    double score = scores[id];
    int position = 0;
    for (int child = 1; child < size; child = 2 * position + 1) {
      int best =
          child + 1 < size && scores[heap[child + 1]] > scores[heap[child]] ? child + 1 : child;
      if (scores[heap[best]] <= score) {
        break;
      }
      place(heap[best], position);
      position = best;
    }
    place(id, position);
  }

  private void place(int id, int position) {
    heap[position] = id;
    positions[id] = position;
  }
}
