package dev.trestle.lang;

import static java.util.Objects.requireNonNull;

import dev.trestle.Report;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Term;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.Trail;
import dev.trestle.kernel.Verdict;
import dev.trestle.lang.answer.AnswerWriter;
import dev.trestle.lang.answer.Exhaustion;
import dev.trestle.lang.answer.ValueReader;
import dev.trestle.lang.compile.Procedures;
import dev.trestle.lang.machine.Context;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.machine.Normalizer;
import dev.trestle.lang.machine.Procedure;
import dev.trestle.lang.machine.Streams;
import dev.trestle.lang.machine.Thunk;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.DataType;
import dev.trestle.lang.types.Definition;
import dev.trestle.lang.types.Entity;
import dev.trestle.lang.types.Inference;
import dev.trestle.lang.types.Lists;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.mediator.report.Page;
import dev.trestle.mediator.report.Recording;
import dev.trestle.mediator.search.Prover;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A running goal. It finds its answers one at a time, as they are asked for. */
public final class Query implements AutoCloseable {
  /** What came of looking for another answer. */
  public enum Step {
    ANSWER,
    EXHAUSTED,
    STOPPED
  }

  /** The work done so far. For an optimisation, also the best objective found. */
  public record Progress(
      long nodes,
      long failures,
      long propagations,
      long pivots,
      long mates,
      @Nullable Rational best) {}

  private final Limits limits;
  private final Statistics statistics;
  private final @Nullable Streams streams;
  private final Procedure procedure;
  private final boolean isCondition;
  private final boolean isAction;
  private final Map<Variable, Type> variables = new LinkedHashMap<>();

  /** Null once the goal has failed with an error, so that its memory is free again. */
  private @Nullable Machine machine;

  private @Nullable Term value;
  private @Nullable Recording recording;
  private boolean started;
  private boolean proved;

  /** Without surroundings the run is a rehearsal, in which input and output are errors. */
  Query(
      Program program,
      Procedures procedures,
      Inference.Goal goal,
      Options options,
      @Nullable Surroundings surroundings) {
    limits = new Limits(options.timeLimit());
    Mediator mediator =
        new Mediator(new Settings(options.projection(), options.delayNonlinear()), limits);
    Trail trail = mediator.engine().trail();
    statistics = mediator.engine().statistics();
    streams =
        surroundings == null
            ? null
            : new Streams(surroundings.input(), surroundings.output(), surroundings.directory());
    machine =
        new Machine(
            mediator,
            new Context(
                trail,
                new Context.Switches(
                    options.cut(),
                    options.totality(),
                    options.tolerance(),
                    program.callsBeforeBytecode),
                streams));
    Core.Rule rule = goal.rule();
    Entity run = requireNonNull(Program.libraryScope().find("run'"));
    isCondition = goal.type().is(DataType.BOOL);
    isAction = goal.type().is(((Type.Applied) run.scheme().type().argument(0)).head());
    List<Core> conditions = new ArrayList<>(rule.conditions());
    Core result = rule.result();
    if (isCondition) {
      conditions.add(result);
      result = new Core.Literal(Compound.TRUE);
    } else if (isAction) {
      result =
          new Core.Global(((Definition) run).place(), run, List.of(Type.fresh()), List.of(result));
    }
    rule.fresh().forEach(local -> variables.put(new Variable(trail, local.name()), local.type()));
    procedure =
        procedures.goal(
            new Core.Rule(
                List.copyOf(rule.fresh()), List.of(), rule.bindings(), conditions, result));
  }

  /** Adds this run to a report. It must come before the first answer is asked for. */
  public void recordInto(Report report) {
    recording =
        Page.of(report)
            .record(
                requireNonNull(machine).mediator(),
                origin ->
                    origin instanceof Place place
                        ? new Recording.Source(
                            place.file().name() + ":" + place.line(), place.lineText())
                        : new Recording.Source("", ""));
  }

  private Step recorded(Step step) {
    if (recording != null) {
      if (step == Step.ANSWER) {
        recording.answer(() -> answer(false).toString());
      }
      recording.conclude(
          step == Step.ANSWER
              ? "stopped at an answer"
              : step == Step.EXHAUSTED ? "complete" : "stopped at a limit");
    }
    return step;
  }

  /** Looks for the next answer. Throws a {@link ProgramException} on a run-time error. */
  public Step next() {
    return guarded(
        () -> {
          try {
            return recorded(search());
          } catch (LimitReached limit) {
            machine = null;
            return recorded(Step.STOPPED);
          }
        });
  }

