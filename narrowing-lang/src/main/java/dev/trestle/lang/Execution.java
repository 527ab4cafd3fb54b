package dev.trestle.lang;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.TermNode;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LongArithmetic;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.Verdict;
import dev.trestle.lang.compile.Procedures;
import dev.trestle.lang.machine.Context;
import dev.trestle.lang.machine.Frame;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.machine.Normalizer;
import dev.trestle.lang.machine.Procedure;
import dev.trestle.lang.machine.Streams;
import dev.trestle.lang.machine.Thunk;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.verdict.IntegerBounds;
import dev.trestle.lang.verdict.Verdicts;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.search.exact.Prover;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A goal on a machine of its own. It steps from one answer to the next, and shows none. */
final class Execution {
  final Machine machine;
  final List<Variable> variables;
  private final Procedure procedure;
  private boolean started;

  // The last answer.
  private @Nullable TermNode value;
  private boolean proved;

  Execution(
      Core.Rule goal,
      Procedures procedures,
      Options options,
      long callsBeforeBytecode,
      Streams streams,
      Limits limits) {
    Mediator mediator =
        new Mediator(new Settings(options.projection(), options.delayNonlinear()), limits);
    Trail trail = mediator.engine().trail();
    Context.Switches switches =
        new Context.Switches(
            options.cut(), options.totality(), options.tolerance(), callsBeforeBytecode);
    variables =
        goal.fresh().stream().map(local -> new Variable(trail, local.declaration())).toList();
    machine = new Machine(mediator, new Context(trail, switches, streams, variables));
    procedure =
        procedures.goal(
            new Core.Rule(
                List.copyOf(goal.fresh()),
                List.of(),
                goal.bindings(),
                goal.conditions(),
                goal.result()));
  }

  /** Moves to the next answer. Returns false if there is none, or if a limit was overrun. */
  boolean next() {
    while (!machine.mediator().engine().limits().isOverrun()) {
      value = started ? machine.next() : start();
      if (value == null) {
        break;
      }
      Verdict verdict = verdict();
      proved = verdict == Verdict.PROVED && machine.context().doubts().isEmpty();
      if (verdict != Verdict.REFUTED) {
        return true;
      }
    }
    return false;
  }

  private @Nullable TermNode start() {
    started = true;
    return machine.first(
        running ->
            Normalizer.totalValue(
                running, Thunk.of(running, procedure, variables.toArray(new TermNode[0]))));
  }

  private Verdict verdict() {
    Mediator mediator = machine.mediator();
    return IntegerBounds.post(mediator) && Prover.settle(mediator)
        ? Verdicts.of(machine)
        : Verdict.REFUTED;
  }

  TermNode value() {
    return requireNonNull(value);
  }

  boolean isProved() {
    return proved;
  }

  /** How many answers the rest of the goal has, up to a limit. Leaves the stores as they were. */
  long countAnswers(@Nullable Frame rest, long most) {
    return machine
        .mediator()
        .engine()
        .tentatively(
            () -> {
              long count = 0;
              for (TermNode found = machine.resume(rest);
                  found != null;
                  found = count < most ? machine.next() : null) {
                count += verdict() == Verdict.REFUTED ? 0 : 1;
              }
              return count;
            });
  }

  /** Does work on the goal with a deep stack, and gives a refusal its place in the source. */
  <T> T perform(Supplier<T> work) {
    try {
      return DeepStack.call(
          () -> LongArithmetic.within(machine.mediator().engine().limits(), work));
    } catch (Refusal refusal) {
      throw failure(String.valueOf(refusal.getMessage()));
    }
  }

  ProgramException failure(String message) {
    return new ProgramException(
        machine.mediator().origin() instanceof Place place
            ? new SourceError(place, message).render()
            : message);
  }
}
