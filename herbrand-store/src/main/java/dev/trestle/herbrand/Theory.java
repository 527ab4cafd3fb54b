package dev.trestle.herbrand;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the store needs from whoever owns the {@link Foreign} terms. */
public interface Theory {
  /** The constant that the term is known to equal, or the term itself. */
  TermNode simplify(Foreign term);

  /** What a variable is bound to when it must equal the term, or null if nothing can. */
  @Nullable TermNode adopt(Foreign term);

  /** Posts that two terms are equal. One is foreign, and neither is a variable. */
  boolean equate(TermNode left, TermNode right);

  /** Posts that at least one pair differs. Each pair has a foreign side. */
  boolean separate(List<Pair> pairs);
}
