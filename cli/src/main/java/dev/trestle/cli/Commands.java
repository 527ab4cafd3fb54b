package dev.trestle.cli;

import dev.trestle.Report;
import dev.trestle.lang.Definitions;
import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.ProgramException;
import dev.trestle.lang.source.Suggestions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The REPL's commands. Each takes {@code /load(file)} and {@code /load file} alike. */
final class Commands {
  private record Entry(
      List<String> names, String argument, String description, Consumer<String> action) {}

  private final Session session;
  private final List<Entry> entries = new ArrayList<>();
  private boolean quit;

  Commands(Session session) {
    this.session = session;
    add("load run compile", "FILE", "load a program in place of the present one", this::load);
    add(
        "reload",
        "",
        "load the same files again",
        unused -> {
          session.reload();
          reportLoaded();
        });
    add(
        "type",
        "EXPRESSION",
        "show the type of an expression",
        text -> say(text + " :: " + session.programFor(text).typeOf(text)));
    addDefinitionCommands();
    addSwitch(
        "proj prop",
        "noproj noprop",
        "project constraints across bridges",
        Options::withProjection);
    add(
        "nonlinear",
        "propagate|delay",
        "reason with intervals, or wait until linear",
        mode -> session.options = session.options.withDelayNonlinear(Values.delays(mode)));
    add(
        "tolerance",
        "EPS",
        "how far the ends of a bridge may differ",
        text -> session.options = session.options.withTolerance(Values.nonNegative(text)));
    add(
        "threads",
        "N",
        "share each goal's first large search among N threads",
        text -> session.threads = Values.threads(text));
    addSwitch("cut", "nocut", "drop alternatives that only repeat an answer", Options::withCut);
    addSwitch("tot", "notot", "show which variables must be total", Options::withTotality);
    add(
        "stats",
        "",
        "show the work done with each answer, or stop showing it",
        unused -> toggleStatistics());
    add(
        "why",
        "[GOAL]",
        "name the constraints that left the last goal without an answer",
        goal -> say(session.why(goal)));
    add(
        "report",
        "[--compare] [FILE]",
        "run the last goal again, and write a page about it",
        this::report);
    add("status", "", "show the program and the switches", unused -> status());
    addFolderCommands();
    add("cflpr cflpfd io_file", "", "nothing: these libraries are always there", unused -> {});
    add("help", "[NAME]", "show this, or the type and description of a function", this::help);
    add("version", "", "show the version", unused -> say(Values.version()));
    add("quit exit", "", "leave", unused -> quit = true);
  }

  private void addDefinitionCommands() {
    add(
        "list",
        "[NAME]",
        "show what was defined at the prompt",
        name -> session.definitions().listing(unwrapped(name, '(', ')')).forEach(this::say));
    add(
        "replace",
        "RULE",
        "define a function anew, without its earlier rules",
        rule -> session.define(rule, true));
    add(
        "forget",
        "NAME...",
        "remove what was defined at the prompt under these names",
        names ->
            session.forget(Stream.of(names.split("[\\s,]+")).map(Commands::fileName).toList()));
    add(
        "save",
        "FILE",
        "write what was defined at the prompt to a new file, or add it to a loaded one",
        name -> say("Wrote " + session.save(fileName(name)) + "."));
  }

  private void addFolderCommands() {
    add("cd", "[FOLDER]", "change the working folder", this::changeDirectory);
    add("ls", "[FOLDER]", "list a folder", this::list);
    add(
        "pwd",
        "",
        "show the working folder",
        unused -> say(session.directory.toAbsolutePath().toString()));
  }

  private void add(String names, String argument, String description, Consumer<String> action) {
    entries.add(new Entry(List.of(names.split(" ")), argument, description, action));
  }

  private void addSwitch(
      String on, String off, String description, BiFunction<Options, Boolean, Options> setter) {
    add(on, "", description, unused -> session.options = setter.apply(session.options, true));
    add(
        off,
        "",
        "do not " + description,
        unused -> session.options = setter.apply(session.options, false));
  }

  boolean isCommand(String line) {
    return (line.stripLeading().startsWith("/") && !line.stripLeading().startsWith("/*"))
        || Spellings.command(line, session.program()::knows) != null;
  }

  /** Whether what was typed ends in the middle. Of the commands, only /replace may go on. */
  boolean isIncomplete(String entry) {
    String text = entry.replaceFirst("^\\s*/replace\\b", "");
    return !isCommand(text) && Program.isIncomplete(text);
  }

  static boolean isDefinition(String entry) {
    return Definitions.isDefinition(entry.replaceFirst("^\\s*/replace\\b", ""));
  }

  List<String> names() {
    return entries.stream().flatMap(entry -> entry.names.stream()).map(name -> "/" + name).toList();
  }

  boolean wantsToQuit() {
    return quit;
  }

