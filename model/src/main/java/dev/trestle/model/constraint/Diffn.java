package dev.trestle.model.constraint;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.global.Resource;
import dev.trestle.fd.global.Timetable;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.model.expr.Formulas;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * {@code diffn xs ys widths heights}: of any two rectangles, one lies wholly left of the other or
 * wholly below it. No size is negative.
 */
public final class Diffn extends GlobalDefinition {
  public Diffn() {
    super("diffn", "llll");
  }

  @Override
  protected void validate(List<List<TermNode>> rows) {
    Ints.requireLength(name(), rows, rows.get(0).size());
  }

  @Override
  public boolean isDecomposed() {
    return true;
  }

  @Override
  public boolean accepts(List<List<IntVariable>> rows) {
    return rows.get(0).size() > 2 && Serialized.fitsSchedule(rows);
  }

  /** The rectangles that any line crosses must fit along it (Aggoun and Beldiceanu, 1993). */
  @Override
  public boolean post(FdStore store, List<List<IntVariable>> rows) {
    for (int axis = 0; axis < 2; axis++) {
      List<IntVariable> across = rows.get(1 - axis);
      List<IntVariable> sizes = rows.get(3 - axis);
      long low = across.stream().mapToLong(IntVariable::min).min().orElseThrow();
      long high =
          IntStream.range(0, across.size())
              .mapToLong(i -> across.get(i).max() + sizes.get(i).max())
              .max()
              .orElseThrow();
      Timetable.postProfile(
          new Resource(
              rows.get(axis),
              rows.get(2 + axis),
              sizes,
              List.of(),
              store.constant(Rational.of(high - low))));
    }
    return true;
  }

  @Override
  protected TermNode evaluate(List<List<TermNode>> rows) {
    return Compound.of(GroundTasks.areApart(rows.get(0), rows.get(1), rows.get(2), rows.get(3)));
  }

  @Override
  protected TermNode decompose(List<List<TermNode>> rows) {
    BiFunction<Integer, Integer, TermNode> before =
        (i, j) ->
            Ints.exists(
                2,
                axis ->
                    Ints.le(
                        Ints.plus(rows.get(axis).get(i), rows.get(2 + axis).get(i)),
                        rows.get(axis).get(j)));
    return Formulas.and(
        Ints.forAll(2, axis -> Ints.notNegative(rows.get(2 + axis))),
        Ints.forAll(
            rows.get(0).size(),
            i -> Ints.forAll(i, j -> Formulas.or(before.apply(i, j), before.apply(j, i)))));
  }
}
