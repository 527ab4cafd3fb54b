package dev.trestle.model.expr;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.real.interval.Interval;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A number that is unknown, irrational or undefined. Known fractions are {@link Numeral}s. */
public abstract sealed class Expr extends Node permits Unknown, Sum, Apply, Indicator, Enclosed {
  private final Sort sort;
  private final boolean total;
  private final @Nullable Interval enclosure;

  Expr(Sort sort, List<TermNode> operands, boolean defined, @Nullable Interval enclosure) {
    super(operands);
    this.sort = sort;
    this.enclosure = enclosure;
    boolean all = defined;
    for (TermNode operand : operands) {
      all &= isTotal(operand);
    }
    this.total = all;
  }

  public final Sort sort() {
    return sort;
  }

  /** Whether the term has a value whatever its unknowns are. */
  public static boolean isTotal(TermNode term) {
    return !(term instanceof Expr expr) || expr.total;
  }

  /** Encloses a term that is a constant, rational or not. Null for any other. */
  public static @Nullable Interval enclosure(TermNode term) {
    if (term instanceof Numeral numeral) {
      return Interval.enclosing(numeral.value());
    }
    return term instanceof Expr expr ? expr.enclosure : null;
  }

  /** Whether {@link #enclosure} has an answer. Cheaper than asking for it. */
  static boolean areConstants(List<TermNode> terms) {
    for (TermNode term : terms) {
      if (term instanceof Expr expr && expr.enclosure == null) {
        return false;
      }
    }
    return true;
  }
}