  /** Runs a command, and returns false if it reported an error. */
  boolean execute(String line) {
    String meant = Spellings.command(line, session.program()::knows);
    if (meant != null) {
      session.console.error("Commands start with a slash, so this is taken for `" + meant + "`.");
    }
    String text = (meant != null ? meant : line.strip()).substring(1);
    String name = text.split("[\\s(]", 2)[0];
    String argument = text.substring(name.length()).strip();
    if (text.startsWith(name + "(")
        && argument.endsWith(")")
        && !name.equals("type")
        && !name.equals("why")) {
      argument = argument.substring(1, argument.length() - 1).strip();
    }
    try {
      Entry entry =
          entries.stream()
              .filter(candidate -> candidate.names.contains(name))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          ("no such command; /help lists them. " + suggestion(name)).strip()));
      if (argument.isEmpty() != entry.argument.isEmpty() && !entry.argument.startsWith("[")) {
        throw new IllegalArgumentException(
            "expected " + (argument.isEmpty() ? entry.argument : "nothing") + " after it");
      }
      entry.action.accept(argument);
      return true;
    } catch (ProgramException fault) {
      session.console.error(String.valueOf(fault.getMessage()));
    } catch (IllegalArgumentException problem) {
      session.console.error("/" + name + ": " + problem.getMessage());
    }
    return false;
  }

  private String suggestion(String name) {
    return names().stream()
        .filter(known -> !name.isEmpty() && known.startsWith("/" + name))
        .findFirst()
        .map(known -> "Did you mean `" + known + "`?")
        .orElseGet(() -> Suggestions.didYouMean("/" + name, names()));
  }

  private void say(String text) {
    session.console.print(text);
  }

  private static String unwrapped(String text, char open, char close) {
    return text.length() > 1 && text.charAt(0) == open && text.charAt(text.length() - 1) == close
        ? text.substring(1, text.length() - 1)
        : text;
  }

  private static String fileName(String argument) {
    return unwrapped(unwrapped(unwrapped(argument, '(', ')'), '"', '"'), '\'', '\'');
  }

  private void load(String argument) {
    session.load(List.of(fileName(argument)));
    reportLoaded();
  }

  private void report(String argument) {
    boolean compares = argument.startsWith("--compare");
    String name = fileName(argument.substring(compares ? "--compare".length() : 0).strip());
    ReportFile file =
        new ReportFile(session.resolve(name.isEmpty() ? "report.html" : name), compares);
    Report report = Report.titled(session.lastGoal());
    session.repeat(report, session.options.projection());
    if (compares) {
      session.repeat(report, !session.options.projection());
    }
    if (file.write(report, session.console)) {
      say("Wrote " + file.path() + ".");
    }
  }

  private String files() {
    return session.files().isEmpty()
        ? "only the library"
        : session.files().stream().map(Path::toString).collect(Collectors.joining(", "));
  }

  private void reportLoaded() {
    if (session.console.interactive()) {
      say("Loaded " + files() + ".");
    }
  }

  private void toggleStatistics() {
    GoalRunner.Format old = session.format;
    session.format =
        new GoalRunner.Format(
            old.limit(), old.countOnly(), old.json(), !old.statistics(), old.why());
  }

  private void status() {
    Options options = session.options;
    say(
        "program:    "
            + files()
            + "\nprojection: "
            + state(options.projection())
            + "\nnonlinear:  "
            + (options.delayNonlinear() ? "delay" : "propagate")
            + "\ntolerance:  "
            + options.tolerance()
            + "\nthreads:    "
            + session.threads
            + "\ncut:        "
            + state(options.cut())
            + "\ntotality:   "
            + state(options.totality())
            + "\nstatistics: "
            + state(session.format.statistics()));
  }

  private static String state(boolean on) {
    return on ? "on" : "off";
  }

  private Path folder(String argument) {
    Path folder = session.resolve(fileName(argument)).toAbsolutePath().normalize();
    if (!Files.isDirectory(folder)) {
      throw new IllegalArgumentException("there is no folder " + folder);
    }
    return folder;
  }

  private void changeDirectory(String argument) {
    session.directory = folder(argument.isEmpty() ? "~" : argument);
  }

  private void list(String argument) {
    try (Stream<Path> files = Files.list(folder(argument))) {
      files
          .map(file -> file.getFileName() + (Files.isDirectory(file) ? "/" : ""))
          .filter(name -> !name.startsWith("."))
          .sorted()
          .forEach(this::say);
    } catch (IOException problem) {
      throw new IllegalArgumentException("cannot list " + problem.getMessage(), problem);
    }
  }

  private void help(String name) {
    if (!name.isEmpty() && !names().contains(name)) {
      say(session.program().describe(unwrapped(name, '(', ')')));
      return;
    }
    if (name.isEmpty()) {
      say(
          """
          Type a goal such as `X + 2 == 5`, or a definition such as `double X = X + X`.
          `it` is the last value, and `name <- EXPRESSION` keeps one. The commands are:""");
    }
    for (Entry entry : entries) {
      if (name.isEmpty() || entry.names.contains(name.substring(1))) {
        say(
            String.format(
                Locale.ROOT,
                "  %-28s %s",
                "/" + String.join(" /", entry.names) + " " + entry.argument,
                entry.description));
      }
    }
  }
}
