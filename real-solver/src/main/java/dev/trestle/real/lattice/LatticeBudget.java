package dev.trestle.real.lattice;

import dev.trestle.kernel.Limits;

/** The work that a search may still do, counted in operations on fractions. */
final class LatticeBudget {
  /** Unwinds a search that has used up its work. */
  static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1;

    Spent() {
      super(null, null, false, false);
    }
  }

  private final Limits limits;
  private long left;

  LatticeBudget(Limits limits) {
    this.limits = limits;
  }

  void set(long work) {
    left = work;
  }

  void spend(long work) {
    limits.check();
    left -= work;
    if (left < 0) {
      throw new Spent();
    }
  }
}
