package dev.trestle.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.Domain;
import dev.trestle.Filter;
import dev.trestle.Globals;
import dev.trestle.Model;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * Spark's standalone master and two workers, each with an executor in a process of its own. They
 * talk over sockets, and a worker replaces an executor that dies.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StandaloneTest {
  @TempDir static Path folder;
  private static JavaSparkContext spark;

  @BeforeAll
  static void start() {
    // Without it, the master and the workers would show their pages on every interface.
    assertEquals("127.0.0.1", System.getenv("SPARK_LOCAL_IP"));
    spark =
        Connection.open(
            ClusterTest.conf("local-cluster[2,1,1024]")
                .set("spark.cores.max", "2")
                .set("spark.scheduler.minRegisteredResourcesRatio", "1")
                .set("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .set("spark.executor.extraJavaOptions", "-ea -XX:TieredStopAtLevel=1")
                .set("spark.executorEnv.SPARK_LOCAL_IP", "127.0.0.1")
                .set("spark.local.dir", folder.toString())
                .set("spark.trestle.slice", "50ms"));
  }

  @AfterAll
  static void stop() {
    List<ProcessHandle> left = executors();
    if (spark != null) {
      spark.close();
    }
    left.forEach(ProcessHandle::destroyForcibly);
    left.forEach(process -> process.onExit().join());
  }

  /** The workers run in this process, so the executors are its children. */
  private static List<ProcessHandle> executors() {
    return ProcessHandle.current().children().toList();
  }

  /** The process that holds the root of the tree, and so whose loss costs the most. */
  private static ProcessHandle hostOfFirstMember() {
    long pid =
        spark
            .parallelize(List.of(0, 1), 2)
            .map(unused -> hasThread("trestle-1") ? ProcessHandle.current().pid() : 0)
            .reduce(Math::max);
    return executors().stream().filter(process -> process.pid() == pid).findAny().orElseThrow();
  }

  private static boolean hasThread(String name) {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().equals(name));
  }

  /** It goes first, since it needs both executors from its start. */
  @Test
  @Order(1)
  void theOptimumIsProvedThoughAnExecutorIsKilled() {
    Cluster.Task<String> task =
        model -> model.maximize(ClusterTest.knapsack(model, 28, 5)).toString();
    CopyOnWriteArrayList<String> log = new CopyOnWriteArrayList<>();
    AtomicBoolean isKilled = new AtomicBoolean();
    String result =
        Cluster.on(spark)
            .run(
                model -> {
                  model.setLog(log::add);
                  // The listener runs on the driver, between two rounds.
                  model.setListener(
                      solution -> {
                        if (!isKilled.getAndSet(true)) {
                          hostOfFirstMember().destroyForcibly();
                        }
                      });
                  return task.run(model);
                });
    assertEquals(task.run(new Model()), result);
    assertTrue(log.contains("core 1 is lost"), log::toString);
  }

  @Test
  void theCountIsExactThoughAnExecutorDies() {
    String death = folder.resolve("death").toString();
    long driver = ProcessHandle.current().pid();
    long count =
        Cluster.on(spark)
            .run(
                model -> {
                  AtomicInteger seen = new AtomicInteger();
                  Filter killer =
                      domains -> {
                        // By then it has delivered some subproblems, and is amid another.
                        if (domains.stream().allMatch(Domain::isFixed)
                            && seen.incrementAndGet() == 500
                            && ProcessHandle.current().pid() != driver
                            && new File(death).mkdir()) {
                          Runtime.getRuntime().halt(1);
                        }
                        return true;
                      };
                  model.post(
                      Globals.custom(
                          ClusterTest.queens(model, 11), Filter.Wake.WHEN_FIXED, killer));
                  return model.count();
                });
    assertTrue(new File(death).exists());
    assertEquals(2680, count);
  }
}
