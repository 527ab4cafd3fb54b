package dev.trestle.cli;

import static java.util.Objects.requireNonNull;

import dev.trestle.Report;
import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.Query;
import dev.trestle.lang.Surroundings;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What lasts from one goal to the next: the program, the switches and the working folder. */
final class Session {
  Console console;
  Options options;
  GoalRunner.Format format;
  Path directory = Path.of("");

  int threads = 1;
  private final Staffing staffing;
  private @Nullable Program program;
  private @Nullable String lastGoal;

  // How often the last goal was asked for an answer, how long that took, and whether it was
  // stopped.
  private long lastSteps;
  private Duration lastTime = Duration.ZERO;
  private boolean lastStopped;
  private List<Path> loaded = List.of();

  /** The files of the last attempt, which a reload tries again even if that attempt failed. */
  private List<Path> attempted = List.of();

  Session(Console console, Options options, GoalRunner.Format format, Staffing staffing) {
    this.staffing = staffing;
    this.console = console;
    this.options = options;
    this.format = format;
  }

  Program program() {
    return requireNonNull(program);
  }

  List<Path> files() {
    return loaded;
  }

  /** A name may leave out ".toy". If loading fails, the earlier program stays. */
  void load(List<String> names) {
    attempted =
        names.stream()
            .map(
                name ->
                    Files.isRegularFile(resolve(name)) || !Files.exists(resolve(name + ".toy"))
                        ? resolve(name)
                        : resolve(name + ".toy"))
            .toList();
    reload();
  }

  void reload() {
    program = Program.load(attempted);
    loaded = attempted;
    program.warnings().forEach(console::error);
  }

  Path resolve(String name) {
    return name.equals("~") || name.startsWith("~/")
        ? Path.of(System.getProperty("user.home") + name.substring(1))
        : directory.resolve(name);
  }

  String lastGoal() {
    if (lastGoal == null) {
      throw new IllegalArgumentException("no goal has been run yet");
    }
    return lastGoal;
  }

  Query query(String goal, Writer output) {
    lastGoal = goal;
    lastSteps = 0;
    lastTime = Duration.ZERO;
    return program().query(goal, options, new Surroundings(console.in(), output, directory));
  }

  /** Gives the last goal its crew. See {@link Query#share}. */
  void share(Query query, boolean countsOnly) {
    query.share(
        staffing.hire(threads, () -> program().recipe(lastGoal(), options, countsOnly)),
        countsOnly);
  }

  Query.Step next(Query query) {
    long start = System.nanoTime();
    Query.Step step = query.next();
    lastSteps++;
    lastTime = lastTime.plusNanos(System.nanoTime() - start);
    lastStopped = step == Query.Step.STOPPED;
    return step;
  }

  /** Runs the last goal again, as far as it went before, into a report and without a console. */
  void repeat(Report report, boolean projection) {
    Options again =
        options
            .withProjection(projection)
            .withTimeLimit(
                lastStopped ? lastTime : ReportFile.patience(lastTime, options.timeLimit()));
    try (Query query =
        program()
            .query(
                lastGoal(),
                again,
                new Surroundings(Reader.nullReader(), Writer.nullWriter(), directory))) {
      query.recordInto(report);
      Query.Step step = Query.Step.ANSWER;
      for (long steps = 0; steps < lastSteps && step == Query.Step.ANSWER; steps++) {
        step = query.next();
      }
    }
  }
}
