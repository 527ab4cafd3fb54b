package dev.trestle.real.cuts;

import java.util.List;
import java.util.function.Consumer;

/**
 * A cut separator: one way to find inequalities that every solution keeps and the LP's point
 * violates.
 *
 * <p>To add one, implement this and list it in {@link #standard}.
 */
public interface Separator {
  /** What the log and the statistics call it. */
  String name();

  /** Adds its cuts to a round. It should stop once the round {@link CutRound#hasBudget} no more. */
  void separate(CutRound round);

  /** The separators that need only the rows and the simplex, in the order in which they run. */
  static List<Separator> standard() {
    return List.of(
        of("cover cuts", round -> new CoverCuts(round).separate()),
        of("MIR cuts", round -> new Aggregation(round).separateMir()),
        of("mixing cuts", round -> new Aggregation(round).separateMixing()),
        of("zero-half cuts", round -> new ZeroHalfCuts(round).separate()),
        of("Gomory cuts", round -> new GomoryCuts(round).separate()));
  }

  /** A separator that keeps nothing from one round to the next. */
  static Separator of(String name, Consumer<CutRound> method) {
    return new Separator() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public void separate(CutRound round) {
        method.accept(round);
      }
    };
  }
}
