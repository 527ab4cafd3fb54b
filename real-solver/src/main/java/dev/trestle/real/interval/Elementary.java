package dev.trestle.real.interval;

import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The transcendental functions, such as exp, ln and sin, on intervals. */
public enum Elementary implements RealFunction {
  EXP,
  LN,
  SIN,
  COS,
  TAN,
  ASIN,
  ACOS,
  ATAN,
  SINH,
  COSH,
  TANH,
  ASINH,
  ACOSH,
  ATANH;

  /** {@link Math} promises 2.5 at worst, and the three formulas below add a few roundings. */
  private static final double ERROR_ULPS = 8;

  /** Past this, {@code x * x + 1} is {@code x * x} to within rounding. */
  private static final double LARGE = 0x1p28;

  private static final Interval UNIT = new Interval(-1, 1);
  private static final Interval QUARTER_TURN = Interval.PI.times(Interval.point(0.5));
  private static final Interval TURN = Interval.PI.times(Interval.point(2));

  @Override
  public List<Restriction> domain() {
    Rational one = Rational.ONE;
    return switch (this) {
      case LN -> List.of(new Restriction(Relation.GT, Rational.ZERO));
      case ASIN, ACOS ->
          List.of(new Restriction(Relation.GE, one.negate()), new Restriction(Relation.LE, one));
      case ACOSH -> List.of(new Restriction(Relation.GE, one));
      case ATANH ->
          List.of(new Restriction(Relation.GT, one.negate()), new Restriction(Relation.LT, one));
      default -> List.of();
    };
  }

  /** By the Lindemann-Weierstrass theorem, each has just one rational point. */
  @Override
  public @Nullable Rational exact(Rational x) {
    return x.equals(Rational.of(rationalArgument()))
        ? Rational.of((long) at((double) rationalArgument()))
        : null;
  }

  private long rationalArgument() {
    return this == LN || this == ACOS || this == ACOSH ? 1 : 0;
  }

  /** The value in floating point, which is NaN where there is none. */
  public double at(double x) {
    return switch (this) {
      case EXP -> Math.exp(x);
      case LN -> Math.log(x);
      case SIN -> Math.sin(x);
      case COS -> Math.cos(x);
      case TAN -> Math.tan(x);
      case ASIN -> Math.asin(x);
      case ACOS -> Math.acos(x);
      case ATAN -> Math.atan(x);
      case SINH -> Math.sinh(x);
      case COSH -> Math.cosh(x);
      case TANH -> Math.tanh(x);
      case ASINH ->
          Math.copySign(
              Math.abs(x) > LARGE
                  ? Math.log(Math.abs(x)) + Math.log(2)
                  : Math.log1p(Math.abs(x) + x * x / (1 + Math.sqrt(1 + x * x))),
              x);
      case ACOSH ->
          x > LARGE ? Math.log(x) + Math.log(2) : Math.log1p(x - 1 + Math.sqrt((x - 1) * (x + 1)));
      case ATANH -> Math.copySign(Math.log1p(2 * Math.abs(x) / (1 - Math.abs(x))) / 2, x);
    };
  }

  private Interval around(double x) {
    Interval value = Interval.point(at(x));
    boolean atPole = (this == LN && x == 0) || (this == ATANH && Math.abs(x) == 1);
    return x == (double) rationalArgument() || atPole ? value : value.widened(ERROR_ULPS);
  }

  private Interval rising(Interval x) {
    return x.isEmpty() ? x : new Interval(around(x.low()).low(), around(x.high()).high());
  }

  @Override
  public Interval image(Interval x) {
    if (x.isEmpty()) {
      return x;
    }
    return switch (this) {
      case EXP -> rising(x).intersect(Interval.NON_NEGATIVE);
      case LN -> rising(x.intersect(Interval.NON_NEGATIVE));
      case SIN -> wave(x, QUARTER_TURN);
      case COS -> wave(x, Interval.ZERO);
      case TAN -> mayHit(x, QUARTER_TURN, Interval.PI) ? Interval.ALL : rising(x);
      case ASIN, ATANH -> rising(x.intersect(UNIT));
      case ACOS ->
          x.intersect(UNIT).isEmpty()
              ? Interval.EMPTY
              : new Interval(
                  around(Math.min(1, x.high())).low(), around(Math.max(-1, x.low())).high());
      case COSH -> rising(x.abs()).intersect(Interval.atLeast(1));
      case TANH -> rising(x).intersect(UNIT);
      case ACOSH -> rising(x.intersect(Interval.atLeast(1)));
      case ATAN, SINH, ASINH -> rising(x);
    };
  }

