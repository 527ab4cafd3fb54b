package dev.trestle.cluster;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Refusal;
import dev.trestle.mediator.parallel.Board;
import dev.trestle.mediator.parallel.Crew;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.Recipe;
import org.jspecify.annotations.Nullable;

/**
 * A crew that does no work. It only takes the means to build explorers from the first search it is
 * given.
 */
final class Interception implements Crew {

  private Explorer.@Nullable Factory taken;

  private static final class Done extends RuntimeException {
    private static final long serialVersionUID = 1;

    Done() {
      super(null, null, false, false);
    }
  }

  private Interception() {}

  static Explorer.Factory of(Recipe recipe) {
    Interception crew = new Interception();
    try {
      recipe.follow(crew);
    } catch (Done done) {
      return requireNonNull(crew.taken);
    }
    throw new Refusal(
        "an executor came to no search, though the driver did. Is the model built the same way every time?");
  }

  @Override
  public void search(Board board, Explorer own, Explorer.Factory others) {
    taken = others;
    throw new Done();
  }

  @Override
  public int parts() {
    return SparkCrew.LEAST_PARTS;
  }
}
