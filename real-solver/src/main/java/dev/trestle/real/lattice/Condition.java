package dev.trestle.real.lattice;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.util.List;

/** Linear rows, combined by "and" and "or". */
public sealed interface Condition {
  /** Whether it holds at values that are given by the index of a variable. */
  boolean holdsAt(List<Rational> point);

  /** {@code form relation 0}, with one of LE, LT and EQ. */
  record Row(LinearForm<RealVariable> form, Relation relation) implements Condition {
    @Override
    public boolean holdsAt(List<Rational> point) {
      return relation.holds(form.valueAt(x -> point.get(x.index())).signum());
    }
  }

  /** Every part holds. */
  record All(List<Condition> parts) implements Condition {
    @Override
    public boolean holdsAt(List<Rational> point) {
      return parts.stream().allMatch(part -> part.holdsAt(point));
    }
  }

  /** Some case holds. */
  record Any(List<Condition> cases) implements Condition {
    @Override
    public boolean holdsAt(List<Rational> point) {
      return cases.stream().anyMatch(each -> each.holdsAt(point));
    }
  }
}
