package dev.trestle.cluster;

import dev.trestle.mediator.parallel.Blueprint;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.PortfolioMember;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.Recipe;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.mediator.parallel.Threads;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs a search on Spark: one that learns as a {@link SparkPortfolio}, and a depth-first one as a
 * {@link SplitSearch}.
 */
final class SparkExecutor implements SearchExecutor {
  /**
   * A goal picks the search to share by this number, so the driver and the executors must agree on
   * it.
   */
  static final int LEAST_PARTS = 256;

  private final SparkJobs jobs;
  private final Supplier<Recipe> recipe;
  private final SearchExecutor afterwards;
  private boolean used;

  /** The recipe leads to the first search only, so another executor does those that follow. */
  SparkExecutor(JavaSparkContext spark, Supplier<Recipe> recipe, SearchExecutor afterwards) {
    jobs = new SparkJobs(spark);
    this.recipe = recipe;
    this.afterwards = afterwards;
  }

  @Override
  public int parts() {
    return LEAST_PARTS;
  }

  @Override
  public void search(SharedIncumbent incumbent, Explorer own, Explorer.Factory others) {
    // Rounds on a cluster go by the clock, so a run that must repeat itself stays on the driver.
    boolean staysHere = used || own.engine().limits().clock().isRunning();
    used = true;
    Duration warmUp = jobs.setting("warmUp", Threads.WARM_UP);
    if (staysHere) {
      afterwards.search(incumbent, own, others);
    } else if (own instanceof PortfolioMember member) {
      race(incumbent, member, warmUp);
    } else {
      new SplitSearch(jobs, incumbent, own).run(warmUp, this::replay);
    }
  }

  private void race(SharedIncumbent incumbent, PortfolioMember own, Duration warmUp) {
    Optional<Summary> alone =
        warmUp.isZero()
            ? Optional.empty()
            : own.engine().limits().inSlice(warmUp, () -> own.explore(Prefix.ROOT));
    alone.ifPresent(incumbent::add);
    if (alone.isPresent() || incumbent.isSettled()) {
      return;
    }
    PortfolioMember.Shipment shipment = own.ship();
    own.engine()
        .statistics()
        .note(
            shipment == null
                ? "cluster: each executor builds the model"
                : "cluster: the executors get the presolved problem");
    new SparkPortfolio(
            jobs,
            incumbent,
            own,
            shipment == null ? new PortfolioMember.Shipment(replay(), incumbent::post) : shipment)
        .run();
  }

  /** Has each executor do what led to the search. */
  private Blueprint replay() {
    Recipe steps = recipe.get();
    return () -> Interception.of(steps);
  }
}
