package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.global.Resource;
import dev.trestle.fd.global.Timetable;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import java.util.List;
import java.util.function.Function;

/**
 * {@code cumulative starts durations demands capacity}: the tasks that run at any time demand no
 * more than the capacity. Only starts may be negative. The optional kind has a list of presences, 0
 * or 1, before the capacity.
 */
public final class Cumulative extends GlobalDefinition {
  private final boolean optional;

  public Cumulative(boolean optional) {
    super(optional ? "cumulative_optional" : "cumulative", optional ? "lllli" : "llli");
    this.optional = optional;
  }

  @Override
  protected void validate(List<List<TermNode>> rows) {
    Ints.requireLength(name(), rows.subList(0, rows.size() - 1), rows.get(0).size());
  }

  private <T> List<T> presences(List<List<T>> rows) {
    return optional ? rows.get(3) : List.of();
  }

  private static <T> T capacity(List<List<T>> rows) {
    return rows.get(rows.size() - 1).get(0);
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return rows.stream().skip(1).flatMap(List::stream).allMatch(amount -> amount.atLeast(0))
        && Ints.restrict(presences(rows), IntegerSet.range(0, 1));
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return Serialized.fitsSchedule(rows);
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    Timetable.post(
        new Resource(rows.get(0), rows.get(1), rows.get(2), presences(rows), capacity(rows)));
    return true;
  }

  @Override
  protected TermNode evaluate(List<List<TermNode>> rows) {
    return Compound.of(
        GroundTasks.fit(rows.get(0), rows.get(1), rows.get(2), presences(rows), capacity(rows)));
  }

  /** The load can rise only when a task starts. */
  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> starts = rows.get(0);
    List<TermNode> presences = presences(rows);
    Function<TermNode, TermNode> loadAt =
        time ->
            Ints.sum(
                starts.size(),
                i -> {
                  TermNode running =
                      Formulas.all(
                          List.of(
                              optional ? Ints.eq(presences.get(i), 1) : Compound.TRUE,
                              Ints.le(starts.get(i), time),
                              Ints.lt(time, Ints.plus(starts.get(i), rows.get(1).get(i)))));
                  return Ints.times(Exprs.indicator(running), rows.get(2).get(i));
                });
    return Formulas.all(
        List.of(
            Ints.forAll(rows.size() - 1, row -> Ints.notNegative(rows.get(row + 1))),
            Ints.forAll(presences.size(), i -> Ints.between(presences.get(i), 0, 1)),
            Ints.forAll(starts.size(), j -> Ints.le(loadAt.apply(starts.get(j)), capacity(rows)))));
  }
}
