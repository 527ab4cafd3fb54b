package dev.trestle.real.search;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nonlinear.Maximum;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Bisection: which variable of a box to split, and where. */
public final class Splitting {
  /** A range whose ends differ by this factor is not split in the middle. */
  private static final double VAST = 1e6;

  /** A range is split at zero only if each side has at least this part of it. */
  private static final double LEAST_SIDE = 1e-6;

  private Splitting() {}

  /** The operand that is widest for its size, or null if all of them are tight. */
  static @Nullable RealVariable widestOperand(RealStore store) {
    List<Nonlinear> pending = store.pending();
    for (Nonlinear constraint : pending) {
      if (constraint instanceof Maximum maximum && !maximum.lead().interval().isTight()) {
        return maximum.lead();
      }
    }
    // Splitting the inputs narrows what is computed from them, so those come first.
    Set<RealVariable> computed = computed(store).keySet();
    return pending.stream()
        .flatMap(constraint -> constraint.operands().stream())
        .filter(operand -> !operand.isFixed() && !operand.interval().isTight())
        .max(
            Comparator.comparing((RealVariable operand) -> !computed.contains(operand))
                .thenComparingDouble(operand -> relativeWidth(operand.interval())))
        .orElse(null);
  }

  /**
   * The results of pending constraints, and the variables that equations define from those, each in
   * terms of results and inputs. An equation is taken to define its newest variable, unless it only
   * gives a result another name.
   */
  private static Map<RealVariable, LinearForm<RealVariable>> computed(RealStore store) {
    Map<RealVariable, LinearForm<RealVariable>> computed = new HashMap<>();
    store
        .pending()
        .forEach(
            constraint -> computed.put(constraint.result(), LinearForm.of(constraint.result())));
    for (RealVariable slack : store.variables()) {
      LinearForm<RealVariable> sum = slack.isFixed() ? slack.definition() : null;
      boolean renames = sum != null && sum.size() == 2 && computed.containsKey(sum.variable(1));
      RealVariable newest = sum == null ? slack : sum.variable(renames ? 0 : sum.size() - 1);
      if (sum != null
          && !computed.containsKey(newest)
          && sum.variables().stream().anyMatch(computed::containsKey)) {
        computed.put(
            newest,
            expand(
                LinearForm.of(newest)
                    .minus(sum.times(Rational.ONE.divide(sum.coefficientOf(newest)))),
                computed));
      }
    }
    return computed;
  }

  /** The linear part of a form in terms of results and inputs. */
  private static LinearForm<RealVariable> expand(
      LinearForm<RealVariable> form, Map<RealVariable, LinearForm<RealVariable>> computed) {
    return form.substitute(variable -> computed.getOrDefault(variable, LinearForm.of(variable)));
  }

  /** Among unbounded intervals, those near zero come first, so that none is chased for ever. */
  public static double relativeWidth(Interval range) {
    return range.isFinite()
        ? range.width() / (1 + range.magnitude())
        : 2 + 1 / (1 + range.abs().low());
  }

  /** A simple fraction well inside the interval: zero if it has both signs. */
  public static Rational cutPoint(Interval range) {
    if (range.low() < 0
        && range.high() > 0
        && Math.min(-range.low(), range.high()) > LEAST_SIDE * Math.min(1, range.magnitude())) {
      return Rational.ZERO;
    }
    double middle = range.middle();
    double leeway = range.isFinite() ? range.high() / 8 - range.low() / 8 : 0;
    if (!range.isFinite() || range.magnitude() > VAST * (1 + range.abs().low())) {
      // Halving a vast range would take hundreds of steps to reach ordinary numbers.
      double far =
          Math.min(
              Double.MAX_VALUE,
              Math.max(2 * range.abs().low() + 1, Math.pow(range.abs().low(), 1.25)));
      return Rounding.exactly(
          Math.rint(
              Math.copySign(
                  Math.min(far, range.isFinite() ? Math.abs(middle) : far),
                  range.high() > -range.low() ? 1 : -1)));
    }
    return new Interval(middle - leeway, middle + leeway).simplest();
  }
}
