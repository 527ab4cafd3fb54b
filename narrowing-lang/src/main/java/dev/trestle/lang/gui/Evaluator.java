package dev.trestle.lang.gui;

import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LongArithmetic;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Verdict;
import dev.trestle.lang.machine.ChoicePoint;
import dev.trestle.lang.machine.Copies;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.machine.Normalizer;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.verdict.Verdicts;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.mediator.answer.Residuals;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Graphs;
import dev.trestle.real.interval.Interval;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates one term after another on a machine of its own. Each keeps its first value, with the
 * bindings that led to it, so later terms share its work and agree with it.
 */
final class Evaluator {
  /** A value without variables, which any machine may use. */
  record Value(TermNode term, boolean isProved, List<String> doubts) {}

  final Machine machine;

  Evaluator(Machine model, Limits limits) {
    Mediator given = model.mediator();
    Mediator mediator =
        new Mediator(
            new Settings(given.projector().isOn(), given.reals().delaysNonlinear()), limits);
    machine = new Machine(mediator, model.context().sibling(mediator.engine().trail()));
  }

  /**
   * Returns null if the term has no value. After a {@link Refusal} or a limit, this is of no more
   * use.
   */
  @Nullable Value first(TermNode term) {
    return LongArithmetic.within(machine.mediator().engine().limits(), () -> search(term))
        .orElse(null);
  }

  private Optional<Value> search(TermNode term) {
    ChoicePoint barrier = machine.pushChoice(exhausted -> null);
    for (TermNode found = machine.first(running -> Normalizer.totalValue(running, term));
        found != null;
        found = machine.next()) {
      Verdict verdict = Verdicts.of(machine);
      if (verdict != Verdict.REFUTED) {
        machine.cut(barrier);
        return Optional.of(
            new Value(
                ground(machine, term),
                verdict == Verdict.PROVED && machine.context().doubts().isEmpty(),
                machine.context().doubts().stream().distinct().toList()));
      }
    }
    return Optional.empty();
  }

  /** A copy of a normal form that needs nothing from the stores of its machine. */
  static TermNode ground(Machine machine, TermNode term) {
    return Copies.of(
        term,
        leaf -> {
          TermNode value = leaf instanceof Foreign ? machine.mediator().simplify(leaf) : leaf;
          if (!(value instanceof Variable) && Graphs.unknowns(value).isEmpty()) {
            return value;
          }
          Interval range = new Residuals(machine.mediator(), List.of()).tightEnclosure(value);
          if (range == null) {
            throw new Refusal(
                "the state of a page, and what its controls keep, must have no unknowns");
          }
          return Exprs.enclosed(range);
        });
  }

  /** An error of the latest evaluation, with its place in the source. */
  String explain(Refusal refusal) {
    String message = String.valueOf(refusal.getMessage());
    return machine.mediator().origin() instanceof Place place ? place + ": " + message : message;
  }
}
