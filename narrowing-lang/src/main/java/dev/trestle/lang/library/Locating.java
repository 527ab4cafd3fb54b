package dev.trestle.lang.library;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.Term;
import dev.trestle.kernel.Relation;
import dev.trestle.lang.machine.Action;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Machine;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.expr.Formulas;
import dev.trestle.mediator.expr.Sort;
import dev.trestle.mediator.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Isolator;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code locate}: one answer for each isolated solution of the real constraints. */
final class Locating implements Action {
  private final List<Term> terms;
  private final List<RealVariable> variables;
  private final Iterator<List<Interval>> boxes;

  private Locating(List<Term> terms, List<RealVariable> variables, Iterator<List<Interval>> boxes) {
    this.terms = terms;
    this.variables = variables;
    this.boxes = boxes;
  }

  static @Nullable Term locate(Invocation call) {
    call.effect();
    Mediator mediator = call.mediator();
    List<Term> terms = new ArrayList<>();
    List<RealVariable> variables = new ArrayList<>();
    for (Term term : call.numbers(call.raw(0), Sort.REAL)) {
      Unknown unknown = term instanceof Unknown given ? given : mediator.newUnknown(Sort.REAL);
      call.require(
          unknown == term
              || mediator.post(Formulas.compare(Sort.REAL, unknown, Relation.EQ, term)));
      terms.add(unknown);
      variables.add(mediator.real(unknown));
    }
    Iterator<List<Interval>> boxes = Isolator.locate(mediator.reals(), variables).iterator();
    return boxes.hasNext() ? call.machine().suspend(new Locating(terms, variables, boxes)) : null;
  }

  @Override
  public @Nullable Term run(Machine machine) {
    List<Interval> box = boxes.next().stream().map(Isolator::padded).toList();
    if (boxes.hasNext()) {
      machine.pushChoice(this);
    }
    boolean isolated = box.stream().allMatch(Interval::isTight);
    List<Rational> point =
        isolated ? Isolator.exactPoint(machine.mediator().reals(), variables, box) : null;
    if (!isolated) {
      machine.context().doubt("`locate` could not isolate a solution here");
    }
    for (int i = 0; i < terms.size(); i++) {
      if (!machine.post(
          point == null
              ? Formulas.within(terms.get(i), box.get(i))
              : Formulas.compare(Sort.REAL, terms.get(i), Relation.EQ, Numeral.of(point.get(i))))) {
        return null;
      }
    }
    return Compound.TRUE;
  }
}
