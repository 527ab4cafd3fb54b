package dev.trestle.real.convex;

import dev.trestle.kernel.LinearForm;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.Enclosures;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Tangent planes of the expressions of a programme at one point, safely rounded. */
public final class Tangents {
  private final NonlinearProgram program;
  private final double[] point;
  private final Enclosures at;

  /** The point must lie in the box over which convexity was proved. */
  public Tangents(NonlinearProgram program, double[] point) {
    this.program = program;
    this.point = point.clone();
    at =
        new Enclosures(
            program, Arrays.stream(point).mapToObj(Interval::point).toArray(Interval[]::new));
  }

  /**
   * A form in the variables that {@code sign * node} is nowhere below in a box, if that is convex.
   * Null if there is no tangent, or if its rounding cannot be bounded.
   */
  public @Nullable LinearForm<Expression> below(Expression node, int sign, Interval[] box) {
    LinearForm.Builder<Expression> cut = new LinearForm.Builder<>();
    Interval constant = at.value(node).times(sign);
    for (int k = 0; k < node.support().length; k++) {
      int j = node.support()[k];
      Interval slope = at.gradient(node)[k].times(sign);
      if (!slope.isFinite() || !constant.isFinite() || at.isKinked(node)) {
        return null;
      }
      // The error in the slope must not be multiplied by a missing bound.
      double chosen = Double.isInfinite(box[j].high()) ? slope.low() : slope.high();
      Interval here = Interval.point(point[j]);
      constant =
          Interval.point(
              constant
                  .minus(here.times(chosen))
                  .plus(slope.minus(Interval.point(chosen)).times(box[j].minus(here)))
                  .low());
      cut.add(program.nodes().get(j), Rounding.exactly(chosen));
    }
    return constant.isFinite() ? cut.add(Rounding.exactly(constant.low())).build() : null;
  }

  /** Whether a node is above zero at the point. */
  public boolean isPositive(Expression node) {
    return at.value(node).low() > 0;
  }
}
