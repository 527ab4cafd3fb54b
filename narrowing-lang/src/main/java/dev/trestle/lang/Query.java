package dev.trestle.lang;

import static java.util.Objects.requireNonNull;

import dev.trestle.Report;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Variable;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Refusal;
import dev.trestle.kernel.Statistics;
import dev.trestle.lang.answer.AnswerWriter;
import dev.trestle.lang.answer.ValueReader;
import dev.trestle.lang.compile.Procedures;
import dev.trestle.lang.machine.Context;
import dev.trestle.lang.machine.Machine;
import dev.trestle.lang.machine.PagePart;
import dev.trestle.lang.machine.Streams;
import dev.trestle.lang.machine.UserNames;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.DataType;
import dev.trestle.lang.types.Entity;
import dev.trestle.lang.types.FunctionDefinition;
import dev.trestle.lang.types.Inference;
import dev.trestle.lang.types.Lists;
import dev.trestle.lang.types.Type;
import dev.trestle.mediator.access.ReportAccess;
import dev.trestle.mediator.parallel.Feed;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.number.Rational;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.search.report.Recording;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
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
      Map<String, Long> counters,
      @Nullable Rational best) {}

  /** How long a page may look for the cause of a failure. */
  private static final Duration PAGE_PATIENCE = Duration.ofSeconds(20);

  private final Limits limits;
  private final List<String> warnings;
  private Statistics statistics;
  private final Supplier<Execution> naming;
  private final Inputs inputs;
  private final Streams streams;
  private final Function<Limits, Execution> copies;
  private final boolean isCondition;
  private final boolean isAction;
  private final boolean isExpression;
  private final Type valueType;

  /** Null once the goal has stopped or failed with an error, so that its memory is free again. */
  private @Nullable Execution execution;

  private @Nullable Recording recording;
  private @Nullable SharedSearch shared;

  /** The streams are those of the inputs. */
  Query(
      Program program,
      Procedures procedures,
      Inference.Goal goal,
      Options options,
      Inputs inputs,
      Streams streams) {
    Entity run = requireNonNull(Program.libraryScope().find("run'"));
    isCondition = goal.type().is(DataType.BOOL);
    isAction = goal.type().is(((Type.Applied) run.scheme().type().argument(0)).head());
    Core.Rule given = goal.rule();
    isExpression =
        !isAction
            && given.fresh().isEmpty()
            && given.conditions().isEmpty()
            && given.bindings().isEmpty();
    valueType = isAction ? goal.type().argument(0) : goal.type();
    List<Core> conditions = new ArrayList<>(given.conditions());
    Core result = given.result();
    if (isCondition) {
      conditions.add(result);
      result = new Core.Literal(Compound.TRUE);
    } else if (isAction) {
      result =
          new Core.Global(
              ((FunctionDefinition) run).place(), run, List.of(Type.fresh()), List.of(result));
    }
    Core.Rule rule =
        new Core.Rule(given.patterns(), given.fresh(), given.bindings(), conditions, result);
    long calls = program.callsBeforeBytecode;
    limits = new Limits(options.timeLimit());
    this.inputs = inputs;
    this.streams = streams;
    execution = new Execution(rule, procedures, options, calls, streams, limits);
    statistics = execution.machine.mediator().engine().statistics();
    execution
        .machine
        .context()
        .setExplainer(
            (part, outer) ->
                new Explanation(program, goal, options.withTimeLimit(PAGE_PATIENCE), inputs)
                    .causeOnPage(part, outer));
    warnings = goal.warnings();
    naming = () -> new Execution(rule, Procedures.keepingNames(), options, calls, streams, limits);
    copies = own -> new Execution(rule, new Procedures(), options, calls, silentStreams(), own);
  }

  private static Streams silentStreams() {
    Surroundings silent = Surroundings.silent();
    return new Inputs(silent.directory()).recording(silent.input(), silent.output());
  }

  /** What the goal has read so far. */
  public Inputs inputs() {
    return inputs;
  }

  private Execution running() {
    return requireNonNull(execution);
  }

  /** What is suspicious in the goal but not wrong, ready to show. */
  public List<String> warnings() {
    return warnings;
  }

  /** Adds this run to a report. It must come before the first answer is asked for. */
  public void recordInto(Report report) {
    execution = naming.get();
    Machine machine = execution.machine;
    statistics = machine.mediator().engine().statistics();
    recording = ReportAccess.page(report).record(machine.mediator(), Query::source);
    UserNames names = machine.context().names();
    recording.askForNames(() -> names.isExhausted() ? Map.of() : names.survey());
    streams.copyConsoleTo(recording::printed);
  }

  private static Recording.Source source(Object origin) {
    return origin instanceof Place place
        ? new Recording.Source(
            place.file().name().replaceFirst(".*[/\\\\]", "") + ":" + place.line(),
            place.lineText())
        : new Recording.Source("", "");
  }

  /**
   * Lets an executor do the goal's first large search. It must come before the first answer is
   * asked for.
   *
   * @param countsOnly whether the executor may keep its answers, and only say how many it has
   *     {@link #counted}
   */
  public void share(SearchExecutor executor, boolean countsOnly) {
    if (executor.isAlone()) {
      return;
    }
    if (isAction) {
      throw new ProgramException(
          "this goal does input or output, so it cannot be split: each worker would do that again. Run it on one thread");
    }
    shared = new SharedSearch(executor, copies, limits, countsOnly);
    Feed.stopWhenDropped(this, shared::close);
    running().machine.context().setDelegate(shared);
  }

  /** Shows the machine to the watcher at each dead end. */
  void watchFailures(Consumer<Machine> watcher) {
    running().machine.context().watchFailures(watcher);
  }

  /**
   * Makes the goal evaluate one part of its page, and fail if that does, in place of serving it.
   */
  void tryInPlaceOfPage(PagePart part, BooleanSupplier isOver) {
    running().machine.context().setPartOnTrial(part);
    limits.stopWhen(isOver);
  }

  /** How many answers there are besides those that {@link #next} has given. */
  public long counted() {
    return shared == null ? 0 : shared.counted();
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
    if (execution == null) {
      return Step.STOPPED;
    }
    return guarded(
        () -> {
          try {
            return recorded(
                running().next()
                    ? Step.ANSWER
                    : limits.isOverrun() ? Step.STOPPED : Step.EXHAUSTED);
          } catch (LimitReached limit) {
            execution = null;
            return recorded(Step.STOPPED);
          }
        });
  }

  private <T> T guarded(Supplier<T> work) {
    try {
      return running().perform(work);
    } catch (ProgramException fault) {
      execution = null;
      throw fault;
    } catch (LimitReached limit) {
      ProgramException fault =
          running().failure(limit.getMessage() + " while the answer was being written");
      execution = null;
      throw fault;
    } catch (OutOfMemoryError full) {
      execution = null;
      throw new ProgramException(
          "out of memory: the goal needs more than "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB. Does a recursion or a list never end?");
    }
  }

  /** Whether an alternative is left to try. It may still fail. */
  public boolean mayHaveMore() {
    return execution != null && execution.machine.hasAlternatives();
  }

  /** Whether the goal is of type bool, and so has no value to show. */
  public boolean isCondition() {
    return isCondition;
  }

  /** Whether the goal is an input/output action. */
  public boolean isAction() {
    return isAction;
  }

  /** Whether the goal is one expression, without variables, conditions or effects. */
  boolean isExpression() {
    return isExpression;
  }

  /** Whether the answer just found has a value to show. */
  public boolean hasValue() {
    return !isCondition
        && !(isAction
            && running().value() instanceof Compound unit
            && unit.symbol() == Lists.tuple(0));
  }

  /** The value just found as an expression, or null if it cannot be written exactly. */
  @Nullable String literal() {
    return guarded(
        () -> {
          try {
            return writer(true, true).literal(running().value(), valueType);
          } catch (LimitReached late) {
            // The answer itself has been written, and must not be lost for the sake of its copy.
            return null;
          }
        });
  }

  /** Whether the answer just found is proved. */
  boolean isProved() {
    return guarded(() -> running().isProved());
  }

  /** The answer just found. Unless it is wanted in full, a very long fraction is abbreviated. */
  public Answer answer(boolean inFull) {
    return guarded(
        () -> {
          AnswerWriter writer = writer(running().isProved(), inFull);
          Context context = running().machine.context();
          return new Answer(
              hasValue() ? writer.value(running().value(), valueType) : null,
              writer.bindings(),
              writer.constraints(context.totals()),
              running().isProved(),
              context.doubts().stream().distinct().toList());
        });
  }

  /** The goal's variables by name, and under the empty name its value, at the answer just found. */
  public <T> Map<String, T> values(ValueReader<T> reader) {
    return guarded(
        () -> {
          AnswerWriter writer = writer(running().isProved(), true);
          Map<String, T> values =
              new LinkedHashMap<>(Map.of("", writer.read(running().value(), reader)));
          shown()
              .forEach(
                  variable ->
                      values.put(requireNonNull(variable.name()), writer.read(variable, reader)));
          return values;
        });
  }

  /** What each store holds at the answer just found, and what crossed the bridges. */
  public String stores() {
    return guarded(() -> writer(false, false).stores(running().machine.context().names().survey()));
  }

  private List<Variable> shown() {
    return running().variables.stream()
        .filter(variable -> !requireNonNull(variable.name()).startsWith("_"))
        .toList();
  }

  private AnswerWriter writer(boolean omitLocal, boolean inFull) {
    return new AnswerWriter(
        running().machine.mediator(), shown(), running().value(), omitLocal, inFull);
  }

  /** After no answer: a line on the non-linear constraint that was last refuted, if one was. */
  public Optional<String> refutation() {
    RealStore reals = execution == null ? null : execution.machine.mediator().reals();
    Nonlinear refuted =
        reals == null || reals.delaysNonlinear() ? null : reals.intervals().refuted();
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
        statistics.counters(),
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
    try {
      streams.close();
    } catch (Refusal refusal) {
      throw new ProgramException(String.valueOf(refusal.getMessage()));
    }
  }
}
