package dev.trestle;

import dev.trestle.ConstraintHarness.Consistency;
import dev.trestle.ConstraintHarness.Values;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Sort;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArithmeticPropagatorsTest {
  private static void check(
      int arity,
      Consistency claimed,
      Function<List<IntExpr>, Constraint> constraint,
      Predicate<List<BigInteger>> meaning) {
    new ConstraintHarness(arity, arity, constraint, meaning).run(Values.ANY_SIZE, claimed);
  }

  /** The meaning gives null where the function is undefined. */
  private static void checkFunction(
      Consistency claimed, BinaryOperator<IntExpr> function, BinaryOperator<BigInteger> meaning) {
    check(
        3,
        claimed,
        x -> function.apply(x.get(0), x.get(1)).eq(x.get(2)),
        v -> v.get(2).equals(meaning.apply(v.get(0), v.get(1))));
    check(
        3,
        Consistency.NONE,
        x -> function.apply(x.get(0), x.get(1)).lt(x.get(2)),
        v ->
            meaning.apply(v.get(0), v.get(1)) != null
                && meaning.apply(v.get(0), v.get(1)).compareTo(v.get(2)) < 0);
  }

  private static BigInteger floorDiv(BigInteger a, BigInteger b) {
    return new BigDecimal(a).divide(new BigDecimal(b), 0, RoundingMode.FLOOR).toBigInteger();
  }

  @ParameterizedTest
  @CsvSource({
    "EQ, 1 -1, 0, DOMAIN",
    "EQ, 1 -1, 2, DOMAIN",
    "NE, 1 -1, 1, DOMAIN",
    "NE, 1 -1, 0, DOMAIN",
    "LT, 1 -1, 0, DOMAIN",
    "EQ, 1 1 -1, 1, BOUNDS",
    "EQ, 1 -1 -1, 0, BOUNDS",
    "EQ, 1 1 1, 2, BOUNDS",
    "GE, 2 -3 1, 1, BOUNDS",
    "EQ, 2 -3 1 4, 1, NONE",
    "NE, 2 1 -3, 1, DOMAIN",
    "GT, -2, 3, DOMAIN",
    "EQ, 2 4, 7, DOMAIN",
    "LE, 4611686018427387904 -4611686018427387903, 5, BOUNDS"
  })
  void linear(Relation relation, String factors, long constant, Consistency claimed) {
    long[] a = Arrays.stream(factors.split(" ")).mapToLong(Long::parseLong).toArray();
    check(
        a.length,
        claimed,
        x ->
            Globals.scalarProduct(IntExpr.listOf(a), x)
                .operand
                .compare(Sort.INT, relation, IntExpr.of(constant).operand),
        v ->
            relation.holds(
                IntStream.range(0, a.length)
                    .mapToObj(i -> v.get(i).multiply(BigInteger.valueOf(a[i])))
                    .reduce(BigInteger.valueOf(-constant), BigInteger::add)
                    .signum()));
  }

  @Test
  void membership() {
    check(
        1,
        Consistency.DOMAIN,
        x -> x.get(0).in(-3, 0, 1, 4),
        v -> v.get(0).bitLength() < 9 && Set.of(-3, 0, 1, 4).contains(v.get(0).intValue()));
    check(
        1,
        Consistency.DOMAIN,
        x -> x.get(0).between(-1, 1),
        v -> v.get(0).abs().compareTo(BigInteger.ONE) <= 0);
  }

  @Test
  void product() {
    checkFunction(Consistency.NONE, IntExpr::times, BigInteger::multiply);
  }

  @Test
  void quotient() {
    checkFunction(
        Consistency.NONE, IntExpr::quotient, (a, b) -> b.signum() == 0 ? null : a.divide(b));
  }

  @Test
  void remainder() {
    checkFunction(
        Consistency.NONE, IntExpr::remainder, (a, b) -> b.signum() == 0 ? null : a.remainder(b));
  }

  @Test
  void flooredDivision() {
    checkFunction(
        Consistency.NONE, IntExpr::div, (a, b) -> b.signum() == 0 ? null : floorDiv(a, b));
  }

  @Test
  void modulus() {
    checkFunction(
        Consistency.NONE,
        IntExpr::mod,
        (a, b) -> b.signum() == 0 ? null : a.subtract(floorDiv(a, b).multiply(b)));
  }

  @Test
  void extremes() {
    checkFunction(Consistency.BOUNDS, IntExpr::min, BigInteger::min);
    checkFunction(Consistency.BOUNDS, IntExpr::max, BigInteger::max);
  }

  @Test
  void magnitude() {
    check(
        2,
        Consistency.DOMAIN,
        x -> x.get(0).abs().eq(x.get(1)),
        v -> v.get(0).abs().equals(v.get(1)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void fixedPower(int exponent) {
    checkFunction(
        Consistency.BOUNDS, (x, unused) -> x.pow(exponent), (a, unused) -> a.pow(exponent));
  }

  @Test
  void variablePower() {
    new ConstraintHarness(
            1,
            3,
            x -> x.get(0).pow(x.get(1)).eq(x.get(2)),
            v ->
                (v.get(1).signum() >= 0 || v.get(0).abs().equals(BigInteger.ONE))
                    && v.get(0).pow(v.get(1).abs().intValue()).equals(v.get(2)))
        .run(Values.NEAR_ZERO, Consistency.NONE);
  }

  @Test
  void connectives() {
    check(
        3,
        Consistency.NONE,
        x ->
            x.get(0)
                .lt(x.get(1))
                .implies(x.get(1).eq(x.get(2)).iff(x.get(0).ge(0)))
                .and(x.get(2).ne(1).or(x.get(0).div(x.get(1)).gt(0).not())),
        v -> {
          boolean positive = v.get(1).signum() != 0 && floorDiv(v.get(0), v.get(1)).signum() > 0;
          return (v.get(0).compareTo(v.get(1)) >= 0
                  || v.get(1).equals(v.get(2)) == (v.get(0).signum() >= 0))
              && (!v.get(2).equals(BigInteger.ONE) || !positive);
        });
  }

  @Test
  void indexicalsOnBounds() {
    check(
        3,
        Consistency.NONE,
        x -> x.get(0).in(IntRange.between(x.get(1).minus(x.get(2)), x.get(1).divUp(IntExpr.of(2)))),
        v ->
            v.get(0).compareTo(v.get(1).subtract(v.get(2))) >= 0
                && v.get(0).compareTo(v.get(1).add(BigInteger.ONE).shiftRight(1)) <= 0);
  }

  @Test
  void indexicalsOnValues() {
    check(
        3,
        Consistency.NONE,
        x -> x.get(0).in(IntRange.dom(x.get(1).val(), x.get(2).plus(1)).complement()),
        v -> !v.get(0).equals(v.get(1)) && !v.get(0).equals(v.get(2).add(BigInteger.ONE)));
  }

  @Test
  void indexicalsOnDomains() {
    check(
        3,
        Consistency.DOMAIN,
        x ->
            x.get(0)
                .in(IntRange.dom(x.get(1)).plus(x.get(2)))
                .and(x.get(1).in(IntRange.dom(x.get(0)).plus(x.get(2).negate())))
                .and(x.get(2).in(IntRange.dom(x.get(0)).plus(x.get(1).negate()))),
        v -> v.get(0).equals(v.get(1).add(v.get(2))));
  }

  @Test
  void indexicalsWithEveryOtherOperator() {
    check(
        3,
        Consistency.NONE,
        x ->
            x.get(0)
                .in(
                    IntRange.ifThenElse(
                            x.get(1).gt(0),
                            IntRange.dom(x.get(1))
                                .dividedBy(x.get(2))
                                .union(IntRange.atMost(x.get(2))),
                            IntRange.atLeast(x.get(1)).times(IntExpr.of(2)))
                        .complement()),
        v -> {
          boolean multiple =
              !v.get(0).testBit(0) && v.get(0).shiftRight(1).compareTo(v.get(1)) >= 0;
          return !(v.get(1).signum() > 0
              ? v.get(0).multiply(v.get(2)).equals(v.get(1)) || v.get(0).compareTo(v.get(2)) <= 0
              : multiple);
        });
  }

  @Test
  void aUsersPropagator() {
    Filter before =
        d -> d.get(0).atMost(d.get(1).max() - 1) && d.get(1).atLeast(d.get(0).min() + 1);
    new ConstraintHarness(
            1,
            2,
            x -> Globals.custom(x, Filter.Wake.ON_BOUNDS, before),
            v -> v.get(0).compareTo(v.get(1)) < 0)
        .run(Values.NEAR_ZERO, Consistency.DOMAIN);
  }
}
