package dev.trestle.fd.learning;

import static dev.trestle.fd.learning.CdclOptions.OPTIONS;
import static dev.trestle.fd.learning.Literals.idOf;
import static dev.trestle.fd.learning.Literals.isPositive;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Literals.positive;

import java.util.Arrays;

/**
 * The VSIDS branching heuristic with phase saving. It ranks literals by how often they took part in
 * recent conflicts (Moskewicz et al., 2001), and remembers the value that each last had
 * (Pipatsrisawat and Darwiche, 2007).
 */
final class Activity {
  private static final double RESCALE_ABOVE = 1e100;
  private static final int NOT_IN_HEAP = -1;

  // By the id of a literal. Only literals that have been in a conflict enter the max-heap.
  private double[] scores = {};
  private int[] positions = {};
  private boolean[] wasTrue = {};

  private int[] heap = {};
  private int size;
  private double increment = 1;

  private void reserve(int id) {
    int known = scores.length;
    scores = Arrays.copyOf(scores, 2 * id + 2);
    wasTrue = Arrays.copyOf(wasTrue, scores.length);
    heap = Arrays.copyOf(heap, scores.length);
    positions = Arrays.copyOf(positions, scores.length);
    Arrays.fill(positions, known, scores.length, NOT_IN_HEAP);
  }

  /**
   * Saves the phase of a true literal that backtracking has unassigned, and makes it a candidate
   * again.
   */
  void unassigned(int literal) {
    int id = idOf(literal);
    if (id >= scores.length) {
      reserve(id);
    }
    wasTrue[id] = isPositive(literal);
    if (positions[id] == NOT_IN_HEAP && scores[id] > 0) {
      siftUp(id, size++);
    }
  }

  /** The literal with this id in its saved phase, which is false at first. */
  int savedPhase(int id) {
    return id < wasTrue.length && wasTrue[id] ? positive(id) : negate(positive(id));
  }

  /** Raises the score of a literal. If it is assigned, it enters the heap on backtracking. */
  void bump(int literal) {
    int id = idOf(literal);
    if (id >= scores.length) {
      reserve(id);
    }
    scores[id] += increment;
    if (positions[id] != NOT_IN_HEAP) {
      siftUp(id, positions[id]);
    }
  }

  /** Makes later conflicts count for more. */
  void decay() {
    increment /= OPTIONS.activityDecay();
    if (increment > RESCALE_ABOVE) {
      increment /= RESCALE_ABOVE;
      for (int id = 0; id < scores.length; id++) {
        scores[id] = scores[id] == 0 ? 0 : Math.max(Double.MIN_NORMAL, scores[id] / RESCALE_ABOVE);
      }
    }
  }

  /** Drops the score of an id that is about to be reused for another atom. */
  void forget(int id) {
    if (id < scores.length) {
      if (positions[id] != NOT_IN_HEAP) {
        scores[id] = Double.POSITIVE_INFINITY;
        siftUp(id, positions[id]);
        pop();
      }
      scores[id] = 0;
    }
  }

  /** The id of the unassigned literal with the highest score, or -1. */
  int mostActive(Literals literals) {
    while (size > 0 && !literals.isOpen(positive(heap[0]))) {
      pop();
    }
    return size == 0 ? -1 : heap[0];
  }

  private void siftUp(int id, int from) {
    int position = from;
    double score = scores[id];
    while (position > 0 && scores[heap[(position - 1) >> 1]] < score) {
      place(heap[(position - 1) >> 1], position);
      position = (position - 1) >> 1;
    }
    place(id, position);
  }

  private void pop() {
    positions[heap[0]] = NOT_IN_HEAP;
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
