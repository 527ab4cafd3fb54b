package dev.trestle.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/**
 * The options of one command. They are declared by calls, since annotations would slow the start.
 */
final class Usage {
  private final CommandSpec spec;
  private @Nullable ParseResult given;

  Usage(String name, String synopsis, String... description) {
    spec = CommandSpec.create().name(name);
    spec.usageMessage()
        .sortOptions(false)
        .width(100)
        .customSynopsis(synopsis)
        .description(description)
        .footer(
            "",
            "Exit status: 0 an answer was found, 1 there is none, 2 bad input or a run-time error,",
            "3 a limit was reached with neither.");
  }

  void files(String label, String description) {
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel(label)
            .arity("*")
            .type(String[].class)
            .description(description)
            .build());
  }

  void flag(String description, String... names) {
    spec.addOption(OptionSpec.builder(names).type(boolean.class).description(description).build());
  }

  void valued(String label, String description, String... names) {
    spec.addOption(
        OptionSpec.builder(names)
            .type(String.class)
            .paramLabel(label)
            .description(description)
            .build());
  }

  /** Adds the options that mean the same to every command. */
  void common() {
    flag("Project constraints across bridges (the default).", "--proj");
    flag("Let bridges only bind.", "--no-proj");
    flag("Show this help.", "-h", "--help");
    flag("Show the version.", "--version");
  }

  /** Parses the arguments and runs the command, unless they are wrong or only ask for help. */
  Exit run(String[] arguments, Console console, Supplier<Exit> command) {
    CommandLine parser =
        new CommandLine(spec)
            .setOverwrittenOptionsAllowed(true)
            .setExpandAtFiles(false)
            .setUnmatchedOptionsAllowedAsOptionParameters(true);
    try {
      given = parser.parseArgs(arguments);
      if (has("--help")) {
        parser.usage(console.out(), CommandLine.Help.Ansi.OFF);
      } else if (has("--version")) {
        console.print(Values.version());
      } else {
        return command.get();
      }
      return Exit.FOUND;
    } catch (CommandLine.ParameterException problem) {
      console.error("trestle: " + problem.getMessage());
      CommandLine.UnmatchedArgumentException.printSuggestions(problem, console.err());
      console.error("Try '" + spec.name() + " --help'.");
      return Exit.ERROR;
    }
  }

  List<String> files() {
    return List.of(requireNonNull(given).matchedPositionalValue(0, new String[0]));
  }

  boolean has(String option) {
    return requireNonNull(given).hasMatchedOption(option);
  }

  /** The later of --proj and --no-proj wins. */
  boolean projection() {
    boolean on = true;
    for (OptionSpec option : requireNonNull(given).matchedOptions()) {
      if (option.longestName().endsWith("-proj")) {
        on = option.longestName().equals("--proj");
      }
    }
    return on;
  }

  /** The reader throws an {@link IllegalArgumentException} that says what it wants. */
  <T> Optional<T> value(String option, Function<String, T> reader) {
    try {
      return has(option)
          ? Optional.of(reader.apply(requireNonNull(given).matchedOptionValue(option, "")))
          : Optional.empty();
    } catch (IllegalArgumentException problem) {
      throw misuse(option + ": " + problem.getMessage());
    }
  }

  RuntimeException misuse(String message) {
    return new CommandLine.ParameterException(spec.commandLine(), message);
  }
}
