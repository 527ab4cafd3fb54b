package dev.trestle.cluster;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Refusal;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Recipe;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.SharedIncumbent;
import org.jspecify.annotations.Nullable;

/**
 * An executor that does no work. It only takes the means to build explorers from the first search
 * it is given.
 */
final class Interception implements SearchExecutor {

  private Explorer.@Nullable Factory taken;

  private static final class Done extends RuntimeException {
    private static final long serialVersionUID = 1;

    Done() {
      super(null, null, false, false);
    }
  }

  private Interception() {}

  static Explorer.Factory of(Recipe recipe) {
    Interception executor = new Interception();
    try {
      recipe.follow(executor);
    } catch (Done done) {
      return requireNonNull(executor.taken);
    }
    throw new Refusal(
        "an executor came to no search, though the driver did. Is the model built the same way every time?");
  }

  @Override
  public void search(SharedIncumbent incumbent, Explorer own, Explorer.Factory others) {
    taken = others;
    throw new Done();
  }

  @Override
  public int parts() {
    return SparkExecutor.LEAST_PARTS;
  }
}
