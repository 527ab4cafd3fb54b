package dev.trestle.mediator.access;

import static java.util.Objects.requireNonNull;

import dev.trestle.Model;
import dev.trestle.Progress;
import dev.trestle.mediator.parallel.Crew;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a model that are not public. {@link Model} provides the one instance as it is
 * loaded.
 */
public abstract class ModelAccess {
  private static volatile @Nullable ModelAccess instance;

  public static void provide(ModelAccess access) {
    instance = access;
  }

  /** Whoever holds a model can call this. */
  public static ModelAccess get() {
    return requireNonNull(instance);
  }

  public abstract void setCrew(Model model, Crew crew);

  public abstract void setAnnotations(Model model, Annotations annotations);

  /** The counters that are not zero, by their names. */
  public abstract Map<String, Long> counters(Progress progress);
}
