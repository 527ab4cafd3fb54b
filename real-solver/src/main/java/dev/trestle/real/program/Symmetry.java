package dev.trestle.real.program;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.DisjointSets;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Symmetry detection and breaking: finds permutations of the variables that map a programme to
 * itself, and adds rows that rule out most of the copies of each solution.
 *
 * <p>A leader may be taken to be at least as great as every variable in its orbit. The same holds
 * for the next leader, among the permutations that keep the first in place, and so on (Liberti and
 * Ostrowski, 2014; Salvagnin, 2018). Permutations are guessed by colour refinement, as in McKay's
 * algorithm but without backtracking, and each is then checked exactly.
 */
final class Symmetry {
  /** A programme with more non-zeros is not searched for symmetry. */
  private static final int MAX_ENTRIES = 60_000;

  private static final long MAX_WORK = 15_000_000;

  /** The multiplier of Fibonacci hashing, 2^64 over the golden ratio. */
  private static final long MIX = 0x9E3779B97F4A7C15L;

  private final Presolve presolve;
  private final LinearProgram program;
  private final ColumnIndex columns;
  private final int size;
  private final long[] weights;
  private final long[] rowColours;
  private final Set<Row> rows;
  private final BitSet leaders = new BitSet();
  private long work;

  private Symmetry(Presolve presolve) {
    this.presolve = presolve;
    program = presolve.program;
    columns = new ColumnIndex(program, presolve.table.lines());
    size = program.size();
    rows = new HashSet<>(program.rows());
    // Rows are known only up to their sign, so each entry is read as if it were positive.

    weights = new long[columns.start(size)];
    for (int k = 0; k < weights.length; k++) {
      Range range = program.rows().get(columns.row(k)).range();
      Rational value = columns.value(k);
      weights[k] =
          mix(
              31L * value.abs().hashCode()
                  + (value.signum() > 0 ? range : range.times(Rational.of(-1))).hashCode());
    }
    rowColours = new long[program.rows().size()];
  }

  /** Returns whether it has added any. The rows must be normal. */
  static boolean addLeaderRows(Presolve presolve) {
    long entries = 0;
    for (Row row : presolve.program.rows()) {
      entries += row.sum().size();
    }
    if (entries > MAX_ENTRIES) {
      return false;
    }

    return presolve.program.rows().addAll(new Symmetry(presolve).leaderRows());
  }

  private static long mix(long value) {
    long mixed = (value ^ value >>> 29) * MIX;
    return (mixed ^ mixed >>> 32) * MIX + 1;
  }

  private List<Row> leaderRows() {
    long[] colours = new long[size];
    for (int j = 0; j < size; j++) {
      colours[j] =
          presolve.isFree(j) && columns.length(j) > 0
              ? mix(
                  mix(columns.costs[j].hashCode())
                      + 2L * program.bounds(j).hashCode()
                      + (program.isWhole(j) ? 1 : 0))
              : mix(mix(j) + 3);
    }
    refine(colours);
    List<Row> found = new ArrayList<>();
    for (int leader = firstWithTwin(colours, true);
        leader >= 0 && work < MAX_WORK;
        leader = firstWithTwin(colours, true)) {
      presolve.limits.check();
      DisjointSets orbits = orbits(colours, leader);
      for (int j = 0; j < size; j++) {
        if (j != leader && orbits.find(j) == orbits.find(leader)) {
          found.add(
              new Row(
                  LinearForm.difference(program.variable(leader), program.variable(j)),
                  new Range(Rational.ZERO, null)));
        }
      }
      colours = singledOut(colours, leader);
      leaders.set(leader);
    }
    return found;
  }

  /** Gives variables other colours for as long as their rows tell them apart. */
  private void refine(long[] colours) {
    for (int count = distinct(colours), before = 0;
        count > before && count < size;
        count = distinct(colours)) {
      before = count;
      Arrays.fill(rowColours, 0);
      for (int j = 0; j < size; j++) {
        for (int k = columns.start(j); k < columns.start(j + 1); k++) {
          rowColours[columns.row(k)] += mix(colours[j] + weights[k]);
        }
      }
      for (int j = 0; j < size; j++) {
        long colour = mix(colours[j]);
        for (int k = columns.start(j); k < columns.start(j + 1); k++) {
          colour += mix(rowColours[columns.row(k)] + weights[k]);
        }
        colours[j] = colour;
      }
      work += 2L * weights.length + 8L * size;
    }
  }