  private Step search() {
    while (machine != null && !limits.isOverrun()) {
      Mediator mediator = machine.mediator();
      value = started ? machine.next() : start(machine);
      if (value == null) {
        break;
      }
      Verdict verdict =
          Prover.settle(mediator) ? Exhaustion.verdict(mediator, variables) : Verdict.REFUTED;
      proved = verdict == Verdict.PROVED && machine.context().doubts().isEmpty();
      if (verdict != Verdict.REFUTED) {
        return Step.ANSWER;
      }
    }
    return limits.isOverrun() ? Step.STOPPED : Step.EXHAUSTED;
  }

  private @Nullable Term start(Machine fresh) {
    started = true;
    return fresh.first(
        running ->
            Normalizer.totalValue(
                running, Thunk.of(running, procedure, variables.keySet().toArray(new Term[0]))));
  }

  private <T> T guarded(Supplier<T> work) {
    try {
      return DeepStack.call(work);
    } catch (Refusal refusal) {
      throw failure(String.valueOf(refusal.getMessage()));
    } catch (LimitReached limit) {
      throw failure(limit.getMessage() + " while the answer was being written");
    } catch (OutOfMemoryError full) {
      machine = null;
      value = null;
      variables.clear();
      throw new ProgramException(
          "out of memory: the goal needs more than "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB. Does a recursion or a list never end?");
    }
  }

  private ProgramException failure(String message) {
    Object origin = machine == null ? null : machine.mediator().origin();
    machine = null;
    return new ProgramException(
        origin instanceof Place place ? new SourceError(place, message).render() : message);
  }

  /** Whether an alternative is left to try. It may still fail. */
  public boolean mayHaveMore() {
    return machine != null && machine.hasAlternatives();
  }

  /** Whether the goal is of type bool, and so has no value to show. */
  public boolean isCondition() {
    return isCondition;
  }

  /** Whether the goal is an input/output action. */
  public boolean isAction() {
    return isAction;
  }

  /** The answer just found. Unless it is wanted in full, a very long fraction is abbreviated. */
  public Answer answer(boolean inFull) {
    return guarded(
        () -> {
          AnswerWriter writer = writer(proved, inFull);
          Term result = requireNonNull(value);
          boolean silent =
              isCondition
                  || (isAction
                      && result instanceof Compound unit
                      && unit.symbol() == Lists.tuple(0));
          Context context = requireNonNull(machine).context();
          return new Answer(
              silent ? null : writer.value(result),
              writer.bindings(),
              writer.constraints(context.totals()),
              proved,
              context.doubts().stream().distinct().toList());
        });
  }

  /** The goal's variables by name, and under the empty name its value, at the answer just found. */
  public <T> Map<String, T> values(ValueReader<T> reader) {
    return guarded(
        () -> {
          AnswerWriter writer = writer(proved, true);
          Map<String, T> values =
              new LinkedHashMap<>(Map.of("", writer.read(requireNonNull(value), reader)));
          for (Variable variable : variables.keySet()) {
            if (!requireNonNull(variable.name()).startsWith("_")) {
              values.put(variable.name(), writer.read(variable, reader));
            }
          }
          return values;
        });
  }

  /** What each store holds at the answer just found, and what crossed the bridges. */
  public String stores() {
    return guarded(() -> writer(false, false).stores());
  }

  private AnswerWriter writer(boolean omitLocal, boolean inFull) {
    List<Variable> shown =
        variables.keySet().stream()
            .filter(variable -> !requireNonNull(variable.name()).startsWith("_"))
            .toList();
    return new AnswerWriter(
        requireNonNull(machine).mediator(), shown, requireNonNull(value), omitLocal, inFull);
  }

  /** After no answer: a line on the non-linear constraint that was last refuted, if one was. */
  public Optional<String> refutation() {
    Nonlinear refuted =
        machine == null || machine.mediator().reals().delaysNonlinear()
            ? null
            : machine.mediator().reals().intervals().refuted();
    if (refuted == null || !(refuted.origin() instanceof Place place)) {
      return Optional.empty();
    }
    return Optional.of(
        place
            + ": the non-linear constraint `"
            + place.text().replaceAll("\\s+", " ")
            + "` was refuted; `--nonlinear delay` lets it wait, and gives TOY's conditional answer");
  }

  /** Any thread may ask. */
  public Progress progress() {
    return new Progress(
        statistics.nodes(),
        statistics.failures(),
        statistics.propagations(),
        statistics.pivots(),
        statistics.mates(),
        statistics.best());
  }

  /** Makes {@link #next} stop soon. Any thread may call this. */
  public void cancel() {
    limits.cancel();
  }

  /** Closes the files that the goal left open. */
  @Override
  public void close() {
    guarded(
        () -> {
          if (streams != null) {
            streams.close();
          }
          return true;
        });
  }
}
