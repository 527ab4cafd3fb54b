package dev.trestle.real.convex;

import dev.trestle.kernel.Limits;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

/** Runs ojAlgo within the limits of a search. */
final class OjAlgo {
  private static final long MAX_MILLIS = 5000;
  private static final long POLL_MILLIS = 50;

  private OjAlgo() {}

  static {
    // Or it prints a notice about hardware profiles on the user's standard output.
    System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
  }

  /** The eigenvectors of a symmetric matrix, as rows. It fills an array with their eigenvalues. */
  static double[][] eigenvectors(double[][] matrix, double[] eigenvalues) {
    Eigenvalue<Double> decomposition = Eigenvalue.R064.make(matrix.length, true);
    if (!decomposition.decompose(RawStore.wrap(matrix))) {
      Arrays.fill(eigenvalues, Double.NaN);
      return matrix;
    }
    Arrays.setAll(eigenvalues, k -> decomposition.getD().doubleValue(k, k));
    return decomposition.getV().transpose().toRawCopy2D();
  }

  static ExpressionsBasedModel newModel() {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    model.options.time_abort = MAX_MILLIS;
    return model;
  }

  /**
   * A finite point, or null. ojAlgo polls no limits, so it runs on a thread that can be left
   * behind.
   */
  static double @Nullable [] minimize(ExpressionsBasedModel model, Limits limits) {
    FutureTask<Optimisation.Result> task = new FutureTask<>(model::minimise);
    Thread thread = new Thread(task, "trestle-quadratic");
    thread.setDaemon(true);
    thread.start();
    try {
      while (true) {
        try {
          Optimisation.Result result = task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
          double[] point = result.toRawCopy1D();
          return result.getState().isFeasible() && Arrays.stream(point).allMatch(Double::isFinite)
              ? point
              : null;
        } catch (TimeoutException stillRunning) {
          limits.poll();
        } catch (InterruptedException interrupted) {
          Thread.currentThread().interrupt();
          limits.poll();
        } catch (ExecutionException failed) {
          return null;
        }
      }
    } finally {
      task.cancel(true);
    }
  }
}
