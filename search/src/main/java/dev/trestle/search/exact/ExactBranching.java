package dev.trestle.search.exact;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.TrailedLong;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.search.LowerBound;
import dev.trestle.real.search.Pieces;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Branches on the integers of a minimisation, steered by the exact simplex. */
final class ExactBranching implements Brancher {
  /** How often one path may branch on variables that have no bounds before the search gives up. */
  private static final int UNBOUNDED_DEPTH = 2000;

  private final Mediator mediator;

  private final @Nullable IntVariable integer;
  private final @Nullable RealVariable real;
  private final TrailedLong unboundedDepth;
  private final LeafCheck leafCheck;

  /** The objective is the integer, the real, or both. */
  ExactBranching(
      Mediator mediator,
      @Nullable IntVariable integer,
      @Nullable RealVariable real,
      LeafCheck leafCheck) {
    this.leafCheck = leafCheck;
    this.mediator = mediator;
    this.integer = integer;
    this.real = real;

    this.unboundedDepth = new TrailedLong(mediator.engine().trail(), 0);
  }

  /** Whether the present path ended because it was too long, and not at a leaf. */
  boolean hasGivenUp() {
    return unboundedDepth.get() > UNBOUNDED_DEPTH;
  }

  static Choice split(IntVariable variable, Endpoint point, boolean lowFirst) {
    BooleanSupplier low = () -> variable.restrict(Span.atMost(point));
    BooleanSupplier high = () -> variable.restrict(Span.atLeast(point.plus(1)));
    return lowFirst ? Choice.on(variable, low, high) : Choice.on(variable, high, low);
  }

  @Override
  public @Nullable Choice choose() {
    LowerBound relaxed = real == null ? null : LowerBound.of(mediator.reals(), LinearForm.of(real));
    if (relaxed != null && relaxed.bound() == Double.POSITIVE_INFINITY) {
      return Choice.deadEnd();
    }
    boolean guided = relaxed != null && relaxed.bound() > Double.NEGATIVE_INFINITY;
    IntVariable variable = OpenIntegers.select(mediator.fd());
    if (variable == null) {
      return integer == null || integer.isFixed() ? null : leastFirst(integer);
    }
    if (!Labeler.isBounded(variable)) {
      // Whether the objective is unbounded can be told only within a linear piece.
      Choice piece =
          guided ? null : new Pieces(mediator.reals(), mediator.reals().pending()).choose();
      if (piece != null) {
        return piece;
      }
      if (!guided && isRayOpen()) {

        return null;
      }
      unboundedDepth.set(unboundedDepth.get() + 1);
      if (hasGivenUp()) {
        return null;
      }
    }
    Choice fractional = relaxed != null && guided ? splitFractional(relaxed.point()) : null;
    if (fractional != null) {
      return fractional;
    }
    return variable == integer
        ? leastFirst(variable)
        : OpenIntegers.around(
            variable,
            real != null || !Labeler.isBounded(variable)
                ? hint(variable, relaxed)
                : variable.span().low());
  }

  private Endpoint hint(IntVariable variable, @Nullable LowerBound relaxed) {
    Rational value =
        relaxed == null ? null : relaxed.point().get(mediator.bridges().twinOf(variable));
    return value == null
        ? OpenIntegers.hint(mediator, variable)
        : Endpoint.of(value.add(Rational.of(1, 2)).floor());
  }

  private Choice leastFirst(IntVariable objective) {
    Endpoint least = objective.span().low();
    return OpenIntegers.around(
        objective, least.isFinite() ? least : OpenIntegers.hint(mediator, objective));
  }

  /**
   * A feasible linear problem with rational data is unbounded if its relaxation is (Meyer, 1974).
   */
  private boolean isRayOpen() {
    boolean linear =
        mediator.projector().isOn()
            && mediator.reals().pending().isEmpty()
            && !mediator.projector().hasOpenIntegerEquation();
    return linear
        && real != null
        && mediator.reals().infimum(LinearForm.of(real)) == null
        && Prover.prove(mediator, leafCheck::markUnbounded) == Verdict.PROVED;
  }

  /** Branches on the bridged variable whose relaxed value is furthest from an integer. */
  private @Nullable Choice splitFractional(Map<RealVariable, Rational> values) {
    Choice choice = null;
    double greatest = -1;
    for (IntVariable variable : mediator.fd().variables()) {
      RealVariable twin =
          variable.isFixed() || variable == integer ? null : mediator.bridges().twinOf(variable);
      Rational value = twin == null ? null : values.get(twin);
      if (value == null || value.isInteger()) {
        continue;
      }
      Rational floor = value.floor();
      double fraction = value.subtract(floor).doubleValue();
      Endpoint point = Endpoint.of(floor);
      if (Math.min(fraction, 1 - fraction) > greatest
          && variable.span().contains(point)
          && variable.span().contains(point.plus(1))) {
        greatest = Math.min(fraction, 1 - fraction);
        choice = split(variable, point, fraction < 0.5);
      }
    }
    return choice;
  }
}
