package dev.trestle.mediator.global;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.global.Timetable;
import dev.trestle.herbrand.Term;
import dev.trestle.mediator.expr.Exprs;
import dev.trestle.mediator.expr.Formulas;
import java.util.List;
import java.util.function.Function;

/**
 * {@code cumulative starts durations demands capacity}: the tasks that run at any time demand no
 * more than the capacity. Only starts may be negative.
 */
public final class Cumulative extends GlobalDefinition {
  public Cumulative() {
    super("cumulative", "llli");
  }

  @Override
  protected void validate(List<List<Term>> rows) {
    Ints.requireLength(name(), rows.subList(0, 3), rows.get(0).size());
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return rows.stream().skip(1).flatMap(List::stream).allMatch(amount -> amount.atLeast(0));
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return Serialized.fitsSchedule(rows);
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    Timetable.post(rows.get(0), rows.get(1), rows.get(2), rows.get(3).get(0));
    return true;
  }

  /** The load can rise only when a task starts. */
  @Override
  protected Term decompose(List<List<Term>> rows) {
    List<Term> starts = rows.get(0);
    Function<Term, Term> loadAt =
        time ->
            Ints.sum(
                starts.size(),
                i -> {
                  Term running =
                      Formulas.and(
                          Ints.le(starts.get(i), time),
                          Ints.lt(time, Ints.plus(starts.get(i), rows.get(1).get(i))));
                  return Ints.times(Exprs.indicator(running), rows.get(2).get(i));
                });
    return Formulas.and(
        Ints.forAll(3, row -> Ints.notNegative(rows.get(row + 1))),
        Ints.forAll(starts.size(), j -> Ints.le(loadAt.apply(starts.get(j)), rows.get(3).get(0))));
  }
}
