package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.Result;
import dev.trestle.Status;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlatZincTest {
  private static final String VARIABLES =
      "var -3..3: x :: output_var; var -3..3: y :: output_var; var -3..3: z :: output_var; var bool: p :: output_var; var bool: q :: output_var; var bool: r :: output_var; var bool: t :: output_var;\n";

  private interface Meaning {
    boolean holds(int x, int y, int z, boolean p, boolean q, boolean r);
  }

  private Samples samples;

  @BeforeEach
  void start(@TempDir Path folder) {
    samples = new Samples(folder);
  }

  private Set<List<Integer>> solutions(String constraint) throws IOException {
    ModelFile file =
        samples.read("a.fzn", VARIABLES + "constraint " + constraint + "; solve satisfy;");
    return file.model()
        .solutions()
        .map(
            solution ->
                file.variables().values().stream()
                    .map(variable -> solution.value(variable).intValue())
                    .toList())
        .collect(Collectors.toSet());
  }

  /** Compares the plain, the reified and the half-reified form with brute force. */
  private void check(String call, Meaning meaning) throws IOException {
    List<Set<List<Integer>>> expected = List.of(new HashSet<>(), new HashSet<>(), new HashSet<>());
    for (int code = 0; code < 343 * 16; code++) {
      List<Integer> v =
          List.of(
              code % 7 - 3,
              code / 7 % 7 - 3,
              code / 49 % 7 - 3,
              code / 343 & 1,
              code / 686 & 1,
              code / 1372 & 1,
              code / 2744);
      boolean holds =
          meaning.holds(v.get(0), v.get(1), v.get(2), v.get(3) == 1, v.get(4) == 1, v.get(5) == 1);
      List<Boolean> wanted = List.of(holds, holds == (v.get(6) == 1), holds || v.get(6) == 0);
      for (int form = 0; form < 3; form++) {
        if (wanted.get(form)) {
          expected.get(form).add(v);
        }
      }
    }
    String open = call.substring(0, call.length() - 1) + ", t)";
    assertEquals(expected.get(0), solutions(call), call);
    assertEquals(expected.get(1), solutions(open.replaceFirst("\\(", "_reif(")), call);
    assertEquals(expected.get(2), solutions(open.replaceFirst("\\(", "_imp(")), call);
  }

  @Test
  void theIntegerPredicatesMeanWhatTheStandardSays() throws IOException {
    check("int_eq(x, y)", (x, y, z, p, q, r) -> x == y);
    check("int_ne(x, 1)", (x, y, z, p, q, r) -> x != 1);
    check("int_le(x, y)", (x, y, z, p, q, r) -> x <= y);
    check("int_lt(0, y)", (x, y, z, p, q, r) -> 0 < y);
    check("int_lin_eq([1, -1, 1], [x, y, z], 1)", (x, y, z, p, q, r) -> x - y + z == 1);
    check("int_lin_ne([2, -1], [x, y], 1)", (x, y, z, p, q, r) -> 2 * x - y != 1);
    check("int_lin_le([2, 3, 1], [x, y, x], -1)", (x, y, z, p, q, r) -> 3 * x + 3 * y <= -1);
    check("int_plus(x, y, z)", (x, y, z, p, q, r) -> x + y == z);
    check("int_times(x, y, z)", (x, y, z, p, q, r) -> x * y == z);
    check("int_times(x, y, x)", (x, y, z, p, q, r) -> x * y == x);
    check("int_div(x, y, z)", (x, y, z, p, q, r) -> y != 0 && x / y == z);
    check("int_mod(x, y, z)", (x, y, z, p, q, r) -> y != 0 && x % y == z);
    check(
        "int_pow(x, y, z)", (x, y, z, p, q, r) -> (x != 0 || y >= 0) && (int) Math.pow(x, y) == z);
    check("int_min(x, y, z)", (x, y, z, p, q, r) -> Math.min(x, y) == z);
    check("int_abs(x, y)", (x, y, z, p, q, r) -> Math.abs(x) == y);
    check("set_in(x, {-1, 2})", (x, y, z, p, q, r) -> x == -1 || x == 2);
    check(
        "array_int_maximum(x, [y, 0, z])", (x, y, z, p, q, r) -> x == Math.max(0, Math.max(y, z)));
    check(
        "array_int_element(x, [3, -1], y)",
        (x, y, z, p, q, r) -> (x == 1 && y == 3) || (x == 2 && y == -1));
    check(
        "array_var_int_element(x, [y, 0], z)",
        (x, y, z, p, q, r) -> (x == 1 && y == z) || (x == 2 && z == 0));
  }

  @Test
  void theBooleanPredicatesMeanWhatTheStandardSays() throws IOException {
    check("bool2int(p, x)", (x, y, z, p, q, r) -> x == (p ? 1 : 0));
    check("bool_eq(p, q)", (x, y, z, p, q, r) -> p == q);
    check("bool_le(p, q)", (x, y, z, p, q, r) -> !p || q);
    check("bool_lt(p, q)", (x, y, z, p, q, r) -> !p && q);
    check("bool_not(p, q)", (x, y, z, p, q, r) -> p != q);
    check("bool_xor(p, q, r)", (x, y, z, p, q, r) -> (p != q) == r);
    check("bool_and(p, q, r)", (x, y, z, p, q, r) -> (p && q) == r);
    check("bool_or(p, q, p)", (x, y, z, p, q, r) -> (p || q) == p);
    check("bool_clause([p, false], [q, r])", (x, y, z, p, q, r) -> p || !q || !r);
    check("bool_clause([p, p], [p])", (x, y, z, p, q, r) -> true);
    check("array_bool_and([p, q, true], r)", (x, y, z, p, q, r) -> (p && q) == r);
    check("array_bool_or([], r)", (x, y, z, p, q, r) -> !r);
    check("array_bool_xor([p, q, r])", (x, y, z, p, q, r) -> p ^ q ^ r);
    check("bool_lin_eq([1, 2], [p, q], x)", (x, y, z, p, q, r) -> (p ? 1 : 0) + (q ? 2 : 0) == x);
    check(
        "array_var_bool_element(x, [p, q], r)",
        (x, y, z, p, q, r) -> (x == 1 && p == r) || (x == 2 && q == r));
  }

  @Test
  void theGlobalsMeanWhatTheLibraryNeeds() throws IOException {
    check(
        "trestle_table([x, y], [1, 2, 3, -1])",
        (x, y, z, p, q, r) -> (x == 1 && y == 2) || (x == 3 && y == -1));
    check(
        "trestle_regular([x, y], 2, [2, 0, 1, 2], 1, [2])", (x, y, z, p, q, r) -> x == 1 && y == 2);
    check("trestle_lex_less([x], [y, z])", (x, y, z, p, q, r) -> x <= y);
    check("trestle_lex_lesseq([x, z], [y])", (x, y, z, p, q, r) -> x < y);
    check(
        "trestle_count([x, y, 1], 1, z)",
        (x, y, z, p, q, r) -> z == (x == 1 ? 2 : 1) + (y == 1 ? 1 : 0));
    check(
        "trestle_cumulative([x, y], [2, 2], [p, q], 1)",
        (x, y, z, p, q, r) -> !p || !q || Math.abs(x - y) >= 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "float_plus(a, a, b)|1",
        "float_times(a, a, b)|0.25",
        "float_div(1.0, a, b)|2",
        "float_max(a, 0.7, b)|0.7",
        "float_pow(a, 3.0, b)|0.125",
        "float_abs(a, b)|0.5",
        "float_sqrt(a, b)|0.70710678",
        "float_exp(a, b)|1.64872127",
        "float_ln(a, b)|-0.69314718",
        "float_log2(a, b)|-1",
        "float_log10(a, b)|-0.30102999",
        "float_sin(a, b)|0.47942553",
        "float_acos(a, b)|1.04719755",
        "float_atanh(a, b)|0.54930614",
        "float_lin_eq([2.0, -4.0], [a, b], 3.0)|-0.5",
        "array_float_minimum(b, [a, 1.0, 0.2])|0.2",
        "array_float_element(n, [0.1, 0.2], b)|0.2",
        "array_var_float_element(n, [0.1, a], b)|0.5",
        "int2float(n, b)|2",
        "float_in(b, 0.25, 0.25)|0.25"
      })
  void theFloatPredicatesCompute(String call, double expected) throws IOException {
    ModelFile file =
        samples.read(
            "a.fzn",
            "var float: a; var int: n; var float: b :: output_var; constraint "
                + call
                + "; constraint float_eq(a, 0.5); constraint int_eq(n, 2); solve satisfy;");
    assertEquals(expected, file.solve().value(file.variables().get("b")).doubleValue(), 1e-8);
  }

  @Test
  void aRoundedConstantIsTakenForWhatItWas() throws IOException {
    String third =
        "var float: x; constraint float_lin_eq([3.0], [x], 1.0); constraint float_eq(x, 0.3333333333333333); solve minimize x;";
    assertEquals("OPTIMAL 1/3", Samples.solve(samples.read("a.fzn", third)));
    String root =
        "var 0.0..2.0: x; constraint float_times(x, x, 2.0); constraint float_eq(x, 1.414213562373095); solve satisfy;";
    assertEquals("FEASIBLE", Samples.solve(samples.read("a.fzn", root)));
  }

  @Test
  void aWarmStartIsTheFirstSolution() throws IOException {
    ModelFile file =
        samples.read(
            "a.fzn",
            VARIABLES
                + "constraint int_lin_le([1, 1], [x, y], 2); solve :: seq_search([warm_start([x, y], [2, -1]), int_search([x, y, z], input_order, indomain_min, complete)]) satisfy;");
    Result result = file.solve();
    assertEquals(List.of(), file.warnings());
    assertEquals(
        List.of(2, -1, -3),
        Stream.of("x", "y", "z")
            .map(name -> result.value(file.variables().get(name)).intValue())
            .toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "restart_none",
        "restart_constant(1)",
        "restart_linear(1)",
        "restart_luby(1)",
        "restart_geometric(1.5, 2)"
      })
  void restartsKeepASearchComplete(String restarts) throws IOException {
    StringBuilder text = new StringBuilder("var 1..9: top;");
    IntStream.range(0, 6).forEach(i -> text.append("var 1..9: p%d;".formatted(i)));
    for (int i = 0; i < 6; i++) {
      text.append("constraint int_le(p%d, top);".formatted(i));
      for (int j = 0; j < i; j++) {
        text.append("constraint int_ne(p%d, p%d);".formatted(i, j));
      }
    }
    ModelFile file =
        samples.read(
            "a.fzn",
            text
                + "solve :: int_search([p0, p1, p2, p3, p4, p5], input_order, indomain_max, complete) :: "
                + restarts
                + " minimize top;");
    Result result = file.solve();
    assertEquals(List.of(), file.warnings());
    assertEquals(Status.OPTIMAL, result.status());
    assertEquals(Rational.of(6), result.objective().orElseThrow());
  }

  @Test
  void declarationsOfEveryKindAreRead() throws IOException {
    String text =
        """
        % A comment, and /* another */ kind.
        predicate mine(array [int] of var int: x);
        set of int: odd = {1, 3}; int: big = 0x10; /* comment */
        array [1..2] of int: weights = [1, -2];
        var {1, 3, 5}: x; var int: y :: named("a;b", [1..2]) = x;
        array [1..4] of var 0..9: grid :: output_array([0..1, 1..2]) = [x, y, 7, weights[1]];
        constraint set_in(y, odd) :: domain;
        solve :: seq_search([int_search(grid, largest, indomain_max, complete)]) :: restart_often(5) satisfy;
        """;
    ModelFile file = samples.read("no-extension", text);
    assertEquals(
        List.of("grid[0,1]", "grid[0,2]", "grid[1,1]", "grid[1,2]"),
        List.copyOf(file.variables().keySet()));
    assertEquals(Rational.of(3), file.solve().value(file.variables().get("grid[0,2]")));
    assertTrue(file.warnings().get(0).endsWith("the annotation restart_often is ignored"));
    samples.assertEveryCutIsRefused("a.fzn", text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "constraint mine(x);|mine: there is no such predicate",
        "constraint int_eq(x);|takes 2 arguments",
        "constraint int_eq(x, w);|w is not declared",
        "constraint bool_or(x, p);|argument 1 must be of type bool",
        "constraint int_lin_eq([1], [x, y], 0);|equal length",
        "var set of 1..3: s;|set variables",
        "var 1..2: x;|declared already",
        "float: f = 1e999999999;|at most 1000",
        "int: n = 99999999999999999999;|64 bits",
        "int: n = true;|not of its type",
        "array [1..3] of int: a = [1];|3 elements",
        "array [1..1] of var int: a :: output_array([1..2]) = [x];|do not fit",
        "solve satisfy; var int: w;|nothing after"
      })
  void aFaultIsNamedWithItsLine(String item, String cause) {
    samples.assertRefused("a.fzn", VARIABLES + item + "\nsolve satisfy;", 2, cause);
  }

  @Test
  void deepNestingIsRefused() {
    samples.assertRefused("a.fzn", "solve :: " + "a(".repeat(100_000), 1, "at most 200 deep");
  }
}
