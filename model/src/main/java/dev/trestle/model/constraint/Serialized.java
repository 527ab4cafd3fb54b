package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.fd.global.Disjunctive;
import dev.trestle.fd.global.Resource;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Formulas;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;

/**
 * {@code serialized starts durations}: no duration is negative, and no two tasks run at one time.
 * The optional kind has a third list, with 1 for each task that is present and 0 for one that is
 * not.
 */
public final class Serialized extends GlobalDefinition {
  private final boolean optional;

  public Serialized(boolean optional) {
    super(optional ? "serialized_optional" : "serialized", optional ? "lll" : "ll");
    this.optional = optional;
  }

  @Override
  protected void validate(List<List<TermNode>> rows) {
    Ints.requireLength(name(), rows, rows.get(0).size());
  }

  private <T> List<T> presences(List<List<T>> rows) {
    return optional ? rows.get(2) : List.of();
  }

  @Override
  public boolean bound(List<List<IntVariable>> rows) {
    return rows.get(1).stream().allMatch(duration -> duration.atLeast(0))
        && Ints.restrict(presences(rows), IntegerSet.range(0, 1));
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return fitsSchedule(rows);
  }

  static boolean fitsSchedule(List<List<IntVariable>> rows) {
    return rows.stream()
        .flatMap(List::stream)
        .allMatch(x -> x.isSmall() && Math.max(-x.min(), x.max()) <= Resource.LIMIT);
  }

  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    Disjunctive.post(new Resource(rows.get(0), rows.get(1), List.of(), presences(rows), null));
    return true;
  }

  @Override
  protected TermNode evaluate(List<List<TermNode>> rows) {
    TermNode one = Numeral.of(1);
    List<TermNode> demands = Collections.nCopies(rows.get(0).size(), one);
    return Compound.of(GroundTasks.fit(rows.get(0), rows.get(1), demands, presences(rows), one));
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    List<TermNode> starts = rows.get(0);
    List<TermNode> durations = rows.get(1);
    List<TermNode> presences = presences(rows);
    BiFunction<Integer, Integer, TermNode> clears =
        (i, j) ->
            Formulas.any(
                List.of(
                    optional ? Ints.eq(presences.get(i), 0) : Compound.FALSE,
                    Ints.eq(durations.get(i), 0),
                    Ints.le(Ints.plus(starts.get(i), durations.get(i)), starts.get(j))));
    return Formulas.all(
        List.of(
            Ints.notNegative(durations),
            Ints.forAll(presences.size(), i -> Ints.between(presences.get(i), 0, 1)),
            Ints.forAll(
                starts.size(),
                i -> Ints.forAll(i, j -> Formulas.or(clears.apply(i, j), clears.apply(j, i))))));
  }
}
