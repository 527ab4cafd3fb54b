package dev.trestle.real.exact;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Total;
import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * Solves a regular system exactly, in block-triangular form. Substitution gives the unknowns at its
 * two triangular ends. What is left falls into independent blocks, and each is lifted apart, so
 * that no value is written over the denominators of all the other blocks.
 *
 * <p>Equation i has the pivot of unknown i. No path of elimination leaves a block and comes back,
 * so the factors of a block are a part of those of the whole.
 */
final class BlockSolve {
  /** An unknown with a longer denominator is left to lifting, which needs no common divisors. */
  private static final int SHORT_BITS = 192;

  private final IntegerLine[] equations;
  private final IntegerLine[] uses;
  private final BigInteger[] target;
  private final ModularFactors factors;
  private final boolean isTransposed;
  private final Limits limits;

  /** An unknown that is not yet solved is zero here. */
  private final FractionVector solution;

  private final boolean[] isTaken;
  private final int[] places;

  /**
   * Takes a system by its rows and by its columns.
   *
   * @param isTransposed whether the factors are those of its transpose
   */
  BlockSolve(
      IntegerLine[] equations,
      IntegerLine[] uses,
      BigInteger[] target,
      ModularFactors factors,
      boolean isTransposed,
      Limits limits) {
    this.equations = equations;
    this.uses = uses;
    this.target = target;
    this.factors = factors;
    this.isTransposed = isTransposed;
    this.limits = limits;
    solution = new FractionVector(target.length);
    isTaken = new boolean[target.length];
    places = new int[target.length];
    Arrays.fill(places, -1);
  }

  /** Each unknown's hint is likely to share most of its factors with its denominator. */
  FractionVector solve(BigInteger[] hints) {
    peel(equations, uses, true);
    IntList last = peel(uses, equations, false);
    for (int j = 0; j < target.length; j++) {
      if (!isTaken[j]) {
        lift(takeBlock(j), hints);
      }
    }
    while (!last.isEmpty()) {
      substitute(last.removeLast());
    }
    return solution;
  }

  /**
   * Takes the lines that have only their pivots among the unknowns left, for as long as any has.
   */
  private IntList peel(IntegerLine[] lines, IntegerLine[] crossing, boolean solves) {
    int[] others = new int[lines.length];
    IntList ready = new IntList();
    for (int i = 0; i < lines.length; i++) {
      for (int j : lines[i].index) {
        others[i] += j == i || isTaken[j] ? 0 : 1;
      }
      if (others[i] == 0 && !isTaken[i]) {
        ready.add(i);
      }
    }
    for (int head = 0; head < ready.size(); head++) {
      int j = ready.get(head);
      isTaken[j] = !solves || substituteIfShort(j);
      for (int k = 0; isTaken[j] && k < crossing[j].index.length; k++) {
        int i = crossing[j].index[k];
        if (!isTaken[i] && --others[i] == 0) {
          ready.add(i);
        }
      }
    }
    return ready;
  }

  private boolean substituteIfShort(int j) {
    substitute(j);
    boolean isShort = solution.denominators[j].bitLength() <= SHORT_BITS;
    if (!isShort) {
      solution.set(j, BigInteger.ZERO, BigInteger.ONE);
    }
    return isShort;
  }

  /** By how much the unknowns that are solved exceed the right side of an equation. */
  private Total excess(int i) {
    Total sum = solution.dot(equations[i]);
    sum.addQuotient(target[i].negate(), BigInteger.ONE);
    return sum;
  }

  private void substitute(int j) {
    if (j % 64 == 0) {
      limits.check();
    }
    Total excess = excess(j);
    if (excess.numerator().signum() == 0) {
      return;
    }
    int own = 0;
    while (equations[j].index[own] != j) {
      own++;
    }
    BigInteger pivot = equations[j].value[own].negate();
    boolean isShort = excess.denominator().bitLength() <= SHORT_BITS;
    Rational value =
        Rational.of(excess.numerator(), isShort ? pivot.multiply(excess.denominator()) : pivot);
    solution.set(
        j,
        value.numerator(),
        isShort ? value.denominator() : value.denominator().multiply(excess.denominator()));
  }

  /** The unknowns left that are connected to one, in order. */
  private int[] takeBlock(int first) {
    IntList block = new IntList();
    block.add(first);
    isTaken[first] = true;
    for (int head = 0; head < block.size(); head++) {
      take(equations[block.get(head)], block);
      take(uses[block.get(head)], block);
    }
    int[] sorted = block.toArray();
    Arrays.sort(sorted);
    return sorted;
  }

  private void take(IntegerLine line, IntList block) {
    for (int j : line.index) {
      if (!isTaken[j]) {
        isTaken[j] = true;
        block.add(j);
      }
    }
  }

  private void lift(int[] block, BigInteger[] hints) {
    FractionVector sides = new FractionVector(block.length);
    BigInteger hint = BigInteger.ONE;
    for (int k = 0; k < block.length; k++) {
      places[block[k]] = k;
      sides.set(k, excess(block[k]), true);
      hint = hints[block[k]].bitLength() > hint.bitLength() ? hints[block[k]] : hint;
    }
    FractionVector whole = sides.overOneDenominator();
    IntegerLine[] own = new IntegerLine[block.length];
    Arrays.setAll(own, k -> equations[block[k]].renumbered(places));
    ModularFactors part = factors.restrictedTo(block, places);
    FractionVector solved =
        Lifting.solve(
            own,
            whole.numerators,
            hint,
            part.prime,
            isTransposed ? part::solveTransposed : part::solve,
            limits);
    BigInteger denominator = solved.denominators[0].multiply(whole.denominators[0]);
    for (int k = 0; k < block.length; k++) {
      solution.set(block[k], solved.numerators[k], denominator);
      places[block[k]] = -1;
    }
  }
}
