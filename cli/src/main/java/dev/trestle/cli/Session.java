package dev.trestle.cli;

import static java.util.Objects.requireNonNull;

import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.Query;
import dev.trestle.lang.Surroundings;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What lasts from one goal to the next: the program, the switches and the working folder. */
final class Session {
  Console console;
  Options options;
  GoalRunner.Format format;
  Path directory = Path.of("");

  private @Nullable Program program;
  private @Nullable String lastGoal;
  private List<Path> loaded = List.of();

  /** The files of the last attempt, which a reload tries again even if that attempt failed. */
  private List<Path> attempted = List.of();

  Session(Console console, Options options, GoalRunner.Format format) {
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
    return program().query(goal, options, new Surroundings(console.in(), output, directory));
  }
}
