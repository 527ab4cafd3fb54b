package dev.trestle.real.exact;

import java.math.BigInteger;
import java.util.Arrays;

/** A sparse row or column of whole numbers. */
final class IntegerLine {
  final int[] index;
  final BigInteger[] value;

  IntegerLine(int[] index, BigInteger[] value) {
    this.index = index;
    this.value = value;
  }

  static IntegerLine[] transpose(IntegerLine[] lines, int width) {
    int[] counts = new int[width];
    for (IntegerLine line : lines) {
      for (int position : line.index) {
        counts[position]++;
      }
    }
    IntegerLine[] result = new IntegerLine[width];
    Arrays.setAll(result, j -> new IntegerLine(new int[counts[j]], new BigInteger[counts[j]]));
    for (int i = 0; i < lines.length; i++) {
      for (int k = 0; k < lines[i].index.length; k++) {
        int j = lines[i].index[k];
        result[j].index[--counts[j]] = i;
        result[j].value[counts[j]] = lines[i].value[k];
      }
    }
    return result;
  }

  BigInteger dot(BigInteger[] vector) {
    BigInteger sum = BigInteger.ZERO;
    for (int k = 0; k < index.length; k++) {
      if (vector[index[k]].signum() != 0) {
        sum = sum.add(value[k].multiply(vector[index[k]]));
      }
    }
    return sum;
  }
}
