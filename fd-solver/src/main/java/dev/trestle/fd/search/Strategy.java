package dev.trestle.fd.search;

import dev.trestle.kernel.Refusal;
import java.util.List;

/** How labeling picks a variable, and how it splits that variable's domain. */
public record Strategy(Selection selection, Split split, boolean descending) {

  /** What the solver picks when it is left to choose. */
  public static final Strategy AUTO = new Strategy(Selection.WEIGHTED_DEGREE, Split.STEP, false);

  /** Throws a {@link Refusal} if two options contradict each other. */
  public static Strategy of(List<Option> options) {
    Selection selection = Selection.LEFTMOST;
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
            default -> selection;
          };
    }
    Split split = options.contains(Option.BISECT) ? Split.BISECT : Split.STEP;
    return options.contains(Option.AUTO)
        ? AUTO
        : new Strategy(
            selection,
            options.contains(Option.ENUM) ? Split.ENUMERATE : split,
            options.contains(Option.DOWN));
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
    WEIGHTED_DEGREE
  }

  /** The branches of a node. */
  public enum Split {
    /** The variable takes its first value, or it does not. */
    STEP,
    /** One branch for each value. */
    ENUMERATE,
    /** One branch for each half. */
    BISECT
  }
}
