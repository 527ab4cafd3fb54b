package dev.trestle.mediator.global;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Term;
import java.util.List;

/** One kind of global constraint: how it is written, how it prunes, and what it means. */
public interface GlobalDefinition {
  /** The name in the language. */
  String name();

  /**
   * One letter for each argument in the language: l for a list, i for one integer, t for a table of
   * all the remaining rows.
   */
  String shape();

  /** Throws a {@link Refusal} that says what is wrong with the arguments, if anything is. */
  default void validate(List<List<Term>> rows) {}

  /** Restricts the variables to the bounds that the constraint plainly implies. */
  default boolean bound(List<List<IntVariable>> rows) {
    return true;
  }

  /**
   * Whether {@link #post} can work with the variable. Until all can, the decomposition stands in.
   */
  default boolean accepts(IntVariable variable) {
    return variable.isSmall();
  }

  boolean post(FdStore store, List<List<IntVariable>> rows);

  /** The meaning, with no new variables, so that it can stand under a negation. */
  Term decompose(List<List<Term>> rows);

  /** Whether the domains alone say all that is left to say, so an answer need not show it. */
  default boolean isSettled(List<List<Term>> rows) {
    return rows.stream().flatMap(List::stream).filter(term -> !(term instanceof Numeral)).count()
        == 0;
  }
}
