package dev.trestle.real.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A vector of numbers, as far as their lowest digits in the base of a prime are known. */
final class PadicVector {
  /** So many digits are turned into a number one by one, and more by halves. */
  private static final int PLAIN_DIGITS = 32;

  private final long prime;

  /** For each place from the lowest, the digits that all the numbers have there. */
  private final List<int[]> places = new ArrayList<>();

  private final Map<Integer, BigInteger> powers = new HashMap<>();

  PadicVector(long prime) {
    this.prime = prime;
  }

  /** How many digits each number has. */
  int size() {
    return places.size();
  }

  int[] get(int place) {
    return places.get(place);
  }

  void add(int[] digits) {
    places.add(digits);
  }

  /** The numbers are known modulo this. */
  BigInteger modulus() {
    return power(size());
  }

  /** One of the numbers, modulo the {@link #modulus}. */
  BigInteger residue(int j) {
    return assemble(j, 0, size());
  }

  boolean isZero(int j) {
    for (int[] digit : places) {
      if (digit[j] != 0) {
        return false;
      }
    }
    return true;
  }

  BigInteger power(int exponent) {
    return powers.computeIfAbsent(exponent, unused -> BigInteger.valueOf(prime).pow(exponent));
  }

  /** The number that some of the digits of an unknown spell. */
  private BigInteger assemble(int j, int from, int count) {
    if (count <= 2) {
      return BigInteger.valueOf(
          places.get(from)[j] + (count == 2 ? prime * places.get(from + 1)[j] : 0));
    }
    if (count <= PLAIN_DIGITS) {
      return assemblePlainly(j, from, count);
    }
    int half = Integer.highestOneBit(count - 1);
    return assemble(j, from, half)
        .add(assemble(j, from + half, count - half).multiply(power(half)));
  }

  /** Horner's rule, on words of 32 bits with the lowest first. */
  private BigInteger assemblePlainly(int j, int from, int count) {
    int[] words = new int[count];
    for (int used = 0; used < count; used++) {
      long carry = places.get(from + count - 1 - used)[j];
      for (int k = 0; k <= used; k++) {
        carry += (words[k] & 0xFFFFFFFFL) * prime;
        words[k] = (int) carry;
        carry >>>= Integer.SIZE;
      }
    }
    byte[] bytes = new byte[Integer.BYTES * count];
    for (int k = 0; k < bytes.length; k++) {
      bytes[bytes.length - 1 - k] = (byte) (words[k >> 2] >>> ((k & 3) * Byte.SIZE));
    }
    return new BigInteger(1, bytes);
  }
}
