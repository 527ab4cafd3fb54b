package dev.trestle.lang.machine;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;

/** The arithmetic that has a fast path on {@code long}s. */
public enum LongOp {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIV,
  MOD,
  QUOTIENT,
  REMAINDER;

  /** Stands for "take the slow path". No small {@link Numeral} has this value. */
  static final long NONE = Long.MIN_VALUE;

  /** Speculation leaves alone numbers longer than this, whose arithmetic might be slow. */
  private static final int MAX_SPECULATED_BITS = 1 << 13;

  /** The value of a term that stands for a small integer, and else {@link #NONE}. */
  static long small(TermNode term) {
    return smallAsItIs(TermNode.resolve(term));
  }

  static long smallAsItIs(TermNode resolved) {
    return resolved instanceof Numeral number && number.isLong() ? number.longValue() : NONE;
  }

  long apply(long x, long y) {
    if (x == NONE || y == NONE) {
      return NONE;
    }
    if (this == ADD || this == SUBTRACT) {
      long addend = this == ADD ? y : -y;
      long sum = x + addend;
      return ((x ^ sum) & (addend ^ sum)) < 0 ? NONE : sum;
    }
    if (this == MULTIPLY) {
      return Math.multiplyHigh(x, y) == (x * y) >> (Long.SIZE - 1) ? x * y : NONE;
    }
    if (y == 0) {
      return NONE;
    }
    if (this == MOD || this == DIV) {
      return this == MOD ? Math.floorMod(x, y) : Math.floorDiv(x, y);
    }
    return this == QUOTIENT ? x / y : x % y;
  }

  TermNode apply(Sort sort, TermNode x, TermNode y) {
    return switch (this) {
      case ADD -> Exprs.add(sort, x, y);
      case SUBTRACT -> Exprs.subtract(sort, x, y);
      case MULTIPLY -> Exprs.apply(Operation.TIMES, sort, x, y);
      default -> Exprs.apply(Operation.valueOf(name()), sort, x, y);
    };
  }

  static boolean isHuge(TermNode term) {
    return Numeral.bits(term) > MAX_SPECULATED_BITS;
  }
}
