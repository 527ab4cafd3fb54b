package dev.trestle.real.lp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.IntList;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The matrices and the solutions are small whole numbers, so the right sides are exact. */
class BasisTest {
  private final Random random = new Random(1);

  /** Sparse columns, some of them sums of earlier ones, and then the slacks. */
  private int[][] columns(int size) {
    int[][] columns = new int[3 * size][size];
    for (int j = 0; j < 2 * size; j++) {
      int[] column = columns[j];
      if (j > 1 && random.nextInt(6) == 0) {
        int[] first = columns[random.nextInt(j)];
        int[] second = columns[random.nextInt(j)];
        Arrays.setAll(column, i -> first[i] + second[i]);
      } else {
        random.ints(1 + random.nextInt(6), 0, size).forEach(i -> column[i] = random.nextInt(9) - 4);
      }
    }
    IntStream.range(0, size).forEach(i -> columns[2 * size + i][i] = -1);
    return columns;
  }

  private static SparseMatrix sparse(int[][] columns) {
    SparseMatrix matrix = new SparseMatrix();
    for (int[] column : columns) {
      IntStream.range(0, column.length)
          .filter(i -> column[i] != 0)
          .forEach(i -> matrix.add(i, column[i]));
      matrix.endLine();
    }
    return matrix;
  }

  /** By Gaussian elimination on fractions. */
  private static int rank(int[][] columns, int[] chosen) {
    List<Rational[]> independent = new ArrayList<>();
    for (int j : chosen) {
      Rational[] rest = Arrays.stream(columns[j]).mapToObj(Rational::of).toArray(Rational[]::new);
      for (Rational[] earlier : independent) {
        Rational factor = rest[leading(earlier)].divide(earlier[leading(earlier)]);
        Arrays.setAll(rest, i -> rest[i].subtract(factor.multiply(earlier[i])));
      }
      if (leading(rest) >= 0) {
        independent.add(rest);
      }
    }
    return independent.size();
  }

  private static int leading(Rational[] vector) {
    return IntStream.range(0, vector.length)
        .filter(i -> vector[i].signum() != 0)
        .findFirst()
        .orElse(-1);
  }

  /** Sparse solutions come first, so that both ways of solving are tried. */
  private void assertSolves(Basis basis, int[][] columns) {
    int size = basis.rowOfSlot.length;
    SparseVector direct = basis.newVector();
    SparseVector transposed = basis.newVector();
    for (int trial = 0; trial < 4; trial++) {
      int[] bySlot = new int[basis.end];
      int[] byRow = new int[size];
      for (int k = 0; k < (trial == 0 ? 1 : size); k++) {
        int slot = random.nextInt(basis.end);
        bySlot[slot] = basis.isInUse(slot) ? random.nextInt(19) - 9 : 0;
        byRow[random.nextInt(size)] = random.nextInt(19) - 9;
      }
      direct.clear();
      transposed.clear();
      for (int slot : IntStream.range(0, basis.end).filter(basis::isInUse).toArray()) {
        int[] column = columns[basis.columns[slot]];
        if (bySlot[slot] != 0) {
          basis.addColumn(direct, basis.columns[slot], bySlot[slot]);
        }
        int product = IntStream.range(0, size).map(i -> column[i] * byRow[i]).sum();
        if (product != 0) {
          transposed.add(slot, product);
        }
      }
      basis.solve(direct, false);
      basis.solveTransposed(transposed, -1);
      IntStream.range(0, basis.end)
          .forEach(slot -> assertEquals(bySlot[slot], direct.value[slot], 1e-6));
      IntStream.range(0, size)
          .forEach(i -> assertEquals(byRow[i], transposed.value[basis.slotOfRow[i]], 1e-6));
      assertEquals(Arrays.stream(direct.value).filter(value -> value != 0).count(), direct.size);
    }
  }

  @Test
  void slacksReplaceJustTheDependentColumns() {
    int repaired = 0;
    for (int trial = 0; trial < 150; trial++) {
      int size = 1 + random.nextInt(30);
      int[][] columns = columns(size);
      List<Integer> all = new ArrayList<>(IntStream.range(0, 2 * size).boxed().toList());
      Collections.shuffle(all, random);
      Basis basis = new Basis(sparse(columns), size);
      int[] chosen = all.stream().limit(size).mapToInt(Integer::intValue).toArray();
      basis.assign(chosen);
      int rank = rank(columns, chosen);
      basis.refactor();
      int[] kept = Arrays.copyOf(basis.columns, size);
      assertEquals(size, rank(columns, kept));
      assertEquals(rank, Arrays.stream(kept).filter(j -> j < 2 * size).count());
      assertSolves(basis, columns);
      repaired += rank < size ? 1 : 0;
    }
    assertTrue(repaired > 30 && repaired < 145, repaired + " repaired");
  }

