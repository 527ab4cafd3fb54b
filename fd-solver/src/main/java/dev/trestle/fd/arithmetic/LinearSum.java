package dev.trestle.fd.arithmetic;

import dev.trestle.fd.Event;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.FlatModel;
import dev.trestle.fd.flat.Terms;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Outcome;
import dev.trestle.kernel.Propagator;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.TrailedLong;
import java.util.Arrays;

/**
 * The bounds reasoning on {@code a1*x1 + ... + an*xn + c relation 0}, for EQ, NE or LE. Variables
 * move behind the free ones as they are fixed, so a run costs only what is still free.
 */
final class LinearSum {
  final Relation relation;

  private final IntVariable[] variables;
  private final long[] coefficients;
  private final TrailedLong free;
  private final TrailedLong fixedPart;

  // Set by measure().
  private long lower;
  private long upper;
  private long widestTerm;

  LinearSum(LinearForm<IntVariable> form, Relation relation) {
    this.relation = relation;
    variables = form.variables().toArray(new IntVariable[0]);
    coefficients = new long[form.size()];
    Arrays.setAll(coefficients, i -> form.coefficient(i).longValueExact());
    Trail trail = variables[0].store().engine().trail();
    free = new TrailedLong(trail, variables.length);
    fixedPart = new TrailedLong(trail, form.constant().longValueExact());
  }

  /** Whether no partial sum can overflow, now or later: bounds only shrink. */
  static boolean fits(LinearForm<IntVariable> form) {
    double magnitude = Math.abs(form.constant().doubleValue());
    for (LinearForm.Addend<IntVariable> addend : form.addends()) {
      IntVariable variable = addend.variable();
      if (!variable.isSmall()) {
        return false;
      }
      magnitude +=
          Math.abs(addend.coefficient().doubleValue())
              * (double) Math.max(1, Math.max(-variable.min(), variable.max()));
    }
    return magnitude <= (double) IntVariable.LIMIT;
  }

  int size() {
    return variables.length;
  }

  void watchBounds(Propagator propagator) {
    for (IntVariable variable : variables) {
      variable.watch(Event.BOUNDS, propagator);
    }
  }

  /** Subscribes to just the events after which the constraint itself can prune. */
  void watchRelevant(Propagator propagator) {
    for (int i = 0; i < variables.length; i++) {
      int raisesSum = coefficients[i] > 0 ? Event.MIN : Event.MAX;
      variables[i].watch(relation == Relation.EQ ? Event.BOUNDS : raisesSum, propagator);
    }
  }

  void measure() {
    int count = free.getInt();
    long fixed = fixedPart.get();
    long low = 0;
    long high = 0;
    long widest = 0;
    for (int i = count - 1; i >= 0; i--) {
      IntVariable variable = variables[i];
      long coefficient = coefficients[i];
      long atMin = coefficient * variable.min();
      long atMax = coefficient * variable.max();
      if (atMin == atMax) {
        fixed += atMin;
        count--;
        variables[i] = variables[count];
        coefficients[i] = coefficients[count];
        variables[count] = variable;
        coefficients[count] = coefficient;
      } else {
        low += Math.min(atMin, atMax);
        high += Math.max(atMin, atMax);
        widest = Math.max(widest, Math.abs(atMax - atMin));
      }
    }
    free.set(count);
    fixedPart.set(fixed);
    lower = low + fixed;
    upper = high + fixed;
    widestTerm = widest;
  }

  /** Whether the measured bounds leave no way to violate this relation to zero. */
  boolean entails(Relation claim) {
    return claim.holdsThroughout(Long.signum(lower), Long.signum(upper));
  }

  /** Prunes by the measured bounds, for the sum's own relation or its negation. */
  Outcome enforce(Relation wanted) {
    return switch (wanted) {
      case EQ -> Outcome.repeatIf(tightenBounds(-lower, upper));
      case LE ->
          upper <= 0 ? Outcome.ENTAILED : Outcome.fixpointIf(tightenBounds(-lower, Long.MAX_VALUE));
      case GT ->
          lower > 0
              ? Outcome.ENTAILED
              : Outcome.fixpointIf(tightenBounds(Long.MAX_VALUE, upper - 1));
      default -> avoidZero();
    };
  }

  /**
   * Keeps each term at most {@code rise} above its least value, and at most {@code fall} below its
   * greatest.
   */
  private boolean tightenBounds(long rise, long fall) {
    if (rise < 0 || fall < 0) {
      return false;
    }
    if (widestTerm <= rise && widestTerm <= fall) {
      return true;
    }
    for (int i = free.getInt() - 1; i >= 0; i--) {
      IntVariable variable = variables[i];
      long min = variable.min();
      long max = variable.max();
      long size = Math.abs(coefficients[i]);
      long up = coefficients[i] > 0 ? rise : fall;
      long down = coefficients[i] > 0 ? fall : rise;
      long width = size * (max - min);
      if ((width > up && !variable.atMost(min + (size == 1 ? up : up / size)))
          || (width > down && !variable.atLeast(max - (size == 1 ? down : down / size)))) {
        return false;
      }
    }
    return true;
  }

  private Outcome avoidZero() {
    if (free.get() > 1) {
      return Outcome.FIXPOINT;
    }
    long rest = fixedPart.get();
    if (free.get() == 0) {
      return Outcome.entailedIf(rest != 0);
    }
    return Outcome.entailedIf(
        rest % coefficients[0] != 0 || variables[0].remove(-rest / coefficients[0]));
  }

  Terms terms(FlatModel model) {
    Terms terms = model.terms().plus(fixedPart.get());
    for (int i = 0; i < free.getInt(); i++) {
      terms.plus(coefficients[i], variables[i]);
    }
    return terms;
  }
}
