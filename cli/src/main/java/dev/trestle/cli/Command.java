package dev.trestle.cli;

import dev.trestle.lang.Options;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** The command line. It is declared by calls, since reading annotations would slow the start. */
final class Command {
  private final CommandLine parser;
  private final Console console;

  private Command(Console console) {
    this.console = console;
    CommandSpec spec = CommandSpec.create().name("trestle");
    spec.usageMessage()
        .sortOptions(false)
        .width(100)
        .customSynopsis("trestle [OPTION]... [FILE.toy]... [-g GOAL]")
        .description("Solves goals over integers, reals and terms. Without -g, opens the REPL.", "")
        .footer(
            "",
            "Exit status: 0 an answer was found, 1 there is none, 2 bad input or a run-time error,",
            "3 a limit was reached with neither.");
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel("FILE.toy")
            .arity("*")
            .type(String[].class)
            .description("Programs to load.")
            .build());
    spec.addOption(valued("GOAL", "Print every answer to the goal, and exit.", "-g", "--goal"));
    spec.addOption(valued("N", "Stop after N answers.", "-n"));
    spec.addOption(flag("Print only the number of answers.", "--count"));
    spec.addOption(flag("Project constraints across bridges (the default).", "--proj"));
    spec.addOption(flag("Let bridges only bind.", "--no-proj"));
    spec.addOption(
        valued(
            "MODE",
            "propagate (the default) reasons with intervals; delay waits until a constraint is linear.",
            "--nonlinear"));
    spec.addOption(
        valued(
            "EPS",
            "How far the real end of a bridge may lie from its integer. The default is 0.",
            "--tolerance"));
    spec.addOption(valued("SECONDS", "Give up on a goal after this long.", "--time-limit"));
    spec.addOption(flag("Report the work done, on standard error.", "--stats"));
    spec.addOption(flag("After no, name a minimal set of constraints that conflict.", "--why"));
    spec.addOption(flag("Print one JSON object a line: each answer, then a summary.", "--json"));
    spec.addOption(flag("Show this help.", "-h", "--help"));
    spec.addOption(flag("Show the version.", "--version"));
    parser =
        new CommandLine(spec)
            .setOverwrittenOptionsAllowed(true)
            .setExpandAtFiles(false)
            .setUnmatchedOptionsAllowedAsOptionParameters(true);
  }

  private static OptionSpec flag(String description, String... names) {
    return OptionSpec.builder(names).type(boolean.class).description(description).build();
  }

  private static OptionSpec valued(String label, String description, String... names) {
    return OptionSpec.builder(names)
        .type(String.class)
        .paramLabel(label)
        .description(description)
        .build();
  }

  static Exit execute(String[] arguments, Console console) {
    Command command = new Command(console);
    try {
      return command.run(command.parser.parseArgs(arguments));
    } catch (CommandLine.ParameterException problem) {
      console.error("trestle: " + problem.getMessage());
      CommandLine.UnmatchedArgumentException.printSuggestions(problem, console.err());
      console.error("Try 'trestle --help'.");
      return Exit.ERROR;
    }
  }

  private Exit run(ParseResult given) {
    if (given.hasMatchedOption("--help")) {
      parser.usage(console.out(), CommandLine.Help.Ansi.OFF);
      return Exit.FOUND;
    }
    if (given.hasMatchedOption("--version")) {
      console.print(Values.version());
      return Exit.FOUND;
    }
    Options options = options(given);
    GoalRunner.Format format =
        new GoalRunner.Format(
            value(given, "-n", Values::positive).orElse(Long.MAX_VALUE),
            given.hasMatchedOption("--count"),
            given.hasMatchedOption("--json"),
            given.hasMatchedOption("--stats"),
            given.hasMatchedOption("--why"));
    Session session = new Session(console, options, format);
    session.load(List.of(given.matchedPositionalValue(0, new String[0])));
    Optional<String> goal = value(given, "-g", text -> text);
    if (goal.isPresent()) {
      return new GoalRunner(session).run(goal.get());
    }
    return console.interactive() ? TerminalRepl.run(session) : new PipedRepl(session).run();
  }

  private Options options(ParseResult given) {
    Options options = Options.DEFAULT;
    for (OptionSpec option : given.matchedOptions()) {
      if (option.longestName().endsWith("-proj")) {
        options = options.withProjection(option.longestName().equals("--proj"));
      }
    }
    return options
        .withDelayNonlinear(value(given, "--nonlinear", Values::delays).orElse(false))
        .withTolerance(value(given, "--tolerance", Values::nonNegative).orElse(Rational.ZERO))
        .withTimeLimit(value(given, "--time-limit", Values::seconds).orElse(null));
  }

  private <T> Optional<T> value(ParseResult given, String option, Function<String, T> reader) {
    try {
      return given.hasMatchedOption(option)
          ? Optional.of(reader.apply(given.matchedOptionValue(option, "")))
          : Optional.empty();
    } catch (IllegalArgumentException problem) {
      throw new CommandLine.ParameterException(
          parser, option + ": " + problem.getMessage(), problem);
    }
  }
}
