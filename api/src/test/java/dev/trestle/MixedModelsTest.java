package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Sort;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

/** Random models with three integers and two reals, against enumeration and ojAlgo. */
class MixedModelsTest {
  private static final int INTEGERS = 3;
  private static final int REACH = 2;

  /** The terms are the integers, one function of two of them, and the two reals. */
  private record Row(int[] factors, Relation relation, double bound, boolean amongIntegers) {}

  private record Instance(List<Row> rows, int function, int[] objective) {}

  private static Instance instance(Random random) {
    List<Row> rows = new ArrayList<>();
    for (int i = 1 + random.nextInt(4); i > 0; i--) {
      int kind = random.nextInt(4);
      int[] factors =
          IntStream.range(0, 6)
              .map(
                  j ->
                      random.nextInt(3) == 0 || (kind < 2 && j > INTEGERS)
                          ? 0
                          : random.nextInt(7) - 3)
              .toArray();
      Relation relation =
          kind < 2
              ? Relation.values()[random.nextInt(6)]
              : List.of(Relation.LE, Relation.GE, Relation.EQ).get(random.nextInt(3));
      rows.add(
          new Row(
              factors,
              relation,
              kind == 0 ? random.nextInt(7) - 3 : (random.nextInt(13) - 6) / 2.0,
              kind == 0));
    }
    return new Instance(rows, random.nextInt(4), random.ints(6, -3, 4).toArray());
  }

  /** The least objective for each assignment of the integers that has a solution. */
  private static Map<List<Long>, Double> bruteForce(Instance instance) {
    Map<List<Long>, Double> optima = new HashMap<>();
    for (int code = 0; code < 125; code++) {
      long a = code % 5 - REACH;
      long b = code / 5 % 5 - REACH;
      long[] known = {
        a,
        b,
        code / 25 - REACH,
        new long[] {a * b, Math.abs(a), Math.max(a, b), Math.min(a, b)}[instance.function]
      };
      ToDoubleFunction<int[]> dot =
          factors -> IntStream.range(0, 4).mapToLong(i -> factors[i] * known[i]).sum();
      if (!instance.rows.stream()
          .allMatch(
              row ->
                  row.factors[4] != 0
                      || row.factors[5] != 0
                      || row.relation.holds(
                          (int) Math.signum(dot.applyAsDouble(row.factors) - row.bound)))) {
        continue;
      }
      ExpressionsBasedModel lp = new ExpressionsBasedModel();
      IntStream.of(4, 5)
          .forEach(i -> lp.addVariable().lower(-REACH).upper(REACH).weight(instance.objective[i]));
      for (Row row :
          instance.rows.stream()
              .filter(row -> row.factors[4] != 0 || row.factors[5] != 0)
              .toList()) {
        Expression sum = lp.addExpression().set(0, row.factors[4]).set(1, row.factors[5]);
        if (!row.relation.holds(1)) {
          sum.upper(row.bound - dot.applyAsDouble(row.factors));
        }
        if (!row.relation.holds(-1)) {
          sum.lower(row.bound - dot.applyAsDouble(row.factors));
        }
      }
      Optimisation.Result result = lp.minimise();
      if (result.getState().isFeasible()) {
        optima.put(
            List.of(known[0], known[1], known[2]),
            result.getValue() + dot.applyAsDouble(instance.objective));
      }
    }
    return optima;
  }

  @Test
  void projectionChangesNeitherTheSolutionsNorTheOptimum() {
    Random random = new Random(1);
    for (int trial = 0; trial < 400; trial++) {
      Instance instance = instance(random);
      Map<List<Long>, Double> expected = bruteForce(instance);
      check(instance, true, new Random(trial), expected);
      check(instance, false, new Random(trial), expected);
    }
  }

  private static void check(
      Instance instance, boolean projection, Random order, Map<List<Long>, Double> expected) {
    Model model = new Model();
    model.setProjection(projection);
    List<IntVar> x = IntStream.range(0, INTEGERS).mapToObj(i -> model.intVar("x" + i)).toList();
    List<RealExpr> r =
        new ArrayList<>(IntStream.range(0, 5).mapToObj(i -> model.realVar("r" + i)).toList());
    List<IntExpr> integers = new ArrayList<>(x);
    integers.add(
        List.of(
                x.get(0).times(x.get(1)),
                x.get(0).abs(),
                x.get(0).max(x.get(1)),
                x.get(0).min(x.get(1)))
            .get(instance.function));
    r.add(
        INTEGERS,
        List.of(
                r.get(0).times(r.get(1)),
                r.get(0).abs(),
                r.get(0).max(r.get(1)),
                r.get(0).min(r.get(1)))
            .get(instance.function));
    Function<int[], RealExpr> sum =
        factors ->
            RealExpr.sum(
                IntStream.range(0, 6)
                    .filter(i -> factors[i] != 0)
                    .mapToObj(i -> r.get(i).times(factors[i]))
                    .toList());
    List<Constraint> constraints = new ArrayList<>();
    IntStream.range(0, INTEGERS)
        .forEach(
            i ->
                constraints.addAll(
                    List.of(x.get(i).between(-REACH, REACH), x.get(i).eq(r.get(i)))));
    IntStream.of(4, 5).forEach(i -> constraints.add(r.get(i).ge(-REACH).and(r.get(i).le(REACH))));
    for (Row row : instance.rows) {
      Operand left =
          row.amongIntegers
              ? IntExpr.sum(
                      IntStream.range(0, 4)
                          .mapToObj(i -> integers.get(i).times(row.factors[i]))
                          .toList())
                  .operand
              : sum.apply(row.factors).operand;
      Constraint constraint =
          left.compare(
              row.amongIntegers ? Sort.INT : Sort.REAL,
              row.relation,
              RealExpr.of(row.bound).operand);
      constraints.add(order.nextInt(4) == 0 ? constraint.or(x.get(2).gt(REACH)) : constraint);
    }
    Collections.shuffle(constraints, order);
    constraints.forEach(model::post);
    List<Solution> solutions = model.solutions().toList();
    assertEquals(
        expected.keySet(),
        solutions.stream()
            .map(solution -> x.stream().map(solution::value).toList())
            .collect(Collectors.toSet()));
    assertEquals(expected.size(), solutions.size());
    solutions.forEach(
        solution -> assertEquals(1, solution.value(Constraint.all(constraints).toInt())));
    Result best = model.minimize(sum.apply(instance.objective));
    assertEquals(expected.isEmpty() ? Status.INFEASIBLE : Status.OPTIMAL, best.status());
    best.objective()
        .ifPresent(
            value -> assertEquals(Collections.min(expected.values()), value.doubleValue(), 1e-6));
  }
}
