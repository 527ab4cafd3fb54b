package dev.trestle.real.nlp;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Powers;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.interval.RealFunction;
import dev.trestle.real.search.Witness;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the nodes of a programme at a point: exactly where the fractions are short, and
 * otherwise by intervals.
 */
public final class ExactValues {
  /** A longer fraction is only enclosed. */
  private static final int MAX_BITS = 1 << 13;

  private final NonlinearProgram program;
  private final @Nullable Rational[] exact;
  private final Interval[] enclosed;

  /** Evaluates at a point, or over a small box. */
  public ExactValues(NonlinearProgram program, List<Witness.Value> point) {
    this.program = program;
    exact = new Rational[program.nodes().size()];
    enclosed = new Interval[exact.length];
    for (Expression node : program.nodes()) {
      int k = node.index;
      enclosed[k] = k < point.size() ? point.get(k).enclosure() : node.image(enclosed);
      Rational value =
          k >= point.size() ? compute(node) : point.get(k).isExact() ? point.get(k).low() : null;
      if (value != null) {
        exact[k] = value;
        enclosed[k] = Interval.enclosing(value);
      }
    }
  }

  static boolean affords(Rational base, double exponent) {
    return (Powers.bits(base) - 1) * Math.abs(exponent) <= MAX_BITS;
  }

  /** Null if the value is undefined, irrational or too long. */
  static @Nullable Rational apply(RealFunction function, Rational x) {
    boolean affordable =
        !(function instanceof Power power) || affords(x, power.exponent().doubleValue());
    return affordable && function.isDefinedAt(x) ? function.exact(x) : null;
  }

  private @Nullable Rational compute(Expression node) {
    if (node.kind() == Expression.Kind.PRODUCT && enclosed[node.index].magnitude() == 0) {
      return Rational.ZERO;
    }
    for (Expression operand : node.operands) {
      if (exact[operand.index] == null) {
        return null;
      }
    }
    if (node.kind() == Expression.Kind.SUM) {
      return node.form().valueAt(this::exact);
    }
    Rational x = exact(node.operand(0));
    if (node.kind() == Expression.Kind.FUNCTION) {
      return apply(node.function(), x);
    }
    Rational y = exact(node.operand(1));
    if (!affords(x, 1) || !affords(y, 1)) {
      return null;
    }
    return node.kind() == Expression.Kind.PRODUCT
        ? x.multiply(y)
        : y.signum() == 0 ? null : x.divide(y);
  }

  private Rational exact(Expression node) {
    return requireNonNull(exact[node.index]);
  }

  /** Whether a row is sure to hold. */
  public boolean satisfies(Row row) {
    Rational value = exact[row.expression().index];
    return value != null ? row.admits(value) : row.holdsOn(enclosed[row.expression().index]);
  }

  /** The solution here, if every constraint is sure to hold, and else null. */
  public @Nullable ProvedPoint solution(boolean isolated) {
    return solution(row -> false, isolated);
  }

  /** The same, given rows that are known to hold at the one point of the box that is meant. */
  public @Nullable ProvedPoint solution(Predicate<Row> proved, boolean isolated) {
    boolean holds =
        Stream.concat(program.bounds().stream(), program.rows().stream())
                .allMatch(row -> proved.test(row) || satisfies(row))
            && program.nonzero().stream()
                .allMatch(
                    node ->
                        exact[node.index] != null
                            ? exact(node).signum() != 0
                            : enclosed[node.index].entails(Relation.NE))
            && program.nodes().stream().allMatch(this::isKnown);
    return holds && !program.infeasible()
        ? new ProvedPoint(
            program.outputs().stream().map(this::of).toList(), of(program.objective()), isolated)
        : null;
  }

  /** Whether a node is a fraction, or has a finite enclosure. */
  public boolean isKnown(Expression node) {
    return exact[node.index] != null || enclosed[node.index].isFinite();
  }

  /** For a node that {@linkplain #isKnown is known}. */
  public Witness.Value of(Expression node) {
    return exact[node.index] != null
        ? Witness.Value.exactly(exact(node))
        : Witness.Value.within(enclosed[node.index]);
  }
}
