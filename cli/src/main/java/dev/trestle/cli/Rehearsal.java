package dev.trestle.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** A few typical runs, from which the launcher makes the JVM's archive of loaded classes. */
public final class Rehearsal {
  private static final int PERIODS = 8;
  private static final int PRODUCTS = 4;
  private static final int STOPS = 12;

  private static final List<String> GOALS =
      List.of(
          "X #== RX, X #> 1, domain [X, Y] 0 9, all_different [X, Y], 1 / RX + 1 / R == 1.25, RX * R > 2, labeling [ff] [X, Y], L == map (+ X) [1 .. 3], K /= [Y]",
          "X >= 1, X <= 4, Y >= 1, Y <= 9, X * Y == Z, Z / (X + Y) >= 1.5, exp X <= Y * Y, belongs N [2, 70, 900], N #== W, W * ln 2 >= Z",
          "domain [N] 0 9, N #== R, R + S >= 3.5, S >= 0, minimize (2 * R + 3 * S) == M");

  private static final List<String> FILES =
      List.of(
          "max\n 5 x + 4 y + 3 z + w\nst\n 2 x + 3 y + z + w <= 5.5\n 4 x + y + 2 z - w <= 11\n 3 x + 4 y + 2 z <= 8.3\ngen\n x y z\nend",
          "ROWS\n N c\n G r\nCOLUMNS\n x c 1 r 2\n y c 3 r 7\nRHS\n b r 5\nBOUNDS\n UP b x 1\nENDATA",
          "g\n1 1 1\n0 0\n0 0\n0 0\n0 0\n0 0\n1 0\n0 0\n0 0 0 0 0\nC0\nn0\nO0 0\no5\nv0\nn2\nr\n2 0.3333333333333333\nb\n0 0 9\nJ0 1\n0 1\n",
          """
      var 1..99: x :: output_var; var 1..9: y; var 1..9: z; var bool: p; var bool: q;
      array [1..2] of var int: a :: output_array([1..2]) = [y, z];
      constraint int_lin_le([1, 2], a, 20); constraint int_le_reif(y, z, p); constraint int_eq_reif(x, 7, q);
      constraint bool_clause([p], [q]); constraint int_times(y, z, x); constraint trestle_all_different(a);
      constraint array_int_element(y, [2, 3, 5], z); constraint array_bool_and([p, q], false);
      solve :: int_search([y], first_fail, indomain_min, complete) maximize x;""",
          """
      var 0..30: s :: output_var; var 0..30: t; var 0..30: u; var 1..3: i; var 1..3: j; var 1..3: k; var bool: p;
      var 0.0..30.0: r; var 0.0..30.0: x; var 0.0..99.0: y; var 0.0..999.0: cost :: output_var;
      constraint trestle_cumulative([s, t, u], [3, 4, 5], [2, 2, 1], 3); constraint trestle_circuit([i, j, k]);
      constraint array_var_int_element(i, [s, t, u], u); constraint int2float(s, r); constraint int_lt_reif(t, s, p);
      constraint float_lin_le_reif([1.5, -1.0], [r, x], -0.25, p); constraint float_max(r, x, y);
      constraint float_lin_eq([2.5, 1.0, -1.0], [x, y, cost], -0.5);
      solve minimize cost;""");

  private Rehearsal() {}

