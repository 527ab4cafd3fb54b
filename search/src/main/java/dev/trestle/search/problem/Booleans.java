package dev.trestle.search.problem;

/**
 * The literals of a {@link Problem}. A literal says that a 0/1 variable is 1, or that it is 0. It
 * is coded as twice the variable, plus one for the negative literal.
 */
public final class Booleans {
  /** Stands for the guard of a row that always holds. */
  public static final int TRUE = -2;

  /** The negation of {@link #TRUE}. */
  public static final int FALSE = -1;

  private Booleans() {}

  /** The literal that a variable is 1 if {@code truth}, and else that it is 0. */
  public static int literal(int variable, boolean truth) {
    return 2 * variable + (truth ? 0 : 1);
  }

  public static int variableOf(int literal) {
    return literal >> 1;
  }

  public static boolean isPositive(int literal) {
    return (literal & 1) == 0;
  }

  public static boolean isConstant(int literal) {
    return literal < 0;
  }

  public static int negate(int literal) {
    return literal ^ 1;
  }

  /** The value that its variable has where the literal holds. */
  public static int valueOf(int literal) {
    return isPositive(literal) ? 1 : 0;
  }

  /** Whether a literal holds at some values of the variables. */
  public static boolean holds(int literal, double[] values) {
    return isConstant(literal)
        ? literal == TRUE
        : (values[variableOf(literal)] > 0.5) == isPositive(literal);
  }
}
