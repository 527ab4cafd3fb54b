package dev.trestle.mediator.global;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.global.Disjunctive;
import dev.trestle.herbrand.Term;
import dev.trestle.mediator.expr.Formulas;
import java.util.List;
import java.util.function.BiFunction;

/**
 * {@code serialized starts durations}: no duration is negative, and no two tasks run at one time.
 */
public final class Serialized extends GlobalDefinition {
  public Serialized() {
    super("serialized", "ll");
  }

  @Override
  protected void validate(List<List<Term>> rows) {
    Ints.requireLength(name(), rows, rows.get(0).size());
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return rows.get(1).stream().allMatch(duration -> duration.atLeast(0));
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return fitsSchedule(rows);
  }

  static boolean fitsSchedule(List<List<IntVariable>> rows) {
    return rows.stream()
        .flatMap(List::stream)
        .allMatch(x -> x.isSmall() && Math.max(-x.min(), x.max()) <= Disjunctive.LIMIT);
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    Disjunctive.post(store.engine(), rows.get(0), rows.get(1));
    return true;
  }

  @Override
  protected Term decompose(List<List<Term>> rows) {
    List<Term> starts = rows.get(0);
    List<Term> durations = rows.get(1);
    BiFunction<Integer, Integer, Term> clears =
        (i, j) ->
            Formulas.or(
                Ints.eq(durations.get(i), 0),
                Ints.le(Ints.plus(starts.get(i), durations.get(i)), starts.get(j)));
    return Formulas.and(
        Ints.notNegative(durations),
        Ints.forAll(
            starts.size(),
            i -> Ints.forAll(i, j -> Formulas.or(clears.apply(i, j), clears.apply(j, i)))));
  }
}
