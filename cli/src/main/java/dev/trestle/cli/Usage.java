package dev.trestle.cli;

import static java.util.Objects.requireNonNull;

import dev.trestle.lang.source.Suggestions;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import org.jspecify.annotations.Nullable;

/** The options of one command: declaring them, showing them, and reading what was given. */
final class Usage {
  private static final int HELP_INDENT = 26;

  /** As many whole words as fit beside the indent. */
  private static final String HELP_LINE = "(.{1,72})(?: |$)";

  /** The arguments are wrong. */
  private static final class Misuse extends RuntimeException {
    private static final long serialVersionUID = 1;

    Misuse(String message) {
      super(message);
    }
  }

  private final String name;
  private final Options options = new Options();
  private final List<String> heading = new ArrayList<>();
  private final Map<String, String> entries = new LinkedHashMap<>();
  private @Nullable CommandLine given;
  private List<String> exitStatuses =
      List.of(
          "Exit status: 0 an answer was found, 1 there is none, 2 bad input or a run-time error,",
          "3 a limit was reached with neither.");

  Usage(String name, String synopsis, String... description) {
    this.name = name;
    heading.add("Usage: " + synopsis);
    heading.addAll(List.of(description));
  }

  void files(String label, String description) {
    entries.put(label, description);
  }

  void exitStatuses(String... lines) {
    exitStatuses = List.of(lines);
  }

  void flag(String description, String... names) {
    declare(Option.builder(), names);
    entries.put(String.join(", ", names), description);
  }

  void valued(String label, String description, String... names) {
    declare(Option.builder().hasArg(), names);
    entries.put(String.join(", ", names) + " " + label, description);
  }

  private void declare(Option.Builder option, String... names) {
    for (String spelling : names) {
      if (spelling.startsWith("--")) {
        option.longOpt(spelling.substring(2));
      } else {
        option.option(spelling.substring(1));
      }
    }
    options.addOption(option.get());
  }

  /** Adds the options that mean the same to every command. */
  void common() {
    flag("Project constraints across bridges (the default).", "--proj");
    flag("Let bridges only bind.", "--no-proj");
    help();
  }

  /** Adds the options that only print something. */
  void help() {
    flag("Show this help.", "-h", "--help");
    flag("Show the version.", "-v", "--version");
  }

  /** Parses the arguments and runs the command, unless they are wrong or only ask for help. */
  Exit run(String[] arguments, Console console, Supplier<Exit> command) {
    try {
      given = parse(arguments);
      if (has("--help")) {
        printHelp(console);
      } else if (has("--version")) {
        console.print(Values.version());
      } else {
        return command.get();
      }
      return Exit.FOUND;
    } catch (Misuse problem) {
      console.error("trestle: " + problem.getMessage());
      console.error("Try '" + name + " --help'.");
      return Exit.ERROR;
    }
  }

  private CommandLine parse(String[] arguments) {
    try {
      return DefaultParser.builder()
          .setAllowPartialMatching(false)
          .setStripLeadingAndTrailingQuotes(false)
          .get()
          .parse(options, withValuesAttached(arguments));
    } catch (UnrecognizedOptionException unknown) {
      List<String> known =
          options.getOptions().stream().filter(Option::hasLongOpt).map(Usage::spelling).toList();
      throw misuse(
          ("unknown option '"
                  + unknown.getOption()
                  + "'. "
                  + Suggestions.didYouMean(unknown.getOption(), known))
              .strip());
    } catch (MissingArgumentException missing) {
      throw misuse(spelling(missing.getOption()) + " needs a value");
    } catch (ParseException problem) {
      throw misuse(String.valueOf(problem.getMessage()));
    }
  }

  /** A value that stood alone could pass for an option, as the goal {@code -head [1]} would. */
  private String[] withValuesAttached(String[] arguments) {
    List<String> words = new ArrayList<>();
    Iterator<String> rest = List.of(arguments).iterator();
    while (rest.hasNext() && !words.contains("--")) {
      String word = rest.next();
      boolean takesValue =
          word.startsWith("-") && options.hasOption(word) && options.getOption(word).hasArg();
      words.add(takesValue && rest.hasNext() ? word + "=" + rest.next() : word);
    }
    rest.forEachRemaining(words::add);
    return words.toArray(new String[0]);
  }

  private static String spelling(Option option) {
    return option.hasLongOpt() ? "--" + option.getLongOpt() : "-" + option.getOpt();
  }

  private void printHelp(Console console) {
    heading.forEach(console::print);
    entries.forEach(
        (label, description) ->
            console.print(
                ("  " + label + " ".repeat(HELP_INDENT)).substring(0, HELP_INDENT)
                    + description.replaceAll(HELP_LINE, "$1\n" + " ".repeat(HELP_INDENT)).strip()));
    console.print("");
    exitStatuses.forEach(console::print);
  }

  List<String> files() {
    return requireNonNull(given).getArgList();
  }

  /** The last of the given options that has one of these names. */
  private Optional<Option> last(String... names) {
    List<Option> wanted = Stream.of(names).map(options::getOption).toList();
    return Stream.of(requireNonNull(given).getOptions())
        .filter(wanted::contains)
        .reduce((earlier, later) -> later);
  }

  boolean has(String option) {
    return last(option).isPresent();
  }

  /** The later of --proj and --no-proj wins. */
  boolean projection() {
    return last("--proj", "--no-proj")
        .map(option -> option.getLongOpt().equals("proj"))
        .orElse(true);
  }

  /** Whether --maximize is given, or null if --minimize is not given either. */
  @Nullable Boolean sense() {
    if (has("--maximize") && has("--minimize")) {
      throw misuse("--maximize and --minimize contradict each other");
    }
    return (has("--maximize") || has("--minimize")) ? has("--maximize") : null;
  }

  /** The reader throws an {@link IllegalArgumentException} that says what it wants. */
  <T> Optional<T> value(String option, Function<String, T> reader) {
    try {
      return last(option).map(found -> reader.apply(found.getValue()));
    } catch (IllegalArgumentException problem) {
      throw misuse(option + ": " + problem.getMessage());
    }
  }

  RuntimeException misuse(String message) {
    return new Misuse(message);
  }
}