  private Interval wave(Interval x, Interval crest) {
    Interval ends = x.isFinite() ? around(x.low()).hull(around(x.high())).intersect(UNIT) : UNIT;
    return new Interval(
        mayHit(x, crest.plus(Interval.PI), TURN) ? -1 : ends.low(),
        mayHit(x, crest, TURN) ? 1 : ends.high());
  }

  /** Whether the interval may hold {@code phase + k * period} for some integer {@code k}. */
  private static boolean mayHit(Interval x, Interval phase, Interval period) {
    Interval turns = x.minus(phase).divide(period);
    return Math.ceil(turns.low()) <= turns.high();
  }

  @Override
  public Interval preimage(Interval z, Interval x) {
    return switch (this) {
      case EXP -> x.intersect(LN.image(z));
      case LN -> x.intersect(EXP.image(z));
      case SIN ->
          repeated(ASIN.image(z), TURN, x)
              .hull(repeated(ASIN.image(z).negate(), Interval.PI, TURN, x));
      case COS -> repeated(ACOS.image(z), TURN, x).hull(repeated(ACOS.image(z).negate(), TURN, x));
      case TAN -> repeated(ATAN.image(z), Interval.PI, x);
      case ASIN -> x.intersect(SIN.image(z));
      case ACOS -> x.intersect(COS.image(z));
      case ATAN ->
          x.intersect(
              new Interval(
                  z.low() > -QUARTER_TURN.low() && z.low() < QUARTER_TURN.low()
                      ? TAN.around(z.low()).low()
                      : x.low(),
                  z.high() > -QUARTER_TURN.low() && z.high() < QUARTER_TURN.low()
                      ? TAN.around(z.high()).high()
                      : x.high()));
      case SINH -> x.intersect(ASINH.image(z));
      case COSH -> x.withMagnitude(ACOSH.image(z));
      case TANH -> x.intersect(ATANH.image(z));
      case ASINH -> x.intersect(SINH.image(z));
      case ACOSH -> x.intersect(COSH.image(z));
      case ATANH -> x.intersect(TANH.image(z));
    };
  }

  private static Interval repeated(Interval piece, Interval phase, Interval period, Interval x) {
    return piece.isEmpty() ? piece : repeated(piece.plus(phase), period, x);
  }

  /** The members of {@code x} between the first and the last copy of the piece that can meet it. */
  private static Interval repeated(Interval piece, Interval period, Interval x) {
    if (piece.isEmpty()) {
      return piece;
    }
    Interval turns = x.minus(piece).divide(period);
    Interval whole = new Interval(Math.ceil(turns.low()), Math.floor(turns.high()));
    return whole.isEmpty() ? Interval.EMPTY : x.intersect(piece.plus(whole.times(period)));
  }

  @Override
  public Interval slope(Interval x) {
    Interval one = Interval.ONE;
    return switch (this) {
      case EXP -> image(x);
      case LN -> reciprocal(x);
      case SIN -> COS.image(x);
      case COS -> SIN.image(x).negate();
      case TAN -> one.plus(image(x).square());
      case ASIN -> reciprocal(one.minus(x.square()).sqrt());
      case ACOS -> ASIN.slope(x).negate();
      case ATAN -> reciprocal(one.plus(x.square()));
      case SINH -> COSH.image(x);
      case COSH -> SINH.image(x);
      case TANH -> one.minus(image(x).square());
      case ASINH -> reciprocal(x.square().plus(one).sqrt());
      case ACOSH -> x.low() > 1 ? reciprocal(x.square().minus(one).sqrt()) : Interval.ALL;
      case ATANH -> reciprocal(one.minus(x.square()));
    };
  }

  @Override
  public Interval curvature(Interval x) {
    Interval slope = slope(x);
    Interval two = Interval.point(2);
    return switch (this) {
      case EXP, SINH, COSH -> image(x);
      case SIN, COS -> image(x).negate();
      case LN -> Interval.ONE.divide(x.square()).negate();
      case TAN -> two.times(image(x)).times(slope);
      case TANH -> two.times(image(x)).times(slope).negate();
      case ASIN, ACOS -> x.times(slope).times(slope.square());
      case ASINH, ACOSH -> x.times(slope).times(slope.square()).negate();
      case ATAN -> two.times(x).times(slope.square()).negate();
      case ATANH -> two.times(x).times(slope.square());
    };
  }

  private static Interval reciprocal(Interval x) {
    return x.isEmpty() || x.low() <= 0 ? Interval.ALL : Interval.ONE.divide(x);
  }
}
