package dev.trestle.search.problem;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** The clauses of a problem, in compressed arrays. In each, at least one literal holds. */
public final class ClauseList implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] starts;
  private final int[] literals;

  ClauseList(int[] starts, int[] literals) {
    this.starts = starts;
    this.literals = literals;
  }

  public int size() {
    return starts.length - 1;
  }

  /** The entries of a clause are those from its start up to its {@link #end}. */
  public int start(int clause) {
    return starts[clause];
  }

  public int end(int clause) {
    return starts[clause + 1];
  }

  public int literal(int entry) {
    return literals[entry];
  }

  public int entries() {
    return literals.length;
  }

  /** What a function makes of each literal of a clause. */
  public int[] literals(int clause, IntUnaryOperator image) {
    int[] images = new int[end(clause) - start(clause)];
    Arrays.setAll(images, k -> image.applyAsInt(literals[start(clause) + k]));
    return images;
  }
}
