package dev.trestle.cli;

import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The commands of other REPLs, such as {@code :t} and {@code quit}, in this one's spelling. */
final class Spellings {
  private static final Pattern WITH_COLON = Pattern.compile("(?s):([a-z]+|\\?)(\\s.*)?");
  private static final Pattern BARE = Pattern.compile("(help|quit|exit|halt|\\?)(\\(\\)|\\.)?");
  private static final Pattern WITH_NAME = Pattern.compile("(help|load)( +[\\w./~-]+)");
  private static final Map<String, String> NAMES =
      Map.of(
          "t", "type", "q", "quit", "halt", "quit", "l", "load", "r", "reload", "h", "help", "?",
          "help", "i", "help", "info", "help");

  private Spellings() {}

  /** The command that an entry stands for, or null. A program's own {@code help} is a goal. */
  static @Nullable String command(String entry, Predicate<String> isDefined) {
    String text = entry.strip();
    Matcher colon = WITH_COLON.matcher(text);
    if (colon.matches()) {
      return spelled(colon.group(1)) + text.substring(colon.end(1));
    }
    Matcher bare = BARE.matcher(text);
    if (bare.matches() && !isDefined.test(bare.group(1))) {
      return spelled(bare.group(1));
    }
    Matcher named = WITH_NAME.matcher(text);
    return named.matches() && !isDefined.test(named.group(1)) ? "/" + text : null;
  }

  private static String spelled(String name) {
    return "/" + NAMES.getOrDefault(name, name);
  }
}
