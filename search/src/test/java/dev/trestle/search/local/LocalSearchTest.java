package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.schedule.Worker;
import dev.trestle.model.constraint.AllDifferent;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.constraint.Serialized;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.heuristic.Candidate;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ProblemBuilder;
import dev.trestle.search.problem.Restriction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Runs each worker of the package alone. */
class LocalSearchTest {
  private final ProblemBuilder builder = new ProblemBuilder();
  private final Random random = new Random(5);

  private List<Unknown> variables(Sort sort, int count, long low, long high) {
    Range range = new Range(Rational.of(low), Rational.of(high));
    return Stream.generate(() -> builder.newVariable(sort, range)).limit(count).toList();
  }

  private static LinearForm<Unknown> sum(
      List<Unknown> terms, IntToLongFunction factor, long constant) {
    LinearForm.Builder<Unknown> form = new LinearForm.Builder<>();
    for (int k = 0; k < terms.size(); k++) {
      form.add(terms.get(k), Rational.of(factor.applyAsLong(k)));
    }
    form.add(Rational.of(constant));
    return form.build();
  }

  private void require(LinearForm<Unknown> form, Relation relation) {
    builder.addRow(Booleans.TRUE, form, relation, false);
  }

  private static Worker worker(CheckingContext context, String name) {
    return LocalSearch.forProblem(context, true).stream()
        .filter(worker -> worker.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static Candidate search(CheckingContext context, String name) {
    Candidate best = context.run(worker(context, name), 2_000_000);
    assertNotNull(best);
    return requireNonNull(best);
  }

  private void queens(int size) {
    List<Unknown> columns = variables(Sort.INT, size, 1, size);
    for (int slope = -1; slope <= 1; slope++) {
      List<TermNode> lines = new ArrayList<>();
      for (int row = 0; row < size; row++) {
        lines.add(Exprs.add(Sort.INT, columns.get(row), Numeral.of((long) slope * row)));
      }
      builder.addFormula(Global.of(new AllDifferent(false), List.of(lines)));
    }
  }

  /** Only the places on the diagonal are free of cost. */
  private void assignment(int size) {
    List<Unknown> places = variables(Sort.INT, size * size, 0, 1);
    for (int i = 0; i < size; i++) {
      int line = i;
      require(sum(places, k -> k / size == line ? 1 : 0, -1), Relation.EQ);
      require(sum(places, k -> k % size == size - 1 - line ? 1 : 0, -1), Relation.EQ);
    }
    builder.setObjective(
        sum(places, k -> k / size == k % size ? 0 : 1 + random.nextInt(9), 0), null);
  }

  @Test
  void repairsAHintAndKeepsMostOfIt() {
    queens(60);
    double[] solution = search(new CheckingContext(builder.build()), "local search").values();
    CheckingContext context = new CheckingContext(builder.build());
    double[] hint = solution.clone();
    hint[3] = hint[4];
    hint[7] = Double.NaN;
    hint[9] = 1000;
    context.hint = hint;
    double[] repaired = search(context, "local search").values();
    assertTrue(IntStream.range(0, 60).filter(j -> repaired[j] == solution[j]).count() > 30);
  }

  @Test
  void findsTheBestAssignment() {
    assignment(15);
    assertEquals(0, search(new CheckingContext(builder.build()), "local search").objective());
  }

  @Test
  void findsTheBestKnapsack() {
    List<Unknown> items = variables(Sort.INT, 30, 0, 1);
    int[] sizes = random.ints(30, 10, 60).toArray();
    int[] gains = Arrays.stream(sizes).map(size -> size + random.nextInt(20)).toArray();
    require(sum(items, k -> sizes[k], -400), Relation.LE);
    builder.setObjective(sum(items, k -> -gains[k], 0), null);
    int[] most = new int[401];
    for (int k = 0; k < sizes.length; k++) {
      for (int room = 400; room >= sizes[k]; room--) {
        most[room] = Math.max(most[room], most[room - sizes[k]] + gains[k]);
      }
    }
    assertEquals(
        -most[400], search(new CheckingContext(builder.build()), "local search").objective());
  }

  @Test
  void ordersRealTimesThroughGuards() {
    List<Unknown> times = variables(Sort.REAL, 8, 0, 100);
    Unknown last = variables(Sort.REAL, 1, 0, 100).get(0);
    for (int i = 0; i < times.size(); i++) {
      require(sum(List.of(times.get(i), last), k -> 1 - 2L * k, 0), Relation.LE);
      for (int j = 0; j < i; j++) {
        List<Unknown> pair = List.of(times.get(i), times.get(j));
        int[] guards =
            variables(Sort.INT, 2, 0, 1).stream()
                .mapToInt(g -> Booleans.literal(g.index(), true))
                .toArray();
        builder.addRow(guards[0], sum(pair, k -> 1 - 2L * k, 3), Relation.LE, true);
        builder.addRow(guards[1], sum(pair, k -> 2L * k - 1, 3), Relation.LE, true);
        builder.addClause(guards);
      }
    }
    builder.setObjective(LinearForm.of(last), null);
    assertEquals(8, new Network(builder.build(), true, work -> {}).decisions.length);
    assertEquals(
        21, search(new CheckingContext(builder.build()), "local search").objective(), 1e-3);
  }

  /** Three customers would each save 1 by a further site, which costs 50. */
  @Test
  void closesTheSitesThatDoNotPay() {
    List<Unknown> open = variables(Sort.INT, 5, 0, 1);
    LinearForm<Unknown> cost = sum(open, k -> 50, 0);
    for (int customer = 0; customer < 40; customer++) {
      int home = customer % 2;
      List<Unknown> uses = variables(Sort.INT, 5, 0, 1);
      require(sum(uses, k -> 1, -1), Relation.EQ);
      for (int site = 0; site < 5; site++) {
        require(sum(List.of(uses.get(site), open.get(site)), k -> 1 - 2L * k, 0), Relation.LE);
      }
      long own = customer < 3 ? customer + 2 : home;
      cost = cost.plus(sum(uses, k -> k == own ? 0 : k == home ? 1 : 9, 0));
    }
    builder.setObjective(cost, null);
    assertEquals(103, search(new CheckingContext(builder.build()), "local search").objective());
  }

  @Test
  void leavesAProblemThatIsTooSlowToEvaluate() {
    List<TermNode> starts = List.copyOf(variables(Sort.INT, 1000, 0, 5000));
    List<TermNode> durations = Collections.nCopies(1000, Numeral.of(2));
    builder.addFormula(Global.of(new Serialized(false), List.of(starts, durations)));
    CheckingContext context = new CheckingContext(builder.build());
    Worker search = worker(context, "local search");
    assertFalse(search.step(100_000));
    assertEquals(0, search.share());
  }

  @Test
  void leavesAProblemWhoseValuesAreTooLargeForDoubles() {
    long far = 1L << 53;
    List<Unknown> x = variables(Sort.INT, 2, 0, 9);
    List<Unknown> y = variables(Sort.INT, 1, far, far + 9);
    require(sum(List.of(x.get(0), y.get(0)), k -> 1, -far - 5), Relation.EQ);
    TermNode shifted = Exprs.apply(Operation.TIMES, Sort.INT, x.get(1), y.get(0));
    builder.addFormula(Formulas.compare(Sort.INT, shifted, Relation.LE, y.get(0)));
    CheckingContext context = new CheckingContext(builder.build());
    Worker search = worker(context, "local search");
    assertFalse(search.step(1000));
    assertEquals(0, search.share());
  }

  @Test
  void fadesWithoutASolutionAndAsksTheEngine() {
    queens(3);
    CheckingContext context = new CheckingContext(builder.build());
    List<Worker> workers = LocalSearch.forProblem(context, true);
    assertEquals(0, workers.get(1).share());
    assertNull(context.run(workers.get(0), 2_000_000));
    assertTrue(workers.get(0).share() < 0.1);
    assertNull(context.run(workers.get(1), 10_000_000));
    assertFalse(context.subproblems.isEmpty());
    assertEquals(0, workers.get(1).share());
  }

  @Test
  void fixesAndPropagatesToAnAssignment() {
    assignment(20);
    double[] values = search(new CheckingContext(builder.build()), "fix and propagate").values();
    assertEquals(20, Arrays.stream(values).sum());
  }

  /** Equations of mixed signs hide that only the greatest values fit, from costs and from locks. */
  @Test
  void fixesAndPropagatesToEverythingSwitchedOn() {
    List<Unknown> x = variables(Sort.INT, 30, 0, 3);
    for (int row = 0; row < 10; row++) {
      long[] factors = random.longs(x.size(), -50, 50).toArray();
      require(sum(x, k -> factors[k], -3 * Arrays.stream(factors).sum()), Relation.EQ);
    }
    builder.setObjective(sum(x, k -> k % 2 == 0 ? 1 : -1, 0), null);
    double[] values = search(new CheckingContext(builder.build()), "fix and propagate").values();
    assertEquals(90, Arrays.stream(values).sum());
  }

  @Test
  void undercoverFixesOneFactorOfEachProduct() {
    List<Unknown> x = variables(Sort.REAL, 6, 0, 10);
    for (int k = 0; k < 6; k += 3) {
      TermNode product = Exprs.apply(Operation.TIMES, Sort.REAL, x.get(k), x.get(k + 1));
      builder.addFormula(Formulas.compare(Sort.REAL, product, Relation.EQ, x.get(k + 2)));
    }
    CheckingContext context = new CheckingContext(builder.build());
    context.run(worker(context, "undercover"), 500_000);
    assertFalse(context.subproblems.isEmpty());
    for (Restriction cover : context.subproblems) {
      for (int k = 0; k < 6; k += 3) {
        assertTrue(cover.narrows(k) != cover.narrows(k + 1) && !cover.narrows(k + 2));
      }
    }
  }
}
