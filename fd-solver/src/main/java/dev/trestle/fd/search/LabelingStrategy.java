package dev.trestle.fd.search;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Refusal;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How labeling picks a variable, and how it splits that variable's domain. */
public record LabelingStrategy(Selection selection, Split split, boolean descending)
    implements Serializable {

  /** What the solver picks when it is left to choose. */
  public static final LabelingStrategy AUTO =
      new LabelingStrategy(Selection.FREE, Split.STEP, false);

  /** The strategy at work on some bounded variables. */
  public Brancher on(FdStore store, List<IntVariable> variables) {
    return selection == Selection.FREE && variables.stream().allMatch(IntVariable::isSmall)
        ? new FreeSearch(store, variables, List.of())
        : new Labeling(store, variables, this);
  }

  /** Throws a {@link Refusal} if two options contradict each other. */
  public static LabelingStrategy of(List<Option> options) {
    Selection selection = Selection.LEFTMOST;
    Split split = Split.STEP;
    for (Option option : options) {
      for (Option other : options) {
        if (option.contradicts(other)) {
          throw new Refusal(
              "the labeling options "
                  + option.spelling()
                  + " and "
                  + other.spelling()
                  + " contradict each other");
        }
      }
      selection =
          switch (option) {
            case FF -> Selection.FIRST_FAIL;
            case FFC -> Selection.MOST_CONSTRAINED;
            case MINI -> Selection.LEAST_MINIMUM;
            case MAXI -> Selection.GREATEST_MAXIMUM;
            case WDEG -> Selection.WEIGHTED_DEGREE;
            case WIDEST -> Selection.MOST_VALUES;
            case DEGREE -> Selection.DEGREE;
            case REGRET -> Selection.REGRET;
            default -> selection;
          };
      split =
          switch (option) {
            case ENUM -> Split.ENUMERATE;
            case BISECT -> Split.BISECT;
            case AVOID -> Split.AVOID;
            case MEDIAN -> Split.MEDIAN;
            case MIDDLE -> Split.MIDDLE;
            case RANDOM -> Split.RANDOM;
            case INTERVAL -> Split.INTERVAL;
            default -> split;
          };
    }
    return options.contains(Option.AUTO)
        ? AUTO
        : new LabelingStrategy(selection, split, options.contains(Option.DOWN));
  }

  /** Which unfixed variable comes next. Ties go to the leftmost. */
  public enum Selection {
    LEFTMOST,
    /** The smallest domain. */
    FIRST_FAIL,
    /** The smallest domain, then the most constraints. */
    MOST_CONSTRAINED,
    LEAST_MINIMUM,
    GREATEST_MAXIMUM,
    /** The least ratio of domain size to weighted degree (Boussemart et al., 2004). */
    WEIGHTED_DEGREE,
    MOST_VALUES,
    /** The most constraints. */
    DEGREE,
    /** The greatest gap between the two least values. */
    REGRET,
    /** See {@link FreeSearch}. */
    FREE
  }

  /** The branches of a node. */
  public enum Split {
    /** The variable takes its first value, or it does not. */
    STEP,
    /** One branch for each value. */
    ENUMERATE,
    /** One branch for each half. */
    BISECT,
    /** The variable does not take its first value, or it does. */
    AVOID,
    /** Like STEP, with the median value. */
    MEDIAN,
    /** Like STEP, with the value nearest to the mean of the bounds. */
    MIDDLE,
    /** Like STEP, with any value. */
    RANDOM,
    /** The first run of consecutive values, or the rest. Without holes, like BISECT. */
    INTERVAL
  }

  // Written out, since the generated methods of a record slow down start-up.
  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof LabelingStrategy other
        && selection == other.selection
        && split == other.split
        && descending == other.descending;
  }

  @Override
  public int hashCode() {
    return Objects.hash(selection, split, descending);
  }
}
