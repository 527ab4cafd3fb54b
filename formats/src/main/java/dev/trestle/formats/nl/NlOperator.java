package dev.trestle.formats.nl;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The operators that can be read, with their numbers in a file. */
enum NlOperator {
  PLUS(0, 2),
  MINUS(1, 2),
  TIMES(2, 2),
  DIVIDE(3, 2),
  REMAINDER(4, 2),
  POWER(5, 2),
  /** The difference, or zero if that is negative. */
  LESS(6, 2),
  MIN(11),
  MAX(12),
  FLOOR(13, 1),
  CEILING(14, 1),
  ABS(15, 1),
  NEGATE(16, 1),
  OR(20, 2),
  AND(21, 2),
  LT(22, 2),
  LE(23, 2),
  EQ(24, 2),
  GE(28, 2),
  GT(29, 2),
  NE(30, 2),
  NOT(34, 1),
  IF(35, 3),
  TANH(37, 1),
  TAN(38, 1),
  SQRT(39, 1),
  SINH(40, 1),
  SIN(41, 1),
  LOG10(42, 1),
  LOG(43, 1),
  EXP(44, 1),
  COSH(45, 1),
  COS(46, 1),
  ATANH(47, 1),
  ATAN(49, 1),
  ASINH(50, 1),
  ASIN(51, 1),
  ACOSH(52, 1),
  ACOS(53, 1),
  SUM(54),
  /** Division that truncates. */
  QUOTIENT(55, 2),
  /** The second operand is the number of decimal places. */
  ROUND(57, 2),
  TRUNC(58, 2),
  COUNT(59),
  /** How many of the other operands equal the first. */
  NUMBER_OF(60),
  /** The first operand is the limit, and the second is a count. */
  AT_LEAST(62, 2),
  AT_MOST(63, 2),
  /** Slopes with the breakpoints between them, and then the argument. It is zero at zero. */
  PIECEWISE_LINEAR(64),
  EXACTLY(66, 2),
  NOT_AT_LEAST(67, 2),
  NOT_AT_MOST(68, 2),
  NOT_EXACTLY(69, 2),
  FOR_ALL(70),
  EXISTS(71),
  IMPLIES_ELSE(72, 3),
  IFF(73, 2),
  ALL_DIFFERENT(74),
  SOME_SAME(75),
  LOGISTIC(79, 1);

  /** The number of operands of an operator that is followed by its own count. */
  static final int COUNTED = -1;

  private static final Map<Long, NlOperator> BY_CODE =
      Arrays.stream(values()).collect(Collectors.toMap(each -> each.code, Function.identity()));

  private static final Map<Long, String> REFUSED =
      Map.of(
          48L, "atan2",
          56L, "precision",
          61L, "numberof on strings",
          65L, "if-then-else on strings",
          80L, "signpow");

  private final long code;
  final int operands;

  NlOperator(long code) {
    this(code, COUNTED);
  }

  NlOperator(long code, int operands) {
    this.code = code;
    this.operands = operands;
  }

  static @Nullable NlOperator of(long code) {
    return BY_CODE.get(code);
  }

  /** Why a number is not that of one of these. */
  static String refusal(long code) {
    return REFUSED.containsKey(code)
        ? "the operator " + REFUSED.get(code) + " (o" + code + ") is not supported"
        : "there is no operator o" + code;
  }
}
