package dev.trestle.search.presolve;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.herbrand.Numeral;
import dev.trestle.kernel.DisjointSets;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Says a product by linear rows and logic, if it has a small integer factor, or two integers, or is
 * zero.
 */
final class IntegerProducts {
  /** The integer factor of a real has at most so many values. */
  private static final int MAX_CASES = 64;

  private final Separation separation;
  private final RealBounds bounds;
  private final RealPresolve presolve;

  IntegerProducts(Separation separation, RealBounds bounds, RealPresolve presolve) {
    this.separation = separation;
    this.bounds = bounds;
    this.presolve = presolve;
  }

  /**
   * The applications that it should expand. It leaves those that may add up to a convex form, which
   * the LP would not see product by product.
   */
  Set<Separation.Application> choose(List<Separation.Application> applications) {
    Set<Separation.Application> chosen = Collections.newSetFromMap(new IdentityHashMap<>());
    applications.stream().filter(this::suits).forEach(chosen::add);
    if (!chosen.isEmpty()) {
      mayBeConvex(applications).forEach(chosen::remove);
    }
    return chosen;
  }

  /**
   * The products in each connected block that has the square of every factor, and not only
   * Booleans. The squares of those are linear, and their products have cuts of their own.
   */
  private List<Separation.Application> mayBeConvex(List<Separation.Application> applications) {
    List<Separation.Application> products = new ArrayList<>();
    Map<Integer, Unknown> factors = new HashMap<>();
    DisjointSets blocks = new DisjointSets(separation.integers.unknowns().size());
    BitSet squared = new BitSet();
    for (Separation.Application each : applications) {
      LinearForm<Unknown> left = presolve.current(each.left());
      LinearForm<Unknown> right = isSquare(each) ? left : presolve.current(each.right());
      if (left.size() == 1 && right.size() == 1 && (isSquare(each) || isProduct(each))) {
        int first = left.variable(0).index();
        int second = right.variable(0).index();
        products.add(each);
        factors.put(first, left.variable(0));
        factors.put(second, right.variable(0));
        blocks.join(first, second);
        squared.set(first, squared.get(first) || first == second);
      }
    }
    BitSet convex = new BitSet();
    factors.values().stream()
        .collect(Collectors.groupingBy(factor -> blocks.find(factor.index())))
        .forEach(
            (block, members) ->
                convex.set(
                    block,
                    members.size() > 1
                        && members.size() <= QuadraticForms.MAX_OPERANDS
                        && members.stream().allMatch(factor -> squared.get(factor.index()))
                        && members.stream().anyMatch(factor -> !isTwoValued(factor))));
    products.removeIf(
        each -> !convex.get(blocks.find(presolve.current(each.left()).variable(0).index())));
    return products;
  }

  private boolean isTwoValued(Unknown factor) {
    return !RealRow.isReal(factor) && bounds.implied(factor).width() <= 1;
  }

  private static boolean isProduct(Separation.Application application) {
    return application.apply().operation() == Operation.TIMES;
  }

  private static boolean isSquare(Separation.Application application) {
    Operation operation = application.apply().operation();
    return (operation == Operation.INT_POWER || operation == Operation.REAL_POWER)
        && application.right().equals(LinearForm.constant(Rational.of(2)));
  }

  /** The square of an integer, as a form over integers. */
  static LinearForm<Unknown> square(Unknown x, Separation separation) {
    IntVariable variable = separation.integers.integer(x);
    if (variable.isSmall() && variable.min() == 0 && variable.max() == 1) {
      return LinearForm.of(x);
    }
    return LinearForm.of(separation.name(Exprs.apply(Operation.TIMES, Sort.INT, x, x)));
  }

  private boolean suits(Separation.Application application) {
    LinearForm<Unknown> left = presolve.current(application.left());
    LinearForm<Unknown> right = presolve.current(application.right());
    return isSquare(application)
        ? RealRow.countReals(left) == 0
        : isProduct(application)
            && (isZero(application)
                || RealRow.countReals(left) + RealRow.countReals(right) == 0
                || hasFewValues(left)
                || hasFewValues(right));
  }

