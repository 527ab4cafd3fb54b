package dev.trestle.real;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.real.interval.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * An equation {@code result = f(operands)} that is not linear yet. It contracts intervals (one step
 * of HC4, Benhamou et al., 1999) until it can turn into a linear equation.
 */
public abstract class Nonlinear extends Propagator {
  protected final RealStore store;
  protected final RealVariable result;
  private final List<RealVariable> operands;
  @Nullable Object origin;

  protected Nonlinear(RealVariable result, List<RealVariable> operands) {
    super(Priority.INTERVAL);
    this.store = result.store();
    this.result = result;
    this.operands = operands;
  }

  public final RealVariable result() {
    return result;
  }

  public final List<RealVariable> operands() {
    return operands;
  }

  /** What the store was told about where the constraint came from. */
  public final @Nullable Object origin() {
    return origin;
  }

  /** Encloses {@code f} over a box of the operands. */
  public abstract Interval image(List<Interval> box);

  /** Encloses each partial derivative over a box. Unbounded where {@code f} is not Lipschitz. */
  public abstract List<Interval> gradient(List<Interval> box);

  /** Shows linear inequalities that hold throughout the present intervals, until one is refused. */
  public abstract boolean relax(BiPredicate<LinearForm<RealVariable>, Relation> reader);

  /** Whether {@code f} has a value throughout a box that satisfies the posted inequalities. */
  public boolean isDefinedOn(List<Interval> box) {
    return true;
  }

  /**
   * Replaces the constraint by a simpler one if it can. Returns null if it cannot. What it posts
   * must imply the constraint without the help of intervals or assumed bounds.
   */
  protected abstract @Nullable Outcome simplify();

  /** Narrows the operands to what the result allows. */
  protected abstract boolean contractOperands();

  /** Whether only irrational constants keep the constraint from being linear. */
  public boolean isLinearInEffect() {
    return operands.stream().allMatch(operand -> operand.interval.isTight());
  }

  /** Tells the simplex what it can use of a constraint that is linear in effect. */
  protected boolean shareConstants() {
    return true;
  }

  public final List<Interval> box() {
    List<Interval> box = new ArrayList<>(2);
    for (RealVariable operand : operands) {
      box.add(operand.interval);
    }
    return box;
  }

  @Override
  protected final void subscribe() {
    result.watchInterval(this);
    for (RealVariable operand : operands) {
      operand.watchInterval(this);
    }
  }

  @Override
  protected final Outcome propagate() {
    Outcome outcome = simplify();
    if (outcome == null) {
      boolean linear = isLinearInEffect();
      boolean waits = store.delaysNonlinear() && !linear;
      outcome =
          Outcome.repeatIf(
              waits
                  || (narrow(result, image(box()))
                      && contractOperands()
                      && (!linear || shareConstants())));
    }
    if (outcome == Outcome.FAILED) {
      store.intervals().blame(this);
    }
    return outcome;
  }

  protected final boolean narrow(RealVariable variable, Interval allowed) {
    return store.intervals().narrow(variable, allowed, this);
  }

  /** Hands over to the simplex: from now on the constraint is {@code left = right}. */
  protected final Outcome become(RealVariable left, LinearForm<RealVariable> right) {
    // Exact arithmetic may take far longer than most propagators do.
    store.engine().limits().check();
    return Outcome.entailedIf(store.post(LinearForm.of(left).minus(right), Relation.EQ));
  }
}
