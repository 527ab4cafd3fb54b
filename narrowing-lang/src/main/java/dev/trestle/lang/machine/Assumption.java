package dev.trestle.lang.machine;

import dev.trestle.herbrand.TermNode;
import dev.trestle.lang.source.Place;
import java.util.function.Predicate;

/** Stands before a constraint in the user's code while a failure is explained, to switch it off. */
public final class Assumption extends Step {
  private final Place place;
  private final Predicate<Place> isEnforced;
  private final Code constraint;
  private final Code without;

  /** The code without the constraint still evaluates its operands, and then gives true. */
  public Assumption(
      Place place,
      Predicate<Place> isEnforced,
      Code constraint,
      Code without,
      int target,
      Code next) {
    super(target, next);
    this.place = place;
    this.isEnforced = isEnforced;
    this.constraint = constraint;
    this.without = without;
    live.or(constraint.live);
  }

  /** A test whose falsity is of use, as in an {@code if}, is no assumption. */
  @Override
  Code step(Machine machine, TermNode[] slots, Want want) {
    return wanted(want) != Want.TRUE || isEnforced.test(place) ? constraint : without;
  }
}
