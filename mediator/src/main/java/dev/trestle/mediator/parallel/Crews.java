package dev.trestle.mediator.parallel;

import static java.util.Objects.requireNonNull;

import dev.trestle.Model;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Lets other modules give a model any crew, which the public API does not show. */
public final class Crews {
  private static volatile @Nullable BiConsumer<Model, Crew> access;

  private Crews() {}

  public static void grantAccess(BiConsumer<Model, Crew> setter) {
    access = setter;
  }

  public static void assign(Model model, Crew crew) {
    requireNonNull(access).accept(model, crew);
  }
}
