package dev.trestle.search.problem;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Sum;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;

/**
 * An operand of a global constraint: an integer variable plus an offset, or a constant.
 *
 * @param variable -1 for a constant, which is then the offset
 */
public record Argument(int variable, long offset) {
  public boolean isConstant() {
    return variable < 0;
  }

  /** Its value at some values of the variables. */
  public long valueAt(double[] values) {
    return isConstant() ? offset : (long) values[variable] + offset;
  }

  /** Whether a term is an integer unknown, one plus a constant, or a constant that is not huge. */
  static boolean fits(TermNode operand) {
    if (operand instanceof Sum sum) {
      return sum.operands().size() == 2
          && sum.operand(0) instanceof Unknown
          && sum.operand(1) instanceof Numeral
          && fits(sum.operand(1))
          && sum.factor(0).equals(Rational.ONE)
          && sum.factor(1).equals(Rational.ONE);
    }
    return operand instanceof Unknown
        || (operand instanceof Numeral known
            && known.isLong()
            && Math.abs(known.longValue()) < 1L << 53);
  }

  /** Reads an operand of one of the {@link Problem#globals}. */
  public static Argument of(TermNode operand) {
    if (operand instanceof Sum sum) {
      return new Argument(
          ((Unknown) sum.operand(0)).index(), ((Numeral) sum.operand(1)).longValue());
    }
    return operand instanceof Unknown unknown
        ? new Argument(unknown.index(), 0)
        : new Argument(-1, ((Numeral) operand).longValue());
  }

  /** The operands of one of the {@link Problem#globals}, in the rows that its definition has. */
  public static Argument[][] rowsOf(Global global) {
    return global.rows(global.operands()).stream()
        .map(row -> row.stream().map(Argument::of).toArray(Argument[]::new))
        .toArray(Argument[][]::new);
  }
}
