package dev.trestle.lang.library;

import dev.trestle.herbrand.Foreign;
import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Verdict;
import dev.trestle.lang.machine.ChoicePoint;
import dev.trestle.lang.machine.Copies;
import dev.trestle.lang.machine.Frame;
import dev.trestle.lang.machine.Invocation;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.machine.Normalizer;
import dev.trestle.lang.types.Lists;
import dev.trestle.lang.verdict.Verdicts;
import dev.trestle.mediator.answer.Residuals;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Graphs;
import dev.trestle.real.interval.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the values of an expression in a search of its own, which leaves no trace in any store.
 */
final class Collector {
  private final Machine machine;
  private final long wanted;
  private final long firstEpoch;
  private final int firstUnknown;
  private final List<TermNode> values = new ArrayList<>();

  /** What to do once the search is undone, so that the values make sense outside it. */
  private final List<BooleanSupplier> afterwards = new ArrayList<>();

  private Collector(Machine machine, long wanted) {
    this.machine = machine;
    this.wanted = wanted;
    this.firstEpoch = machine.trail().epoch() + 1;
    this.firstUnknown = machine.mediator().unknownCount();
  }

  static @Nullable TermNode collect(Invocation call, TermNode expression, long wanted) {
    return wanted <= 0
        ? Lists.NIL
        : call.machine().suspend(machine -> new Collector(machine, wanted).start(expression));
  }

  private @Nullable TermNode start(TermNode expression) {
    ChoicePoint barrier = machine.pushChoice(exhausted -> finish());
    machine.context().beginCollecting();
    int doubts = machine.context().doubts().size();
    machine.pushFrame(
        Frame.retrying(
            found -> {
              Verdict verdict = Verdicts.of(machine);
              if (verdict == Verdict.REFUTED) {
                return null;
              }
              if (verdict == Verdict.UNDECIDED || machine.context().doubts().size() > doubts) {
                doubt("a collected value was itself conditional");
              }
              values.add(Copies.of(expression, this::copyLeaf));
              if (values.size() < wanted) {
                return null;
              }
              machine.backtrackTo(barrier);
              return finish();
            }));
    return Normalizer.totalValue(machine, expression);
  }

  private @Nullable TermNode finish() {
    return afterwards.stream().allMatch(BooleanSupplier::getAsBoolean) ? Lists.of(values) : null;
  }

  private void doubt(String reason) {
    afterwards.add(
        () -> {
          machine.context().doubt(reason);
          return true;
        });
  }

  private TermNode copyLeaf(TermNode leaf) {
    if (leaf instanceof Variable variable && variable.birth() >= firstEpoch) {
      if (variable.isConstrained()) {
        doubt("a collected variable has lost its constraints");
      }
      return new Variable(machine.trail());
    }
    TermNode value = leaf instanceof Foreign ? machine.mediator().simplify(leaf) : leaf;
    if (Graphs.unknowns(value).stream().allMatch(unknown -> unknown.index() < firstUnknown)) {
      return value;
    }
    Variable standIn = new Variable(machine.trail());
    Interval range = new Residuals(machine.mediator(), List.of()).tightEnclosure(value);
    if (range == null) {
      doubt("a collected variable has lost its constraints");
    } else {
      afterwards.add(() -> machine.unify(standIn, Exprs.enclosed(range)));
    }
    return standIn;
  }
}
