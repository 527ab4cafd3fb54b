package dev.trestle.formats.flatzinc;

import dev.trestle.Constraint;
import dev.trestle.Globals;
import dev.trestle.IntExpr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The global constraints that the solver library for MiniZinc hands over whole. */
final class GlobalPredicates {

  private GlobalPredicates() {}

  static void addTo(Predicates table) {
    for (String name :
        List.of("trestle_all_different", "fzn_all_different_int", "all_different_int")) {
      table.add(
          name,
          1,
          a ->
              a.isAnnotated("domain")
                      || a.isAnnotated("domain_propagation")
                      || a.isAnnotated("bounds")
                      || a.isAnnotated("bounds_propagation")
                  ? Globals.allDistinct(a.integers(0))
                  : Globals.allDifferent(a.integers(0)));
    }
    table.add(
        "trestle_table",
        2,
        a -> Globals.table(a.integers(0), rows(a.knowns(1), a.integers(0).size())));
    table.add("trestle_regular", 5, GlobalPredicates::regular);
    table.add("trestle_inverse", 2, a -> Globals.assignment(a.integers(0), a.integers(1)));
    table.add("trestle_circuit", 1, a -> Globals.circuit(a.integers(0)));
    table.add(
        "trestle_cumulative",
        4,
        a -> Globals.cumulative(a.integers(0), a.integers(1), a.integers(2), a.integer(3)));
    table.add("trestle_disjunctive", 2, a -> Globals.serialized(a.integers(0), a.integers(1)));
    table.add(
        "trestle_global_cardinality",
        3,
        a -> Globals.globalCardinality(a.integers(0), a.integers(1), a.integers(2)));
    table.add(
        "trestle_disjunctive_optional",
        3,
        a -> Globals.serializedOptional(a.integers(0), a.integers(1), a.integers(2)));
    table.add(
        "trestle_cumulative_optional",
        5,
        a ->
            Globals.cumulativeOptional(
                a.integers(0), a.integers(1), a.integers(2), a.integers(3), a.integer(4)));
    table.add(
        "trestle_diffn",
        4,
        a -> Globals.diffn(a.integers(0), a.integers(1), a.integers(2), a.integers(3)));
    table.add("trestle_routes", 3, a -> Globals.routes(a.integers(0), a.knowns(1), a.knowns(2)));
    table.add(
        "trestle_routes_optional",
        3,
        a -> Globals.routesOptional(a.integers(0), a.knowns(1), a.knowns(2)));
    table.add("trestle_subcircuit", 1, a -> Globals.subcircuit(a.integers(0)));
    table.add(
        "trestle_bin_packing",
        3,
        a -> Globals.binPacking(a.integers(0), a.integers(1), a.integers(2)));
    table.add(
        "trestle_all_different_except",
        2,
        a -> Globals.allDifferentExcept(a.integer(0), a.integers(1)));
    table.add("trestle_nvalue", 2, a -> Globals.nValue(a.integers(0), a.integer(1)));
    table.add("trestle_value_precede", 2, a -> Globals.valuePrecede(a.integers(0), a.integers(1)));
    table.add("trestle_count", 3, a -> Globals.exactly(a.integer(1), a.integers(0), a.integer(2)));
    table.add("trestle_lex_less", 2, a -> lexical(a.integers(0), a.integers(1), true));
    table.add("trestle_lex_lesseq", 2, a -> lexical(a.integers(0), a.integers(1), false));
  }

  private static long[][] rows(long[] cells, long width) {
    if (width <= 0 || cells.length % width != 0) {
      throw new IllegalArgumentException(
          "its table of " + cells.length + " cells cannot have rows of " + width);
    }
    int size = (int) Math.min(width, cells.length);
    return IntStream.range(0, (int) (cells.length / width))
        .mapToObj(row -> Arrays.copyOfRange(cells, row * size, (row + 1) * size))
        .toArray(long[][]::new);
  }

  /** The arguments are the word, the number of symbols, the next states, the start and the ends. */
  private static Constraint regular(Arguments a) {
    long[][] next = rows(a.knowns(2), a.known(1));
    List<long[]> transitions = new ArrayList<>();
    for (int state = 1; state <= next.length; state++) {
      for (int symbol = 1; symbol <= next[state - 1].length; symbol++) {
        if (next[state - 1][symbol - 1] != 0) {
          transitions.add(new long[] {state, symbol, next[state - 1][symbol - 1]});
        }
      }
    }
    return Globals.regular(
        a.integers(0), a.known(3), a.knowns(4), transitions.toArray(new long[0][]));
  }

  /** A list comes strictly before any longer one that starts with it. */
  private static Constraint lexical(List<IntExpr> first, List<IntExpr> second, boolean strict) {
    int size = Math.min(first.size(), second.size());
    return (first.size() == second.size() ? strict : first.size() > size)
        ? Globals.lexLess(first.subList(0, size), second.subList(0, size))
        : Globals.lexLessOrEqual(first.subList(0, size), second.subList(0, size));
  }
}
