package dev.trestle.cluster;

import dev.trestle.mediator.parallel.Recipe;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.Threads;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The class that {@code spark-submit} starts: the {@code trestle} command, with its searches on
 * Spark.
 */
public final class Submit {
  private @Nullable JavaSparkContext spark;

  private Submit() {}

  /** Takes the arguments of {@code trestle}, and exits with its status. */
  public static void main(String[] arguments) {
    Submit submit = new Submit();
    int status = dev.trestle.cli.Main.run(arguments, submit::create);
    if (submit.spark != null) {
      submit.spark.close();
    }
    System.exit(status);
  }

  private SearchExecutor create(int threads, Supplier<Recipe> recipe) {
    spark = spark == null ? Connection.open(new SparkConf()) : spark;
    return new SparkExecutor(spark, recipe, new Threads(threads));
  }
}
