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
import dev.trestle.lang.machine.Delegate;
import dev.trestle.lang.machine.Frame;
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
import dev.trestle.mediator.parallel.Crew;
import dev.trestle.mediator.parallel.Feed;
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
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
  private final Function<Limits, Query> copies;
  private final boolean isCondition;
  private final boolean isAction;
  private final Map<Variable, Type> variables = new LinkedHashMap<>();

  /** Null once the goal has failed with an error, so that its memory is free again. */
  private @Nullable Machine machine;

  private @Nullable Term value;
  private @Nullable Recording recording;
  private @Nullable SharedSearch shared;
  private boolean started;
  private boolean proved;

  /** Without surroundings the run is a rehearsal, in which input and output are errors. */
  Query(
      Program program,
      Procedures procedures,
      Inference.Goal goal,
      Options options,
      @Nullable Surroundings surroundings) {
    this(program, procedures, goal, options, surroundings, new Limits(options.timeLimit()));
  }

  private Query(
      Program program,
      Procedures procedures,
      Inference.Goal goal,
      Options options,
      @Nullable Surroundings surroundings,
      Limits limits) {
    this.limits = limits;
    copies =
        own -> new Query(program, new Procedures(null), goal, options, Surroundings.silent(), own);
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

  /**
   * Lets a crew do the goal's first large search. It must come before the first answer is asked
   * for.
   *
   * @param countsOnly whether the crew may keep its answers, and only say how many it has {@link
   *     #counted}
   */
  public void share(Crew crew, boolean countsOnly) {
    if (crew.isAlone()) {
      return;
    }
    if (isAction) {
      throw new ProgramException(
          "this goal does input or output, so it cannot be split: each worker would do that again. Run it on one thread");
    }
    shared = new SharedSearch(crew, copies, limits, countsOnly);
    Feed.stopWhenDropped(this, shared::close);
    requireNonNull(machine).context().setDelegate(shared);
  }

  /** How many answers there are besides those that {@link #next} has given. */
  public long counted() {
    return shared == null ? 0 : shared.counted();
  }

  /** Goes through all answers, for a delegate that will throw its way out. */
  void runThrough(Delegate delegate) {
    requireNonNull(machine).context().setDelegate(delegate);
    onBehalf(() -> Stream.generate(this::search).anyMatch(step -> step != Step.ANSWER));
  }

  /** How many answers the rest of the goal has, up to a limit. Leaves the stores as they were. */
  long countAnswers(@Nullable Frame rest, long most) {
    Machine running = requireNonNull(machine);
    return running
        .mediator()
        .engine()
        .tentatively(
            () -> {
              long count = 0;
              for (Term found = running.resume(rest);
                  found != null;
                  found = count < most ? running.next() : null) {
                count += verdict(running.mediator()) == Verdict.REFUTED ? 0 : 1;
              }
              return count;
            });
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
      Verdict verdict = verdict(mediator);
      proved = verdict == Verdict.PROVED && machine.context().doubts().isEmpty();
      if (verdict != Verdict.REFUTED) {
        return Step.ANSWER;
      }
    }
    return limits.isOverrun() ? Step.STOPPED : Step.EXHAUSTED;
  }

  private Verdict verdict(Mediator mediator) {
    return Prover.settle(mediator) ? Exhaustion.verdict(mediator, variables) : Verdict.REFUTED;
  }

  private @Nullable Term start(Machine fresh) {
    started = true;
    return fresh.first(
        running ->
            Normalizer.totalValue(
                running, Thunk.of(running, procedure, variables.keySet().toArray(new Term[0]))));
  }

  /** Does work on the goal, and gives a refusal its place in the source. */
  <T> T onBehalf(Supplier<T> work) {
    try {
      return DeepStack.call(work);
    } catch (Refusal refusal) {
      throw failure(String.valueOf(refusal.getMessage()));
    }
  }

  private <T> T guarded(Supplier<T> work) {
    try {
      return onBehalf(work);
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
        statistics.total(Statistics::nodes),
        statistics.total(Statistics::failures),
        statistics.total(Statistics::propagations),
        statistics.total(Statistics::pivots),
        statistics.total(Statistics::mates),
        statistics.best());
  }

  /** Makes {@link #next} stop soon. Any thread may call this. */
  public void cancel() {
    limits.cancel();
  }

  /** Stops the goal's helpers, and closes the files that it left open. */
  @Override
  public void close() {
    if (shared != null) {
      shared.close();
    }
    guarded(
        () -> {
          if (streams != null) {
            streams.close();
          }
          return true;
        });
  }
}
