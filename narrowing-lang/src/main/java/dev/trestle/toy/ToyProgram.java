package dev.trestle.toy;

import static java.util.Objects.requireNonNull;

import dev.trestle.Report;
import dev.trestle.lang.DeepStack;
import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.ProgramException;
import dev.trestle.lang.Query;
import dev.trestle.lang.Surroundings;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.Threads;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * A checked program in Trestle's language, with the library. Immutable, but one thread at a time
 * may run its goals.
 *
 * <pre>{@code
 * ToyProgram program = ToyProgram.load(Path.of("queens.toy"));
 * try (Stream<ToyAnswer> answers = program.solve("queens [ff] 8 == Qs")) {
 *   answers.limit(3).forEach(answer -> System.out.println(answer.get("Qs").asList()));
 * }
 * }</pre>
 */
public final class ToyProgram {
  private final Program program;
  private final Options options;
  private final Surroundings surroundings;
  private final @Nullable Report report;
  private final SearchExecutor executor;

  private ToyProgram(
      Program program,
      Options options,
      Surroundings surroundings,
      @Nullable Report report,
      SearchExecutor executor) {
    this.executor = executor;
    this.program = program;
    this.options = options;
    this.surroundings = surroundings;
    this.report = report;
  }

  private static <T> T translating(Supplier<T> work) {
    try {
      return DeepStack.call(work);
    } catch (ProgramException fault) {
      throw new ToyException(String.valueOf(fault.getMessage()));
    }
  }

  private static ToyProgram of(Supplier<Program> source) {
    return new ToyProgram(
        translating(source), Options.DEFAULT, Surroundings.silent(), null, Threads.ONE);
  }

  /** Loads files as one program, or none for just the library. Throws a {@link ToyException}. */
  public static ToyProgram load(Path... files) {
    return of(() -> Program.load(List.of(files)));
  }

  /** Like {@link #load}, for a text. Messages call it by the name, and includes are beside that. */
  public static ToyProgram parse(String name, String text) {
    return of(() -> Program.parse(name, text));
  }

  /** Returns what is suspicious in the program but not wrong. */
  public List<String> warnings() {
    return program.warnings();
  }

  /** Returns the program with projection on, which is the default, or off. */
  public ToyProgram withProjection(boolean on) {
    return new ToyProgram(program, options.withProjection(on), surroundings, report, executor);
  }

  /** Returns the program with a limit on each goal, from its start. */
  public ToyProgram withTimeLimit(Duration limit) {
    return new ToyProgram(
        program, options.withTimeLimit(requireNonNull(limit)), surroundings, report, executor);
  }

  /** Returns the program with a console. By default there is no input, and output goes nowhere. */
  public ToyProgram withConsole(Reader input, Writer output) {
    return new ToyProgram(
        program,
        options,
        new Surroundings(input, output, surroundings.directory()),
        report,
        executor);
  }

  /**
   * Returns the program whose goals share their first large search among so many threads, from 1
   * (the default) to 1024. The answers then come in any order, and a goal that does input or output
   * is an error.
   */
  public ToyProgram withThreads(int threads) {
    return new ToyProgram(program, options, surroundings, report, new Threads(threads));
  }

  /** Returns the program whose goals add themselves to a report, and use one thread. */
  public ToyProgram withReport(Report newReport) {
    return new ToyProgram(program, options, surroundings, newReport, executor);
  }

  /**
   * Returns the answers to a goal, searching only as far as the stream is read. Closing the stream
   * stops the goal's threads and closes the files that it has opened. It throws a {@link
   * ToyException} on an error, at the time limit, and when the thread is interrupted.
   */
  public Stream<ToyAnswer> solve(String goal) {
    Query query = translating(() -> start(goal));
    return StreamSupport.stream(
            new Spliterators.AbstractSpliterator<ToyAnswer>(
                Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
              private boolean ended;

              @Override
              public boolean tryAdvance(Consumer<? super ToyAnswer> action) {
                Optional<ToyAnswer> answer =
                    ended ? Optional.empty() : translating(() -> next(query));
                ended = answer.isEmpty();
                answer.ifPresent(action);
                return !ended;
              }
            },
            false)
        .onClose(
            () ->
                translating(
                    () -> {
                      query.close();
                      return true;
                    }));
  }

  private Query start(String goal) {
    Query query = program.query(goal, options, surroundings);
    if (report != null) {
      query.recordInto(report);
    } else {
      query.share(executor, false);
    }
    return query;
  }

  private static Optional<ToyAnswer> next(Query query) {
    Query.Step step = query.next();
    if (step == Query.Step.STOPPED) {
      throw new ToyException("the goal was stopped, and may have more answers");
    }
    return step == Query.Step.ANSWER ? Optional.of(new ToyAnswer(query)) : Optional.empty();
  }
}