  /** For each variable, the first that has its colour. */
  private int[] firsts(long[] colours) {
    int mask = Integer.highestOneBit(size) * 4 - 1;
    int[] table = new int[mask + 1];
    int[] firsts = new int[size];
    for (int j = 0; j < size; j++) {
      int slot = (int) (colours[j] >>> 32) & mask;
      while (table[slot] != 0 && colours[table[slot] - 1] != colours[j]) {
        slot = (slot + 1) & mask;
      }
      table[slot] = table[slot] == 0 ? j + 1 : table[slot];
      firsts[j] = table[slot] - 1;
    }
    return firsts;
  }

  private int distinct(long[] colours) {
    int[] firsts = firsts(colours);
    int count = 0;
    for (int j = 0; j < size; j++) {
      count += firsts[j] == j ? 1 : 0;
    }
    return count;
  }

  private int firstWithTwin(long[] colours, boolean mustBeWhole) {
    int[] firsts = firsts(colours);
    int first = size;
    for (int j = 0; j < size; j++) {
      first =
          firsts[j] != j && (!mustBeWhole || program.isWhole(j))
              ? Math.min(first, firsts[j])
              : first;
    }
    return first < size ? first : -1;
  }

  private long[] singledOut(long[] colours, int j) {
    long[] refined = colours.clone();
    refined[j] = mix(colours[j] + 7);
    refine(refined);
    return refined;
  }

  /** Sets that lie within the orbits of the permutations that keep the colours. */
  private DisjointSets orbits(long[] colours, int leader) {
    DisjointSets orbits = new DisjointSets(size);
    long[] fromLeader = singledOut(colours, leader);
    for (int j = 0, failures = 0; j < size && failures < 8 && work < MAX_WORK; j++) {
      if (colours[j] == colours[leader] && orbits.find(j) != orbits.find(leader)) {
        int[] image = match(fromLeader, singledOut(colours, j));
        failures += image.length == 0 ? 1 : 0;
        for (int k = 0; k < image.length; k++) {
          orbits.join(k, image[k]);
        }
      }
    }
    return orbits;
  }

  /** A symmetry that takes one colouring to another and keeps the leaders, or an empty array. */
  private int[] match(long[] source, long[] target) {
    long[] from = source;
    long[] to = target;
    while (work < MAX_WORK) {
      int[] image = guess(from, to);
      if (image.length == 0 || isSymmetry(image)) {
        return image;
      }
      int j = firstWithTwin(from, false);
      if (j < 0) {
        break;
      }
      from = singledOut(from, j);
      to = singledOut(to, image[j]);
    }
    return new int[0];
  }

  /** Keeps in place what has the same colour in both, and pairs the others off in order. */
  private int[] guess(long[] from, long[] to) {
    Map<Long, Deque<Integer>> places = new HashMap<>();
    for (int j = 0; j < size; j++) {
      if (from[j] != to[j]) {
        places.computeIfAbsent(to[j], unused -> new ArrayDeque<>(2)).add(j);
      }
    }
    work += 60L * size;
    int[] image = new int[size];
    for (int j = 0; j < size; j++) {
      Deque<Integer> free = places.get(from[j]);
      if (from[j] != to[j] && (free == null || free.isEmpty())) {
        return new int[0];
      }
      image[j] = from[j] == to[j] ? j : requireNonNull(free).remove();
    }
    return image;
  }

  /** Colours are only hashes, so nothing but this test is relied on. */
  private boolean isSymmetry(int[] image) {
    BitSet affected = new BitSet();
    for (int j = 0; j < size; j++) {
      int other = image[j];
      if (other == j) {
        continue;
      }
      if (leaders.get(j)
          || !presolve.isFree(j)
          || program.isWhole(j) != program.isWhole(other)
          || !program.bounds(j).equals(program.bounds(other))
          || !columns.costs[j].equals(columns.costs[other])) {
        return false;
      }
      for (int k = columns.start(j); k < columns.start(j + 1); k++) {
        affected.set(columns.row(k));
      }
    }
    for (int i = affected.nextSetBit(0); i >= 0; i = affected.nextSetBit(i + 1)) {
      Row row = program.rows().get(i);
      work += 40L * row.sum().size();
      LinearForm<Variable> moved =
          row.sum().substitute(x -> LinearForm.of(program.variable(image[x.index()])));
      if (!rows.contains(RowReduction.normalise(moved, row.range(), program))) {
        return false;
      }
    }
    return true;
  }
}
