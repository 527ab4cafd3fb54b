package dev.trestle.real;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Watchers;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.simplex.Column;
import org.jspecify.annotations.Nullable;

/** A real variable: a column of the simplex, and an interval that encloses its value. */
public final class RealVariable extends Column {
  private final RealStore store;
  private final Watchers onFixed;
  final Watchers onNarrowed;

  /** For a slack variable, the sum that it stands for. */
  final @Nullable LinearForm<RealVariable> definition;

  Interval interval = Interval.ALL;

  /** The non-linear constraint that the interval last owed something to. */
  @Nullable Nonlinear narrowedBy;

  RealVariable(RealStore store, int index, @Nullable LinearForm<RealVariable> definition) {
    super(index);
    this.store = store;
    onFixed = new Watchers(store.engine());
    onNarrowed = new Watchers(store.engine());
    this.definition = definition;
  }

  public RealStore store() {
    return store;
  }

  public @Nullable LinearForm<RealVariable> definition() {
    return definition;
  }

  public Interval interval() {
    return interval;
  }

  public void watchFixed(Propagator propagator) {
    onFixed.add(store.engine().trail(), Watchers.ANY, propagator);
  }

  /** Wakes the propagator when the interval shrinks markedly, or the variable is fixed. */
  public void watchInterval(Propagator propagator) {
    onNarrowed.add(store.engine().trail(), Watchers.ANY, propagator);
  }

  @Override
  protected void fixed(Rational only) {
    store.intervals().follow(this, Interval.enclosing(only));
    onFixed.wake(Watchers.ANY);
  }

  @Override
  public String toString() {
    return "r" + index() + " in " + interval;
  }
}