  @Test
  void solutionsStayRightThroughUpdatesRollbacksAndRefactoring() {
    int size = 90;
    int[][] columns = columns(size);
    Basis basis = new Basis(sparse(columns), size);
    basis.refactor();
    int refactored = 0;
    for (int step = 0; step < 500; step++) {
      int entering = random.nextInt(columns.length);
      SparseVector solved = basis.newVector();
      basis.addColumn(solved, entering, 1);
      basis.solve(solved, true);
      int slot = 0;
      for (int i = 0; i < basis.end; i++) {
        slot = Math.abs(solved.value[i]) > Math.abs(solved.value[slot]) ? i : slot;
      }
      if (basis.slots[entering] < 0 && Math.abs(solved.value[slot]) > 0.1) {
        SparseVector unit = basis.newVector();
        unit.add(slot, 1);
        basis.solveTransposed(unit, slot);
        basis.replace(slot, entering, solved.value[slot]);
      }
      if (step % 17 == 0) {
        basis.rollBack(Math.max(0, basis.updates() - 3));
      }
      if (basis.isWorn()) {
        basis.refactor();
        refactored++;
      }
      assertSolves(basis, columns);
    }
    assertTrue(refactored > 2, refactored + " refactored");
  }

  @Test
  void asManyCandidatesAreChosenAsAreIndependent() {
    for (int trial = 0; trial < 100; trial++) {
      int size = 1 + random.nextInt(25);
      int[][] columns = columns(size);
      int[] candidates =
          random.ints(random.nextInt(2 * size), 0, columns.length).distinct().toArray();
      IntList list = new IntList();
      Arrays.stream(candidates).forEach(list::add);
      Basis basis = new Basis(sparse(columns), size);
      basis.chooseAmong(list);
      basis.refactor();
      assertEquals(
          rank(columns, candidates),
          Arrays.stream(candidates).filter(j -> basis.slots[j] >= 0).count());
      assertSolves(basis, columns);
    }
  }

  @Test
  void aDenseNucleusLosesJustItsDependentColumns() {
    int size = 60;
    int[][] columns = new int[2 * size][size];
    for (int j = 0; j < size; j++) {
      int[] first = columns[j / 2];
      int[] second = columns[j / 3];
      Arrays.setAll(
          columns[j], j % 10 == 9 ? i -> first[i] - second[i] : i -> random.nextInt(5) - 2);
      columns[size + j][j] = -1;
    }
    Basis basis = new Basis(sparse(columns), size);
    basis.assign(IntStream.range(0, size).toArray());
    basis.refactor();
    assertEquals(54, IntStream.range(0, size).filter(j -> basis.slots[j] >= 0).count());
    assertSolves(basis, columns);
  }

  @Test
  void aFewFullColumnsBesideACycleAreFactored() {
    int size = 300;
    int[][] columns = new int[2 * size][size];
    for (int j = 0; j < size; j++) {
      Arrays.setAll(columns[j], j < 3 ? i -> random.nextInt(5) - 2 : i -> 0);
      columns[j][j] = 4;
      columns[j][(j + 1) % size] = -1;
      columns[size + j][j] = -1;
    }
    Basis basis = new Basis(sparse(columns), size);
    basis.assign(IntStream.range(0, size).toArray());
    basis.refactor();
    assertEquals(size, IntStream.range(0, size).filter(j -> basis.slots[j] >= 0).count());
    assertSolves(basis, columns);
  }

  @Test
  void aLongFactoringStopsAtALimitAndCanBeRepeated() {
    int size = 520;
    int[][] columns = new int[2 * size][size];
    for (int j = 0; j < size; j++) {
      Arrays.setAll(columns[j], i -> 1 + random.nextInt(3));
      columns[j][j] = 50;
      columns[size + j][j] = -1;
    }
    Basis basis = new Basis(sparse(columns), size);
    int[] chosen = IntStream.range(0, size).toArray();
    basis.assign(chosen);
    Limits limits = Limits.none();
    limits.cancel();
    basis.stopAt(limits);
    assertThrows(LimitReached.class, basis::refactor);
    assertArrayEquals(chosen, basis.chosen());
    basis.stopAt(Limits.none());
    basis.refactor();
    assertSolves(basis, columns);
  }
}
