package dev.trestle.real.search;

import dev.trestle.kernel.Limits;
import dev.trestle.real.interval.Interval;

/** Smooth equations {@code F(p) = 0}, as interval Newton needs them. */
public interface EquationSystem {
  /** Encloses {@code F} over a box. */
  Interval[] residuals(Interval[] box);

  /** Encloses its derivatives, with a row for each equation. Unbounded where it is not smooth. */
  Interval[][] jacobian(Interval[] box);

  /** The values that a parameter should keep to. */
  Interval range(int parameter);

  Limits limits();
}
