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

  /** The entries at other positions, without those whose new position is negative. */
  IntegerLine renumbered(int[] positions) {
    int count = 0;
    IntegerLine line = new IntegerLine(new int[index.length], new BigInteger[index.length]);
    for (int k = 0; k < index.length; k++) {
      if (positions[index[k]] >= 0) {
        line.index[count] = positions[index[k]];
        line.value[count++] = value[k];
      }
    }
    return count == index.length
        ? line
        : new IntegerLine(Arrays.copyOf(line.index, count), Arrays.copyOf(line.value, count));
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
