package dev.trestle.cli;

import static java.util.Objects.requireNonNull;

import dev.trestle.Report;
import dev.trestle.lang.Definitions;
import dev.trestle.lang.Inputs;
import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.ProgramException;
import dev.trestle.lang.Query;
import dev.trestle.lang.Surroundings;
import dev.trestle.lang.source.TextFiles;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What lasts from one goal to the next: the program, the switches and the working folder. */
final class Session {
  Console console;
  Options options;
  GoalRunner.Format format;
  Path directory = Path.of("");

  int threads = 1;
  private final ExecutorFactory executors;
  private @Nullable Definitions definitions;

  /** The files that /save has written, and may write again. */
  private final Set<Path> saved = new HashSet<>();

  private @Nullable String lastGoal;
  private @Nullable Inputs lastInputs;

  // How often the last goal was asked for an answer, how long that took, and whether it was
  // stopped.
  private long lastSteps;
  private Duration lastTime = Duration.ZERO;
  private boolean lastStopped;
  private List<Path> loaded = List.of();

  /** The files of the last attempt, which a reload tries again even if that attempt failed. */
  private List<Path> attempted = List.of();

  Session(Console console, Options options, GoalRunner.Format format, ExecutorFactory executors) {
    this.executors = executors;
    this.console = console;
    this.options = options;
    this.format = format;
  }

  Program program() {
    return definitions().program();
  }

  Definitions definitions() {
    return requireNonNull(definitions);
  }

  void define(String text, boolean replaces) {
    Definitions.Change change = definitions().add(text, directory, replaces);
    definitions = change.definitions();
    change.warnings().forEach(console::error);
    if (console.interactive()) {
      change.summary().lines().forEach(line -> console.print("    " + line));
    }
  }

  void forget(List<String> names) {
    definitions = definitions().without(names);
  }

  /** Writes the definitions of the prompt, but never over a file that holds anything else. */
  Path save(String name) {
    Path file = resolve(name.endsWith(".toy") ? name : name + ".toy");
    Path identity = file.toAbsolutePath().normalize();
    if (definitions().listing("").isEmpty()) {
      throw new IllegalArgumentException("nothing has been defined at the prompt");
    }
    if (Files.exists(file) && !saved.contains(identity)) {
      throw new IllegalArgumentException(file + " exists already; choose another name");
    }
    try {
      Files.writeString(file, definitions().asFile(requireNonNull(identity.getParent()), loaded));
    } catch (IOException problem) {
      throw new IllegalArgumentException(
          "cannot write " + file + ": " + TextFiles.cause(problem), problem);
    }
    saved.add(identity);
    return file;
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
    Program program = Program.load(attempted);
    loaded = attempted;
    program.warnings().forEach(console::error);
    // What a saved file holds is no longer the prompt's once it is loaded.
    saved.clear();
    try {
      definitions = definitions == null ? new Definitions(program) : definitions.beside(program);
    } catch (ProgramException misfit) {
      console.error(
          misfit.getMessage()
              + "\nThe definitions of the prompt do not fit this program, and are dropped:");
      definitions().listing("").forEach(console::error);
      definitions = new Definitions(program);
    }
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
    lastInputs = null;
    lastSteps = 0;
    lastTime = Duration.ZERO;
    Query query = program().query(goal, options, new Surroundings(console.in(), output, directory));
    lastInputs = query.inputs();
    query.warnings().forEach(console::error);
    return query;
  }

  /** Explains a goal, or if that is empty the last one, with what it read then. */
  String why(String goal) {
    Inputs inputs = goal.isEmpty() && lastInputs != null ? lastInputs : new Inputs(directory);
    return program().why(goal.isEmpty() ? lastGoal() : goal, options, inputs);
  }

  /** Gives the last goal its executor. See {@link Query#share}. */
  void share(Query query, boolean countsOnly) {
    query.share(
        executors.create(threads, () -> program().recipe(lastGoal(), options, countsOnly)),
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
