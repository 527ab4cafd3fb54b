import dev.trestle.benchmarks.PlanningModel;
import dev.trestle.cluster.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The costs on one executor and on two. It needs Spark, so {@code benchmarks/executors} builds it.
 */
public final class Executors {
  private Executors() {}

  /** Takes the seconds for each run, and how many seeds to run. */
  public static void main(String[] arguments) {
    Duration limit = Duration.ofSeconds(Long.parseLong(arguments[0]));
    int seeds = Integer.parseInt(arguments[1]);
    List<String> one = costs(1, limit, seeds);
    List<String> two = costs(2, limit, seeds);
    System.out.println("| Model | Seed | One executor | Two executors |\n|---|---:|---:|---:|");
    for (int k = 0; k < one.size(); k++) {
      String name = PlanningModel.values()[k / seeds].name().toLowerCase(Locale.ROOT);
      System.out.printf("| %s | %d | %s | %s |%n", name, k % seeds, one.get(k), two.get(k));
    }
  }

  private static List<String> costs(int executors, Duration limit, int seeds) {
    SparkConf conf =
        new SparkConf()
            .setMaster("local-cluster[" + executors + ",1,3072]")
            .setAppName("trestle")
            .set("spark.log.level", "ERROR")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.cores.max", String.valueOf(executors))
            .set("spark.scheduler.minRegisteredResourcesRatio", "1")
            .set("spark.executor.memory", "3g")
            .set("spark.executor.extraClassPath", System.getProperty("java.class.path"))
            .set("spark.executor.extraJavaOptions", "-XX:+UseSerialGC")
            .set("spark.executorEnv.SPARK_LOCAL_IP", "127.0.0.1");
    List<String> costs = new ArrayList<>();
    try (JavaSparkContext spark = new JavaSparkContext(conf)) {
      // The first run would otherwise pay for starting the executors.
      Cluster.on(spark).run(task(PlanningModel.ROSTER, 0, Duration.ofSeconds(10)));
      for (PlanningModel problem : PlanningModel.values()) {
        for (int seed = 0; seed < seeds; seed++) {
          costs.add(Cluster.on(spark).run(task(problem, seed, limit)));
        }
      }
    }
    return costs;
  }

  private static Cluster.Task<String> task(PlanningModel problem, int seed, Duration limit) {
    return model -> {
      model.setSeed(seed);
      model.setTimeLimit(limit);
      model.setLog(System.getenv("LOG") == null ? null : System.err::println);
      return model.minimize(problem.post(model)).objective().map(Object::toString).orElse("none");
    };
  }
}
