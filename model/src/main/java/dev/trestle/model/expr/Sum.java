package dev.trestle.model.expr;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The sum of its operands, each times a factor. */
public final class Sum extends Expr {
  private final List<Rational> factors;

  Sum(Sort sort, List<TermNode> operands, List<Rational> factors) {
    super(sort, operands, true, enclose(operands, factors));
    this.factors = factors;
  }

  private static @Nullable Interval enclose(List<TermNode> operands, List<Rational> factors) {
    if (!areConstants(operands)) {
      return null;
    }
    Interval total = Interval.ZERO;
    for (int i = 0; i < operands.size(); i++) {
      total =
          total.plus(
              requireNonNull(enclosure(operands.get(i))).times(Interval.enclosing(factors.get(i))));
    }
    return total;
  }

  public Rational factor(int position) {
    return factors.get(position);
  }

  @Override
  public TermNode rebuild(List<TermNode> newOperands) {
    return Exprs.sum(sort(), newOperands, factors);
  }

  /**
   * Multiplies out the sums in {@code left - right}, in time linear in the size of the graph: a
   * shared sum is opened once, after all those above it have added to its multiplier.
   *
   * @param leaf gives the form of every operand that is not a sum or a numeral
   */
  public static <V extends Indexed> LinearForm<V> linearize(
      TermNode left, TermNode right, Function<Expr, LinearForm<V>> leaf) {
    Linearizer<V> linearizer = new Linearizer<>(leaf);
    linearizer.add(left, Rational.ONE);
    linearizer.add(right, Rational.ONE.negate());
    return linearizer.finish();
  }

  private static final class Linearizer<V extends Indexed> {
    private final Function<Expr, LinearForm<V>> leaf;
    private final LinearForm.Builder<V> form = new LinearForm.Builder<>();
    private final IdentityHashMap<Sum, Rational> multipliers = new IdentityHashMap<>(4);
    private final PriorityQueue<Sum> tallestFirst =
        new PriorityQueue<>(4, (a, b) -> b.height() - a.height());

    Linearizer(Function<Expr, LinearForm<V>> leaf) {
      this.leaf = leaf;
    }

    void add(TermNode term, Rational factor) {
      if (term instanceof Numeral numeral) {
        form.add(numeral.value().multiply(factor));
      } else if (term instanceof Sum sum) {
        Rational earlier = multipliers.get(sum);
        multipliers.put(sum, earlier == null ? factor : earlier.add(factor));
        if (earlier == null) {
          tallestFirst.add(sum);
        }
      } else {
        form.add(leaf.apply((Expr) term), factor);
      }
    }

    LinearForm<V> finish() {
      for (Sum sum = tallestFirst.poll(); sum != null; sum = tallestFirst.poll()) {
        Rational multiplier = requireNonNull(multipliers.remove(sum));
        for (int i = 0; i < sum.factors.size(); i++) {
          add(sum.operand(i), multiplier.multiply(sum.factor(i)));
        }
      }
      return form.build();
    }
  }
}
