package dev.trestle.search.problem;

/** The clauses of a problem, in compressed arrays. In each, at least one literal holds. */
public final class ClauseList {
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
}
