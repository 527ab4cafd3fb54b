package dev.trestle.search.local;

/** Finds the unguarded rows that leave a variable no choice, so that no move can violate them. */
final class Equations {
  private Equations() {}

  /**
   * Replaces Booleans of which exactly one, or at most one, is true by the tests of a new integer.
   * Going from one to another is then a single move.
   */
  static void addSelectors(NetworkBuilder builder) {
    for (boolean isExact : new boolean[] {true, false}) {
      for (SoftRow row : builder.constraints) {
        if (row.isEquation() == isExact && row.cells.length >= (isExact ? 2 : 3) && isChoice(row)) {
          Cell selector = builder.newCell(true, isExact ? 1 : 0, row.cells.length);
          for (int k = 0; k < row.cells.length; k++) {
            builder.addTest(row.cells[k], selector, k + 1L);
          }
          row.clear();
        }
      }
    }
  }

  private static boolean isChoice(SoftRow row) {
    if (row.guard != null || row.owner != null || row.isNegated) {
      return false;
    }
    for (int k = 0; k < row.cells.length; k++) {
      Cell cell = row.cells[k];
      if (row.coefficients[k] != row.high || !cell.isBoolean() || !cell.isDecision()) {
        return false;
      }
    }
    return row.isEquation() || (row.high > 0 && row.low <= 0);
  }

  /** Lets each equation define its widest term, if that can make up for any change of the rest. */
  static void define(NetworkBuilder builder) {
    for (SoftRow row : builder.constraints) {
      int place = row.isEquation() && row.guard == null && row.owner == null ? widest(row) : -1;
      if (place >= 0 && canAbsorb(row, place)) {
        SumDefinition.attach(row.cells[place], row);
      }
    }
  }

  /** Reals come before integers. Of two that are as wide, the one in fewer constraints is taken. */
  private static int widest(SoftRow row) {
    int best = -1;
    double bestScore = 0;
    for (int k = 0; k < row.cells.length; k++) {
      Cell cell = row.cells[k];
      double width = Math.min(cell.width(), 1e9) * (cell.isInteger ? 1 : 1e12);
      double score = width * (1 + 0.01 / (1 + cell.constraints.length));
      score *= Math.abs(row.coefficients[k]) == 1 || !cell.isInteger ? 1 : 0.5;
      score *= cell.isBoolean() && row.hasOwnSign(k) ? 1.1 : 1;
      if (cell.isDecision() && score > bestScore) {
        best = k;
        bestScore = score;
      }
    }
    return best;
  }

  private static boolean canAbsorb(SoftRow row, int place) {
    Cell cell = row.cells[place];
    double own = row.coefficients[place];
    if (!cell.isInteger) {
      return true;
    }
    for (int k = 0; k < row.cells.length; k++) {
      if (!row.cells[k].isInteger || row.coefficients[k] % own != 0) {
        return false;
      }
    }
    return row.high % own == 0 && (cell.width() > 1 || row.hasOwnSign(place));
  }
}
