package dev.trestle.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.Branching;
import dev.trestle.Filter;
import dev.trestle.Globals;
import dev.trestle.IntExpr;
import dev.trestle.IntVar;
import dev.trestle.Limit;
import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.RealVar;
import dev.trestle.Result;
import dev.trestle.SearchStoppedException;
import dev.trestle.Status;
import dev.trestle.mediator.parallel.ExecutorFailure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class ClusterTest {
  static SparkConf conf(String master) {
    return new SparkConf()
        .setMaster(master)
        .set("spark.ui.enabled", "false")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .set("spark.trestle.warmUp", "0ms");
  }

  static List<IntVar> queens(Model model, int size) {
    List<IntVar> rows = model.intVars("row", size, 1, size);
    for (int slope : new int[] {-1, 0, 1}) {
      model.post(
          Globals.allDifferent(
              IntStream.range(0, size).mapToObj(i -> rows.get(i).plus((long) slope * i)).toList()));
    }
    model.branchOn(rows, Branching.FIRST_FAIL);
    return rows;
  }

  /** The worth of a knapsack of several dimensions. It goes with the loads, so a proof is hard. */
  static IntExpr knapsack(Model model, int items, int dimensions) {
    Random random = new Random(1);
    List<IntVar> taken = model.intVars("taken", items, 0, 1);
    List<IntExpr> sums = new ArrayList<>();
    for (int row = 0; row <= dimensions; row++) {
      sums.add(IntExpr.sum(taken.stream().map(x -> x.times(40 + random.nextInt(60))).toList()));
    }
    sums.subList(1, sums.size()).forEach(load -> model.post(load.le(25L * items)));
    return IntExpr.sum(sums);
  }

  private static String placement(Model model, boolean linear) {
    Random random = new Random(1);
    List<IntVar> taken = model.intVars("taken", 26, 0, 1);
    List<RealExpr> x = new ArrayList<>(taken.stream().map(IntVar::toReal).toList());
    x.add(model.realVar("bulk", 0, 0.4));
    Supplier<RealExpr> sum =
        () -> RealExpr.sum(x.stream().map(item -> item.times(20 + random.nextInt(80))).toList());
    IntStream.range(0, 6).forEach(row -> model.post(sum.get().le(700)));
    if (!linear) {
      model.post(taken.get(0).times(taken.get(1)).ne(taken.get(2)));
    }
    return model.maximize(sum.get()).toString();
  }

  @Test
  void shortRoundsChangeNoResult() {
    List<Cluster.Task<Object>> tasks =
        List.of(
            model -> queens(model, 12).size() * model.count(),
            model -> {
              List<IntVar> rows = queens(model, 8);
              return model
                  .solutions()
                  .map(solution -> rows.stream().map(solution::value).toList().toString())
                  .sorted()
                  .toList();
            },
            model ->
                queens(model, 20).size()
                    + " "
                    + model.violations(model.solve().solution().orElseThrow()),
            model -> placement(model, true),
            model -> {
              List<IntVar> rows = queens(model, 9);
              model.setFreeSearch(true);
              return model.maximize(rows.get(0).times(rows.get(1))).objective().toString();
            },
            model -> {
              RealVar free = model.realVar("free");
              model.post(free.le(0).or(queens(model, 9).get(0).eq(4)));
              return model.maximize(free).status();
            },
            model -> {
              Filter uneven = domains -> !domains.get(0).isFixed() || domains.get(0).min() % 2 == 1;
              List<IntVar> rows = queens(model, 8);
              model.post(Globals.custom(rows, Filter.Wake.WHEN_FIXED, uneven));
              model.setFreeSearch(true);
              return model.maximize(rows.get(0)).toString();
            },
            model -> placement(model, false));
    try (JavaSparkContext spark =
        Connection.open(conf("local[2]").set("spark.trestle.slice", "5ms"))) {
      for (Cluster.Task<Object> task : tasks) {
        assertEquals(task.run(new Model()), Cluster.on(spark).run(task));
      }
    }
  }

  @Test
  void aTimeLimitKeepsWhatTheLastRoundFound() {
    try (JavaSparkContext spark =
        Connection.open(conf("local[2]").set("spark.trestle.slice", "1h"))) {
      // This starts Spark's executor, which takes a while.
      Cluster.on(spark).run(model -> placement(model, true));
      CopyOnWriteArrayList<String> log = new CopyOnWriteArrayList<>();
      Result result =
          Cluster.on(spark)
              .run(
                  model -> {
                    model.setTimeLimit(Duration.ofSeconds(3));
                    model.setLog(log::add);
                    return model.maximize(knapsack(model, 150, 20));
                  });
      assertEquals(Status.FEASIBLE, result.status());
      assertEquals(Optional.of(Limit.TIME), result.stoppedBy());
      assertTrue(result.bound().orElseThrow().compareTo(result.objective().orElseThrow()) > 0);
      assertTrue(log.contains("cluster: the executors get the presolved problem"), log::toString);
      assertTrue(log.stream().anyMatch(line -> line.startsWith("core 2: ")), log::toString);
    }
  }

  @Test
  void aTimeLimitCancelsTheJob() {
    try (JavaSparkContext spark =
        Connection.open(conf("local[2]").set("spark.trestle.slice", "1h"))) {
      Cluster.Task<Long> endless =
          model -> {
            model.setTimeLimit(Duration.ofSeconds(2));
            return queens(model, 30).size() * model.count();
          };
      assertThrows(SearchStoppedException.class, () -> Cluster.on(spark).run(endless));
      // Both cores must be free again for this to end.
      assertEquals(
          6 * 4L, (long) Cluster.on(spark).run(model -> queens(model, 6).size() * model.count()));
    }
  }

  @Test
  void aMalformedMasterIsNamed() {
    String message =
        assertThrows(ExecutorFailure.class, () -> Connection.open(conf("local[two]"))).getMessage();
    assertTrue(message.startsWith("cannot use the Spark master 'local[two]': "), message);
  }
}