  /** Whether the constraints hold a product at zero, as they do for charging times discharging. */
  private boolean isZero(Separation.Application product) {
    Interval range = bounds.implied(presolve.current(LinearForm.of(product.result())));
    return range.low() == 0 && range.high() == 0;
  }

  private boolean hasFewValues(LinearForm<Unknown> form) {
    return RealRow.countReals(form) == 0
        && (form.size() == 1
            ? separation.integers.integer(form.variable(0)).isSmall()
                && separation.integers.integer(form.variable(0)).size() <= MAX_CASES
            : bounds.implied(form.primitive()).width() < MAX_CASES);
  }

  void expand(Separation.Application product) {
    LinearForm<Unknown> result = LinearForm.of(product.result());
    LinearForm<Unknown> left = presolve.current(product.left());
    LinearForm<Unknown> right = isSquare(product) ? left : presolve.current(product.right());
    if (left.isConstant() || right.isConstant()) {
      separation.require(
          result.minus(
              left.isConstant() ? right.times(left.constant()) : left.times(right.constant())),
          Relation.EQ);
      return;
    }
    if (isZero(product)) {
      separation.require(result, Relation.EQ);
      separation.post(
          Formulas.or(
              separation.compare(left, Relation.EQ), separation.compare(right, Relation.EQ)));
      return;
    }
    boolean leftIsWhole = RealRow.countReals(left) == 0;

    LinearForm<Unknown> factor = separation.named(leftIsWhole ? left : right);
    LinearForm<Unknown> other = leftIsWhole ? right : left;
    Unknown x = factor.variable(0);
    LinearForm<Unknown> scaled =
        result
            .minus(other.times(factor.constant()))
            .times(Rational.ONE.divide(factor.coefficient(0)));
    if (RealRow.countReals(other) == 0) {
      // Both factors of a square must have one name, or it would not be known as one.
      LinearForm<Unknown> second = left.equals(right) ? factor : separation.named(other);
      Unknown y = second.variable(0);
      LinearForm<Unknown> whole =
          x.equals(y)
              ? square(x, separation)
              : LinearForm.of(separation.name(Exprs.apply(Operation.TIMES, Sort.INT, x, y)));
      separation.require(
          scaled
              .minus(whole.times(second.coefficient(0)))
              .minus(LinearForm.of(x).times(second.constant())),
          Relation.EQ);
    } else {
      expandByCases(x, other, scaled);
    }
  }

  /** {@code result = x * other}, for each value of x, and within McCormick's planes for the LP. */
  private void expandByCases(Unknown x, LinearForm<Unknown> other, LinearForm<Unknown> result) {
    IntVariable variable = separation.integers.integer(x);
    if (!variable.isSmall() || variable.size() > MAX_CASES) {
      throw new Separation.Unsupported();
    }
    Interval range = bounds.implied(other);
    for (int corner = 0; corner < 4 && range.isFinite(); corner++) {
      Rational a = Rational.of(corner % 2 == 0 ? variable.min() : variable.max());
      Rational b =
          corner / 2 == 0
              ? MixedModel.shortBelow(range.low())
              : MixedModel.shortBelow(-range.high()).negate();
      separation.require(
          LinearForm.of(x).times(b).plus(other, a).plus(a.multiply(b).negate()).minus(result),
          corner == 0 || corner == 3 ? Relation.LE : Relation.GE);
    }
    // At the two ends of x the planes are exact.
    for (long value :
        variable.domain().members().stream().mapToLong(Endpoint::saturated).toArray()) {
      if (!range.isFinite() || (value > variable.min() && value < variable.max())) {
        separation.post(
            Formulas.implies(
                Formulas.compare(Sort.INT, x, Relation.EQ, Numeral.of(value)),
                separation.compare(result.minus(other.times(Rational.of(value))), Relation.EQ)));
      }
    }
  }
}
