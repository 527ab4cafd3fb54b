package dev.trestle.real;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Priority;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.Watchers;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * The interval domains of the real variables. It narrows them, wakes the propagators that watch
 * them, and remembers which constraint caused a conflict.
 */
public final class Intervals {
  /** Only a change by this fraction wakes anyone, so contraction always ends. */
  private static final double PROGRESS = 0.1;

  private final RealStore store;
  private final Trail trail;
  private boolean contractingRows;
  private @Nullable Nonlinear refuted;

  Intervals(RealStore store) {
    this.store = store;
    this.trail = store.engine().trail();
  }

  /** Lets linear constraints narrow intervals too. A purely linear problem has no need of that. */
  public void contractRows() {
    if (contractingRows) {
      return;
    }
    contractingRows = true;
    trail.onUndo(() -> contractingRows = false);
    for (RealVariable variable : store.variables()) {
      defined(variable);
    }
  }

  void defined(RealVariable slack) {
    if (contractingRows && slack.definition != null) {
      store.engine().post(new RowContractor(slack, slack.definition));
    }
  }

  /** Encloses the values of a form. */
  public static Interval of(LinearForm<RealVariable> form) {
    Interval sum = Interval.enclosing(form.constant());
    for (LinearForm.Addend<RealVariable> addend : form.addends()) {
      sum = sum.plus(Interval.enclosing(addend.coefficient()).times(addend.variable().interval));
    }
    return sum;
  }

  /** Intersects a variable's interval with what contraction has derived. */
  public boolean narrow(RealVariable variable, Interval allowed, @Nullable Nonlinear cause) {
    Interval old = variable.interval;
    Interval kept = old.intersect(allowed);
    if (kept.isEmpty()) {
      blame(cause != null ? cause : variable.narrowedBy);
      return false;
    }
    if (kept.contains(old) || variable.isFixed()) {
      return true;
    }
    set(variable, kept, cause != null ? cause : variable.narrowedBy);
    if (isProgress(old, kept)) {
      variable.onNarrowed.wake(Watchers.ANY);
    }
    return !kept.isPoint() || store.assume(variable, Relation.EQ, Rounding.exactly(kept.low()));
  }

  /** Follows an exact bound. A clash is left for the simplex to find first, if it is linear. */
  void follow(RealVariable variable, Interval allowed) {
    Interval kept = variable.interval.intersect(allowed);
    if (kept.isEmpty() || (kept.isPoint() && !variable.isFixed())) {
      store
          .engine()
          .post(
              new Propagator(Priority.INTERVAL) {
                @Override
                protected void subscribe() {}

                @Override
                protected Outcome propagate() {
                  boolean consistent =
                      !kept.isEmpty()
                          && store.assume(variable, Relation.EQ, Rounding.exactly(kept.low()));
                  if (!consistent) {
                    blame(variable.narrowedBy);
                  }
                  return Outcome.entailedIf(consistent);
                }
              });
    } else if (variable.isFixed() || !kept.contains(variable.interval)) {
      set(variable, kept, variable.isFixed() ? null : variable.narrowedBy);
      variable.onNarrowed.wake(Watchers.ANY);
    }
  }

  private void set(RealVariable variable, Interval interval, @Nullable Nonlinear cause) {
    Interval oldInterval = variable.interval;
    Nonlinear oldCause = variable.narrowedBy;
    trail.onUndo(
        () -> {
          variable.interval = oldInterval;
          variable.narrowedBy = oldCause;
        });
    variable.interval = interval;
    variable.narrowedBy = cause;
  }

  private static boolean isProgress(Interval old, Interval kept) {
    if ((old.low() < 0 && kept.low() >= 0) || (old.high() > 0 && kept.high() <= 0)) {
      return true;
    }
    if (old.isFinite()) {
      return kept.high() / 2 - kept.low() / 2 < (1 - PROGRESS) * (old.high() / 2 - old.low() / 2);
    }
    return hasMoved(old.low(), kept.low()) || hasMoved(old.high(), kept.high());
  }

  private static boolean hasMoved(double before, double after) {
    return before != after && Math.abs(after - before) > PROGRESS * Math.abs(after);
  }

  void blame(@Nullable Nonlinear constraint) {
    if (constraint != null) {
      refuted = constraint;
    }
  }

  /** The non-linear constraint behind the latest conflict that one had a part in. */
  public @Nullable Nonlinear refuted() {
    return refuted;
  }
}
