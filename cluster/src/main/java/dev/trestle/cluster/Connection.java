package dev.trestle.cluster;

import dev.trestle.kernel.WorkerThreads;
import dev.trestle.mediator.parallel.ExecutorFailure;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Starts a Spark context, or says in one line why it cannot. */
final class Connection {
  private Connection() {}

  static JavaSparkContext open(SparkConf conf) {
    String master = conf.get("spark.master", "");
    if (master.isEmpty()) {
      throw new ExecutorFailure(
          "no Spark master is set: start this jar with spark-submit --master URL", null);
    }
    conf.setIfMissing("spark.app.name", "trestle").setIfMissing("spark.log.level", "ERROR");
    // Spark tries a standalone master for a minute. Other managers may queue the job for much
    // longer.
    long seconds =
        master.startsWith("spark://")
            ? conf.getTimeAsSeconds("spark.trestle.patience", "15s")
            : Long.MAX_VALUE;
    FutureTask<JavaSparkContext> start = new FutureTask<>(() -> new JavaSparkContext(conf));
    Thread starter = WorkerThreads.start("trestle-spark", start);
    String failed = "cannot use the Spark master '" + master + "': ";
    try {
      return start.get(seconds, TimeUnit.SECONDS);
    } catch (ExecutionException failure) {
      throw new ExecutorFailure(
          failed + firstLine(Objects.requireNonNullElse(failure.getCause(), failure)), failure);
    } catch (TimeoutException silence) {
      starter.interrupt();
      throw new ExecutorFailure(
          failed
              + "it did not answer in "
              + seconds
              + " s. Is it running, and is that its address?",
          silence);
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
      throw new ExecutorFailure(failed + "interrupted", interruption);
    }
  }

  static String firstLine(Throwable problem) {
    return Objects.requireNonNullElse(problem.getMessage(), problem.toString())
        .lines()
        .findFirst()
        .orElse("");
  }
}
