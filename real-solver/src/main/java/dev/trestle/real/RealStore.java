package dev.trestle.real;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.TrailedList;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.simplex.Bound;
import dev.trestle.real.simplex.Simplex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The real variables and constraints of one engine.
 *
 * <p>A linear constraint is either <em>posted</em>, and then part of the problem, or
 * <em>assumed</em>: it follows from the rest, or it is a branch of a search. A proof that a
 * solution exists has to verify only the first kind, and the equations. So a constraint that
 * retires must follow from those alone: what else it relies on, it names to {@link #relyOn}.
 */
public final class RealStore {
  // The longest fraction that a non-linear constraint computes or hands to the simplex, whose
  // greatest common divisors take quadratic time. Past it the constraint stays with intervals.
  private static final int MAX_BITS = 1 << 15;

  /** The limit on the length of an exact value while a search only tries values. */
  private static final int MAX_BITS_IN_SEARCH = 1 << 12;

  /** A whole number needs no greatest common divisor, and may be this many times as long. */
  private static final int WHOLE_FACTOR = 16;

  private final Engine engine;
  private final boolean delaysNonlinear;
  private final Simplex simplex;
  private final Feasibility feasibility;
  private final Intervals intervals;

  private final TrailedList<RealVariable> variables;
  private final TrailedList<LinearConstraint> inequalities;
  private final TrailedList<Nonlinear> nonlinear;
  private final Map<LinearForm<RealVariable>, RealVariable> slacks = new HashMap<>();

  private Predicate<LinearConstraint> listener = constraint -> true;
  private @Nullable Object origin;
  private int maxBits = MAX_BITS;

  /** With {@code delaysNonlinear}, a constraint has no effect until it becomes linear. */
  public RealStore(Engine engine, boolean delaysNonlinear) {
    this.engine = engine;
    this.delaysNonlinear = delaysNonlinear;
    simplex = new Simplex(engine);
    feasibility = new Feasibility(simplex, engine.trail());
    variables = new TrailedList<>(engine.trail());
    inequalities = new TrailedList<>(engine.trail());
    nonlinear = new TrailedList<>(engine.trail());
    intervals = new Intervals(this);
  }

  public Engine engine() {
    return engine;
  }

  public Intervals intervals() {
    return intervals;
  }

  public boolean delaysNonlinear() {
    return delaysNonlinear;
  }

  /** All variables in the order of their indices, slacks included. */
  public TrailedList<RealVariable> variables() {
    return variables;
  }

  /** The inequalities that are posted or relied on. */
  public TrailedList<LinearConstraint> inequalities() {
    return inequalities;
  }

  /** The forms that must not be zero. */
  public TrailedList<LinearForm<RealVariable>> disequalities() {
    return feasibility.disequalities;
  }

  /** The constraints that have not become linear. */
  public List<Nonlinear> pending() {
    List<Nonlinear> pending = new ArrayList<>();
    for (Nonlinear constraint : nonlinear) {
      if (constraint.isActive()) {
        pending.add(constraint);
      }
    }
    return pending;
  }

  /** Says whom to tell of each posted linear constraint. A listener that returns false fails it. */
  public void onPost(Predicate<LinearConstraint> newListener) {
    listener = newListener;
  }

  /** Labels the non-linear constraints that are posted from now on. */
  public void setOrigin(@Nullable Object newOrigin) {
    origin = newOrigin;
  }

  public RealVariable newVariable() {
    return add(null);
  }

  private RealVariable add(@Nullable LinearForm<RealVariable> definition) {
    RealVariable variable = new RealVariable(this, variables.size(), definition);
    variables.add(variable);
    return variable;
  }

  /** The form with its fixed variables folded into the constant. */
  public static LinearForm<RealVariable> simplify(LinearForm<RealVariable> form) {
    for (LinearForm.Addend<RealVariable> addend : form.addends()) {
      if (addend.variable().isFixed()) {
        return form.substitute(
            x ->
                x.isFixed()
                    ? LinearForm.constant(requireNonNull(x.fixedValue()))
                    : LinearForm.of(x));
      }
    }
    return form;
  }

  /** Posts {@code form relation 0}. */
  public boolean post(LinearForm<RealVariable> form, Relation relation) {
    LinearForm<RealVariable> rest = simplify(form);
    if (rest.isConstant()) {
      return relation.holds(rest.constant().signum());
    }
    LinearConstraint constraint = new LinearConstraint(rest, relation);
    if (relation != Relation.EQ && relation != Relation.NE) {
      inequalities.add(constraint);
    }
    return assume(form, relation) && listener.test(constraint);
  }

  /**
   * Takes note that a constraint retires because bounds or intervals imply {@code form relation 0}.
   * Those may be assumed, so a proof of existence has to verify it.
   */
  public void relyOn(LinearForm<RealVariable> form, Relation relation) {
    if (relation != Relation.EQ && !simplify(form).isConstant()) {
      inequalities.add(new LinearConstraint(form, relation));
    }
  }

  /** Allows only short fractions until that is undone. For a search that tries many values. */
  public void shortenFractions() {
    int old = maxBits;
    maxBits = MAX_BITS_IN_SEARCH;
    engine.trail().onUndo(() -> maxBits = old);
  }

  /** Whether a power of a fraction is short enough to compute exactly. */
  public boolean affords(Rational base, double exponent) {
    double bits = Powers.log2(base.numerator().abs().max(base.denominator()));
    return bits == 0
        || bits * Math.max(1, exponent) <= maxBits * (base.isInteger() ? WHOLE_FACTOR : 1);
  }

  /** Whether a non-linear constraint was posted, even one that has become linear since. */
  public boolean hasNonlinear() {
    return !nonlinear.isEmpty();
  }

  public void post(Nonlinear constraint) {
    constraint.origin = engine.cause() instanceof Nonlinear parent ? parent.origin : origin;
    nonlinear.add(constraint);
    intervals.contractRows();
    engine.post(constraint);
  }

  /** Assumes {@code form relation 0}. Forms that are multiples of each other share one slack. */
  public boolean assume(LinearForm<RealVariable> form, Relation relation) {
    LinearForm<RealVariable> rest = simplify(form);
    if (rest.isConstant()) {
      return relation.holds(rest.constant().signum());
    }
    if (relation == Relation.NE) {
      feasibility.addDisequality(rest);
      engine.schedule(feasibility);
      return true;
    }
    // A slack that is there already saves a row, even if some of its variables are fixed by now.
    LinearForm<RealVariable> chosen =
        rest.size() > 1
                && rest.size() < form.size()
                && slacks.containsKey(normal(form).withConstant(Rational.ZERO))
            ? form
            : rest;
    LinearForm<RealVariable> scaled = normal(chosen);
    return assume(
        slackFor(scaled.withConstant(Rational.ZERO)),
        relation.scaledBy(chosen.coefficient(0).signum()),
        scaled.constant().negate());
  }

  /** Assumes a bound. The relation is not NE. */
  public boolean assume(RealVariable variable, Relation relation, Rational value) {
    if (!simplex.assertBound(variable, relation, value)) {
      return false;
    }
    if (!variable.isFixed()) {
      intervals.follow(variable, Interval.satisfying(relation, value));
    }
    engine.schedule(feasibility);
    return true;
  }

  /** Assumes the finite ends of an interval. */
  public boolean assume(RealVariable variable, Interval range) {
    return (Double.isInfinite(range.low())
            || assume(variable, Relation.GE, Rounding.exactly(range.low())))
        && (Double.isInfinite(range.high())
            || assume(variable, Relation.LE, Rounding.exactly(range.high())));
  }

  private RealVariable slackFor(LinearForm<RealVariable> sum) {
    RealVariable slack = sum.size() == 1 ? sum.variable(0) : slacks.get(sum);
    if (slack == null) {
      slack = add(sum);
      simplex.define(slack, sum);
      engine.trail().put(slacks, sum, slack);
      intervals.defined(slack);
    }
    return slack;
  }

  /** Whether the bounds and intervals of its variables alone imply {@code form relation 0}. */
  public boolean plainlyEntails(LinearForm<RealVariable> form, Relation relation) {
    LinearForm<RealVariable> rest = simplify(form);
    return relation.holdsThroughout(extremeSign(rest, -1), extremeSign(rest, 1))
        || Intervals.of(rest).entails(relation);
  }

  /** The sign of the least or the greatest value of a form within the exact bounds. */
  private static int extremeSign(LinearForm<RealVariable> form, int direction) {
    Rational sum = form.constant();
    boolean strict = false;
    for (LinearForm.Addend<RealVariable> addend : form.addends()) {
      Bound bound =
          direction * addend.coefficient().signum() > 0
              ? addend.variable().upper()
              : addend.variable().lower();
      if (bound == null) {
        return direction;
      }
      sum = sum.add(bound.value().multiply(addend.coefficient()));
      strict |= bound.strict();
    }
    return sum.signum() == 0 && strict ? -direction : sum.signum();
  }

  /** Makes the slack that a comparison of the form will need, so that a relaxation has its row. */
  public void prepare(LinearForm<RealVariable> form) {
    if (!form.isConstant()) {
      slackFor(normal(form).withConstant(Rational.ZERO));
    }
  }

  private static LinearForm<RealVariable> normal(LinearForm<RealVariable> form) {
    return (form.coefficient(0).signum() > 0 ? form : form.negate()).primitive();
  }

  /** Checks the linear constraints alone, at once, and leaves the assignment inside them. */
  public boolean checkLinear() {
    return simplex.check();
  }

  /** The greatest lower bound under the linear constraints, or null if there is none. */
  public @Nullable Rational infimum(LinearForm<RealVariable> form) {
    requireFeasible();
    return simplex.infimum(form);
  }

  public @Nullable Rational supremum(LinearForm<RealVariable> form) {
    Rational negated = infimum(form.negate());
    return negated == null ? null : negated.negate();
  }

  /** Undoing keeps the assignment, which may be the one that a conflict left behind. */
  private void requireFeasible() {
    if (!simplex.check()) {
      throw new IllegalStateException("the store is not at a consistent fixpoint");
    }
  }

  /** Replaces each disequality by a strict inequality, for a point to be picked afterwards. */
  public boolean pickSides() {
    for (LinearForm<RealVariable> form : disequalities().snapshot()) {
      if (!simplex.check()
          || !assume(form, Simplex.signAtPoint(form) < 0 ? Relation.LT : Relation.GT)) {
        return false;
      }
    }
    return simplex.check();
  }
}
