package dev.trestle.lang.library;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.lang.machine.Action;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Machine;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.Isolator;
import dev.trestle.search.nonlinear.ExactRoots;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code locate}: one answer for each isolated solution of the real constraints. */
final class Locating implements Action {
  /** Each posts one answer, and says whether that succeeded. */
  private final Iterator<Predicate<Machine>> answers;

  private Locating(Iterator<Predicate<Machine>> answers) {
    this.answers = answers;
  }

  static @Nullable TermNode locate(Invocation call) {
    call.effect();
    Mediator mediator = call.mediator();
    List<TermNode> terms = new ArrayList<>();
    List<RealVariable> variables = new ArrayList<>();
    for (TermNode term : call.numbers(call.raw(0), Sort.REAL)) {
      Unknown unknown = term instanceof Unknown given ? given : mediator.newUnknown(Sort.REAL);
      call.require(
          unknown == term
              || mediator.post(Formulas.compare(Sort.REAL, unknown, Relation.EQ, term)));
      terms.add(unknown);
      variables.add(mediator.real(unknown));
    }
    ExactRoots roots = new ExactRoots(mediator, terms);
    List<TermNode> exact = roots.isolate();
    Stream<Predicate<Machine>> answers =
        exact != null
            ? exact.stream().map(formula -> machine -> machine.post(formula))
            : Isolator.locate(mediator.reals(), variables, roots::refutesIntervals).stream()
                .map(box -> machine -> enter(machine, roots, terms, variables, box));
    Locating locating = new Locating(answers.iterator());
    return locating.answers.hasNext() ? call.machine().suspend(locating) : null;
  }

  @Override
  public @Nullable TermNode run(Machine machine) {
    Predicate<Machine> answer = answers.next();
    if (answers.hasNext()) {
      machine.pushChoice(this);
    }
    return answer.test(machine) ? Compound.TRUE : null;
  }

  private static boolean enter(
      Machine machine,
      ExactRoots roots,
      List<TermNode> terms,
      List<RealVariable> variables,
      List<Interval> found) {
    List<Interval> box = found.stream().map(Isolator::padded).toList();
    boolean isolated = box.stream().allMatch(Interval::isTight);
    List<Rational> point =
        isolated ? Isolator.exactPoint(machine.mediator().reals(), variables, box) : null;
    point = isolated && point == null ? roots.rationalPoint(box) : point;
    if (!isolated) {
      machine.context().doubt("`locate` could not isolate a solution here");
    }
    for (int i = 0; i < terms.size(); i++) {
      if (!machine.post(
          point == null
              ? Formulas.within(terms.get(i), box.get(i))
              : Formulas.compare(Sort.REAL, terms.get(i), Relation.EQ, Numeral.of(point.get(i))))) {
        return false;
      }
    }
    return true;
  }
}
