package dev.trestle.fd.learning;

import dev.trestle.kernel.IntList;

/** An unsatisfiable core: some of the assumptions of a run, which cannot all hold. */
public final class UnsatCore {
  private final IntList positions = new IntList();
  private final IntList literals = new IntList();

  void add(int position, int literal) {
    positions.add(position);
    literals.add(literal);
  }

  public int size() {
    return positions.size();
  }

  /** Where a member stood among the assumptions. */
  public int position(int member) {
    return positions.get(member);
  }

  /** What was needed of a member: the assumption, or a weaker bound. */
  public int literal(int member) {
    return literals.get(member);
  }
}
