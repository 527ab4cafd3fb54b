package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Refusal;
import java.util.List;

/** One kind of global constraint: how it is written, how it prunes, and what it means. */
public abstract class GlobalDefinition {
  private final String name;
  private final String shape;

  /**
   * Makes a definition.
   *
   * @param shape a letter for each argument in the language: l for a list, i for one integer, and t
   *     for a table of all the remaining rows
   */
  protected GlobalDefinition(String name, String shape) {
    this.name = name;
    this.shape = shape;
  }

  public final String name() {
    return name;
  }

  public final String shape() {
    return shape;
  }

  /** Throws a {@link Refusal} that says what is wrong with the arguments, if anything is. */
  protected void validate(List<List<TermNode>> rows) {}

  /** Restricts the variables to what the constraint plainly implies, whatever their size. */
  public boolean bound(List<List<IntVariable>> rows) {
    return true;
  }

  /**
   * Whether {@link #post} can work with the variables. Until it can, the decomposition stands in.
   */
  public boolean accepts(List<List<IntVariable>> rows) {
    return rows.stream().flatMap(List::stream).allMatch(IntVariable::isSmall);
  }

  /**
   * Whether the decomposition is always posted, and {@link #post} adds only what follows from it.
   */
  public boolean isDecomposed() {
    return false;
  }

  public abstract boolean post(FdStore store, List<List<IntVariable>> rows);

  /** The meaning, with no new variables, so that it can stand under a negation. */
  protected abstract TermNode decompose(List<List<TermNode>> rows);

  /**
   * The truth of the constraint when every operand is a numeral. Each solution is checked by this,
   * so a definition whose decomposition is large gives a direct test instead.
   */
  protected TermNode evaluate(List<List<TermNode>> rows) {
    return decompose(rows);
  }

  /** Whether the domains alone say all that is left to say, so an answer need not show it. */
  public boolean isSettled(List<List<TermNode>> rows) {
    return false;
  }
}
