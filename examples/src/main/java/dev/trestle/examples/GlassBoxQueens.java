package dev.trestle.examples;

import dev.trestle.Branching;
import dev.trestle.Constraint;
import dev.trestle.Domain;
import dev.trestle.Filter;
import dev.trestle.Globals;
import dev.trestle.IntRange;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.Representation;
import dev.trestle.Result;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Queens with its constraint written at three levels, as in the Ciao glass-box paper. */
public final class GlassBoxQueens {
  /** How "these two queens do not attack each other" is said. */
  public enum Level {
    ARITHMETIC,
    INDEXICAL,
    PROPAGATOR
  }

  private GlassBoxQueens() {}

  /** The column of each row's queen in the first solution. Null leaves the representation open. */
  public static List<Long> solve(
      int size, Level level, @Nullable Representation representation, Branching branching) {
    Model model = new Model();
    List<IntVar> queens = model.intVars("queen", size, 1, size);
    for (int i = 0; i < size; i++) {
      if (representation != null) {
        model.represent(queens.get(i), representation);
      }
      for (int j = i + 1; j < size; j++) {
        model.post(apart(queens.get(i), queens.get(j), j - i, level));
      }
    }
    model.branchOn(queens, branching);
    Result result = model.solve();
    return queens.stream().map(result::value).toList();
  }

  private static Constraint apart(IntVar x, IntVar y, int rows, Level level) {
    return switch (level) {
      case ARITHMETIC -> x.ne(y).and(x.ne(y.plus(rows))).and(x.plus(rows).ne(y));
      case INDEXICAL ->
          x.in(attackedBy(y, rows).complement()).and(y.in(attackedBy(x, rows).complement()));
      case PROPAGATOR ->
          Globals.custom(
              List.of(x, y),
              Filter.Wake.WHEN_FIXED,
              both ->
                  avoid(both.get(0), both.get(1), rows) && avoid(both.get(1), both.get(0), rows));
    };
  }

  private static IntRange attackedBy(IntVar queen, int rows) {
    return IntRange.dom(queen, queen.plus(rows), queen.minus(rows));
  }

  private static boolean avoid(Domain x, Domain y, int rows) {
    return !y.isFixed()
        || (x.remove(y.min()) && x.remove(y.min() + rows) && x.remove(y.min() - rows));
  }

  public static void main(String[] arguments) {
    System.out.println(solve(16, Level.PROPAGATOR, SortedArray.REPRESENTATION, Branching.LEFTMOST));
  }
}