  /** Lot sizing for like products that share a machine, which takes cuts, heuristics and a tree. */
  private static String lotSizing(boolean isWhole) {
    StringBuilder cost = new StringBuilder("min\n");
    StringBuilder rows = new StringBuilder("st\n");
    StringBuilder bounds = new StringBuilder("bounds\n");
    StringBuilder setUps = new StringBuilder("bin\n");
    StringBuilder lots = new StringBuilder("gen\n");
    for (int t = 1; t <= PERIODS; t++) {
      StringBuilder load = new StringBuilder();
      for (int p = 0; p < PRODUCTS; p++) {
        String now = p + "_" + t;
        cost.append(" + " + (50 + 37 * (p / 2 + t) % 41) + " y" + now + " + 1.5 s" + now + "\n");
        rows.append(
            (t > 1 ? " s" + p + "_" + (t - 1) : "")
                + " + x"
                + now
                + " - s"
                + now
                + " = "
                + (3 + 7 * (p / 2 + t * t) % 17)
                + "\n x"
                + now
                + " - 60 y"
                + now
                + " <= 0\n");
        load.append(" + x" + now + " + " + (4 + p / 2) + " y" + now);
        bounds.append(" s" + now + " <= 40\n");
        setUps.append(" y" + now + "\n");
        lots.append(isWhole ? " x" + now + "\n" : "");
      }
      rows.append(load + " <= " + (t == 1 ? 99 : 66) + "\n");
    }
    return cost + rows.toString() + bounds + setUps + lots + "end\n";
  }

  /**
   * A tour whose stops are also tasks on one machine, with a price for each late one. It lasts long
   * enough for a second thread to start the heuristics, and gives each of them something to read.
   */
  private static String tour() {
    StringBuilder variables = new StringBuilder("var 0..9999: cost :: output_var;\n");
    StringBuilder rules = new StringBuilder();
    StringJoiner next = new StringJoiner(",");
    StringJoiner starts = new StringJoiner(",");
    StringJoiner durations = new StringJoiner(",");
    StringJoiner costs = new StringJoiner(",");
    for (int i = 0; i < STOPS; i++) {
      int from = i;
      List<Integer> lengths =
          IntStream.range(0, STOPS).mapToObj(to -> 1 + (from + 3) * (to + 5) % 29).toList();
      variables.append(
          "var 1..%d: n#; var 0..99: d#; var 0..99: s#; var bool: b#; var 0..1: l#;\n"
              .formatted(STOPS)
              .replace("#", "" + i));
      rules.append(
          ("constraint array_int_element(n#, %s, d#); constraint bool2int(b#, l#);"
                  + " constraint int_lin_le_reif([-1], [s#], -9, b#);\n")
              .formatted(lengths)
              .replace("#", "" + i));
      next.add("n" + i);
      starts.add("s" + i);
      durations.add("" + (2 + i % 5));
      costs.add("d" + i + ",l" + i);
    }
    return variables
        + rules.toString()
        + "constraint trestle_circuit([%s]); constraint trestle_disjunctive([%s], [%s]);\n"
            .formatted(next, starts, durations)
        + "constraint int_lin_eq([%s-1], [%s,cost], 0); solve minimize cost;"
            .formatted("1,".repeat(2 * STOPS), costs);
  }

  public static void main(String[] arguments) throws IOException {
    GOALS.forEach(goal -> Main.run(new String[] {"-g", goal}, Console.standard()));
    Path file = Files.createTempFile("trestle", "");
    try {
      Main.run(
          new String[] {
            Files.writeString(
                    file,
                    "data t = a | b t\nf :: t -> int -> real\nf a _ = 0.5\nf (b T) N = R <== N #== R, R > f T N")
                .toString(),
            "-g",
            "f (b a) 1 == R"
          },
          Console.standard());
      for (String text :
          Stream.concat(FILES.stream(), Stream.of(lotSizing(false), lotSizing(true))).toList()) {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
          out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        Main.run(
            new String[] {"solve", "-s", "-f", "-p", "1", "-t", "1500", file.toString()},
            Console.standard());
      }
      Files.writeString(file, tour());
      Main.run(
          new String[] {"solve", "-f", "-i", "-p", "2", "-t", "3000", file.toString()},
          Console.standard());
      Main.run(
          new String[] {"solve", "--json", Files.writeString(file, FILES.get(0)).toString()},
          Console.standard());
    } finally {
      Files.delete(file);
    }
  }
}
