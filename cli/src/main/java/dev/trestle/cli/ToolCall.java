package dev.trestle.cli;

import dev.trestle.formats.job.ToolReply;
import dev.trestle.lang.source.Suggestions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A call from a modelling tool, translated into one of {@code trestle solve}. Pyomo, JuMP and AMPL
 * call {@code trestle STUB -AMPL key=value}. PuLP calls it as it would CBC.
 */
final class ToolCall {
  /** The options that take a value, as they are shown. */
  private static final List<String> OPTIONS =
      List.of(
          "time_limit",
          "work_limit",
          "gap",
          "threads",
          "seed",
          "float_tolerance",
          "log",
          "why",
          "duals",
          "relax");

  /** What other solvers call them. Case and underscores do not count. */
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "timelim", "time_limit",
          "sec", "time_limit",
          "seconds", "time_limit",
          "mipgap", "gap",
          "ratio", "gap",
          "ratiogap", "gap",
          "outlev", "log");

  /** What tools pass of their own accord, and which asks for what is done anyway. */
  private static final Set<String> GRANTED = Set.of("wantsol", "printingoptions", "timemode");

  /** The settings of CBC that PuLP has parameters for, and we have nothing like. */
  private static final Set<String> IGNORED =
      Set.of("allow", "presolve", "strong", "gomory", "knapsack", "probing", "cuts", "maxnodes");

  /** A word of the options, which may be quoted. An equals sign counts as a blank. */
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|([^\\s=]+)");

  private final Console console;
  private final boolean isAmpl;
  private final List<String> arguments = new ArrayList<>();
  private String model;
  private String reply = "";

  private boolean logs;
  private boolean explains;
  boolean wantsDuals = true;
  boolean relaxes;

  private ToolCall(Console console, String model, boolean isAmpl) {
    this.console = console;
    this.model = model;
    this.isAmpl = isAmpl;
  }

  /** The launcher has the same two patterns. */
  static boolean isOne(String[] words) {
    return words.length >= 2
        && !words[0].startsWith("-")
        && (words[1].equals("-AMPL")
            || (words[0].matches(".*\\.(mps|lp)")
                && words[words.length - 2].matches("-?solution")));
  }

  static Exit execute(String[] words, Console console, ExecutorFactory executors) {
    return execute(words, System.getenv("trestle_options"), console, executors);
  }

  /** The options of the environment come first, so that those of the call override them. */
  static Exit execute(
      String[] words, @Nullable String environment, Console console, ExecutorFactory executors) {
    ToolCall call = new ToolCall(console, words[0], words[1].equals("-AMPL"));
    List<String> rest = List.of(words).subList(call.isAmpl ? 2 : 1, words.length);
    try {
      call.readOptions(split(Objects.requireNonNullElse(environment, "")));
      call.readOptions(call.isAmpl ? split(String.join(" ", rest)) : new ArrayDeque<>(rest));
    } catch (IllegalArgumentException misuse) {
      console.error("trestle: " + misuse.getMessage());
      return Exit.ERROR;
    }
    return SolveCommand.execute(call.solveArguments(), call, console, executors);
  }

  private static Deque<String> split(String text) {
    Deque<String> words = new ArrayDeque<>();
    WORD.matcher(text)
        .results()
        .forEach(
            word ->
                words.add(
                    word.group(3) != null
                        ? word.group(3)
                        : word.group().substring(1, word.group().length() - 1)));
    return words;
  }

  private static String plain(String key) {
    return key.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
  }

  private void readOptions(Deque<String> words) {
    while (!words.isEmpty()) {
      String key = words.remove();
      if (isAmpl || !readAsCbc(plain(key), words)) {
        set(key, words);
      }
    }
  }

  private boolean readAsCbc(String key, Deque<String> words) {
    switch (key) {
      case "max", "maximize" -> arguments.add("--maximize");
      case "initialsolve" -> relaxes = true;
      case "mips", "mipstart" -> arguments.add("--start=" + value(key, words));
      case "solution" -> reply = value(key, words);
      default -> {
        return key.equals("solve") || key.equals("branch");
      }
    }
    return true;
  }

  private void set(String key, Deque<String> words) {
    String option =
        OPTIONS.stream()
            .filter(known -> plain(known).equals(plain(key)))
            .findFirst()
            .orElse(SYNONYMS.getOrDefault(plain(key), plain(key)));
    boolean isIgnored = !isAmpl && IGNORED.contains(option);
    if (!OPTIONS.contains(option) && !GRANTED.contains(option) && !isIgnored) {
      throw new IllegalArgumentException(
          ("unknown option '" + key + "'. " + Suggestions.didYouMean(key, OPTIONS)).strip()
              + " The options are "
              + String.join(", ", OPTIONS)
              + ".");
    }
    String value = value(key, words);
    switch (option) {
      case "log" -> logs = isOn(key, value);
      case "why" -> explains = isOn(key, value);
      case "duals" -> wantsDuals = isOn(key, value);
      case "relax" -> relaxes = isOn(key, value);
      default -> {
        if (isIgnored) {
          console.error("trestle: warning: the option " + key + " has no effect");
        } else if (OPTIONS.contains(option)) {
          arguments.add("--" + option.replace('_', '-') + "=" + value);
        }
      }
    }
  }

  private static String value(String key, Deque<String> words) {
    if (words.isEmpty()) {
      throw new IllegalArgumentException("the option " + key + " needs a value");
    }
    return words.remove();
  }

  /** Python and Julia pass their own truth values as words. */
  private static boolean isOn(String key, String value) {
    if (!value.matches("(?i)\\d+|true|false")) {
      throw new IllegalArgumentException(key + ": expected 0 or 1, but found '" + value + "'");
    }
    return !value.matches("(?i)0+|false");
  }

  private String[] solveArguments() {
    if (isAmpl) {
      // As in AMPL's own library, the stub may be given with its extension or without.
      boolean isStub = !model.endsWith(".nl") || Files.exists(Path.of(model + ".nl"));
      model = isStub ? model + ".nl" : model;
      reply = model.substring(0, model.length() - "nl".length()) + "sol";
    }
    if (logs) {
      arguments.add("--log");
    }
    if (explains) {
      arguments.add("--why");
    }
    arguments.add(model);
    return arguments.toArray(new String[0]);
  }

  /** A tool takes any status but 0 for a crash, so it is 0 whatever the answer is. */
  Exit answer(ToolReply ending, List<String> notes) {
    List<String> message = new ArrayList<>(List.of(Values.version() + ": " + ending.summary()));
    message.addAll(notes);
    message.forEach(console::print);
    try {
      if (isAmpl) {
        ending.writeForAmpl(Path.of(reply), Path.of(model), message);
      } else {
        ending.writeForPulp(Path.of(reply));
      }
      return Exit.FOUND;
    } catch (IOException problem) {
      console.error("cannot write " + reply + ": " + Values.cause(problem));
      return Exit.ERROR;
    }
  }
}
