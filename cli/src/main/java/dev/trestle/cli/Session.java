package dev.trestle.cli;

import static java.util.Objects.requireNonNull;

import dev.trestle.Report;
import dev.trestle.lang.Definitions;
import dev.trestle.lang.Inputs;
import dev.trestle.lang.LastValue;
import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.ProgramException;
import dev.trestle.lang.Query;
import dev.trestle.lang.Surroundings;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What lasts from one goal to the next: the program, the switches and the working folder. */
final class Session {
  /** {@code X <- 3} is more likely meant as a comparison, which the parser has a hint for. */
  private static final Pattern KEEPING =
      Pattern.compile(
          "\\s*(\\p{Ll}[\\p{L}\\d_']*|\\p{Lu}[\\p{L}\\d_']*(?=\\s*<-\\s*[\\p{Ll}\\[\"]))\\s*<-(?![-=>])");

  /** An expression that failed within this time is run again to say why, for twice as long. */
  private static final Duration QUICK = Duration.ofSeconds(3);

  Console console;
  Options options;
  GoalRunner.Format format;
  Path directory = Path.of("");

  int threads = 1;
  private final ExecutorFactory executors;
  private @Nullable Definitions definitions;

  private final SavedFiles saved = new SavedFiles();
  private LastValue it = LastValue.NONE;

  /** What {@code it} stood for in the last goal. */
  private LastValue itBefore = LastValue.NONE;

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
    Definitions.Change change = it.define(definitions(), text, directory, replaces);
    definitions = change.definitions();
    change.warnings().forEach(console::error);
    if (console.interactive()) {
      change.summary().lines().forEach(line -> console.print("    " + line));
    }
  }

  void forget(List<String> names) {
    definitions = definitions().without(names);
  }

  /** Whether an entry has the form {@code name <- expression}. */
  static boolean keepsValue(String entry) {
    return KEEPING.matcher(entry).lookingAt();
  }

  /**
   * The goal of an entry, which is all of it or what follows {@code name <-}. It keeps its columns.
   */
  static String goalOf(String entry) {
    Matcher head = KEEPING.matcher(entry);
    if (!head.lookingAt()) {
      return entry;
    }
    String name = head.group(1);
    if (!Character.isLowerCase(name.charAt(0))) {
      throw new ProgramException(
          "A variable such as `"
              + name
              + "` lasts for one goal. To keep a value, give it a name in lower case:\n  "
              + name.toLowerCase(Locale.ROOT)
              + entry.substring(head.end(1)));
    }
    return " ".repeat(head.end()) + entry.substring(head.end());
  }

  /** Makes the value of the answer just found {@code it}. */
  void remember(Query query) {
    it = query.hasValue() ? itBefore.after(query, lastGoal(), lastSteps == 1, definitions()) : it;
  }

  /** Gives the value of the answer just found to the name that an entry starts with. */
  void keep(String entry, Query query) {
    String name = entry.substring(0, entry.indexOf("<-")).strip();
    if (!query.hasValue()) {
      throw new ProgramException("this gives no value to keep as `" + name + "`");
    }
    remember(query);
    define(LastValue.rule(name, it.source()), true);
  }

  /** Writes the definitions of the prompt to a new file, or adds them to a loaded one. */
  Path save(String name) {
    Path file =
        resolve(name.endsWith(".toy") || loaded.contains(resolve(name)) ? name : name + ".toy");
    if (definitions().listing("").isEmpty()) {
      throw new IllegalArgumentException("nothing has been defined at the prompt");
    }
    saved.save(file, definitions());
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
    saved.noteLoad(loaded, program);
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
    itBefore = it;
    lastInputs = null;
    lastSteps = 0;
    lastTime = Duration.ZERO;
    Query query =
        programOfLastGoal().query(goal, options, new Surroundings(console.in(), output, directory));
    lastInputs = query.inputs();
    query.warnings().forEach(console::error);
    return query;
  }

  /** Explains a goal, or if that is empty the last one, with what it read then. */
  String why(String goal) {
    Inputs inputs = goal.isEmpty() && lastInputs != null ? lastInputs : new Inputs(directory);
    return (goal.isEmpty() ? programOfLastGoal() : programFor(goal))
        .why(goal.isEmpty() ? lastGoal() : goal, options, inputs);
  }

  /** Why the last goal had no value, if it is an expression that failed quickly. */
  Optional<String> whyNoValue(Query query) {
    return query.isCondition() || lastTime.compareTo(QUICK) > 0 || query.refutation().isPresent()
        ? Optional.empty()
        : programOfLastGoal()
            .cause(lastGoal(), options.withTimeLimit(QUICK.multipliedBy(2)), query.inputs());
  }

  /** The program, with {@code it} if the text has a use for that. */
  Program programFor(String text) {
    return it.programFor(text, definitions());
  }

  Program programOfLastGoal() {
    return itBefore.programFor(lastGoal(), definitions());
  }

  /** Gives the last goal its executor. See {@link Query#share}. */
  void share(Query query, boolean countsOnly) {
    query.share(
        executors.create(
            threads, () -> programOfLastGoal().recipe(lastGoal(), options, countsOnly)),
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
        programOfLastGoal()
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
