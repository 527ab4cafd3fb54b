package dev.trestle.formats.write;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Turns names into ones that differ, and that every reader of a format takes for names. */
final class FileNames {
  /** CBC takes no more than 100 characters, and a name may need a number after it. */
  private static final int MAX_LENGTH = 90;

  private static final Set<String> LP_WORDS =
      Set.of(
          ("min minimize minimise minimum max maximize maximise maximum st st. s.t. s.t subject such to that bound bounds"
                  + " free inf infinity gen general generals int integer integers bin binary binaries semi semis sos sos1 sos2 s1 s2"
                  + " lazy user pwl pwlobj end")
              .split(" ", -1));

  private FileNames() {}

  static List<String> forLp(List<String> names) {
    return distinct(names, FileNames::lp);
  }

  static List<String> forMps(List<String> names) {
    return distinct(names, FileNames::mps);
  }

  private static String shortened(String name) {
    return name.substring(0, Math.min(name.length(), MAX_LENGTH));
  }

  private static String lp(String name) {
    String safe =
        shortened(name)
            .replace('[', '(')
            .replace(']', ')')
            .replaceAll("[^A-Za-z0-9_.,#@()]|,$", "_");
    if (safe.replace("(", "").length() != safe.replace(")", "").length()) {
      safe = safe.replaceAll("[()]", "_");
    }
    // After a coefficient, e1 would read as its exponent.
    boolean startsWell = safe.matches("[A-Za-z_].*") && !safe.matches("[eE][0-9].*");
    return startsWell && !LP_WORDS.contains(safe.toLowerCase(Locale.ROOT)) ? safe : "_" + safe;
  }

  private static String mps(String name) {
    String safe = shortened(name).replaceAll("[^!-~]|['\"]", "_");
    return safe.matches("(?i)|[$*].*|[-+]|s[12]|sos") ? "_" + safe : safe;
  }

  /** A name that needs no change keeps itself, if it is the first to have it. */
  private static List<String> distinct(List<String> names, UnaryOperator<String> rule) {
    List<String> safe = new ArrayList<>(names.stream().map(rule).toList());
    Set<String> taken = new HashSet<>();
    List<Integer> waiting = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (!safe.get(i).equals(names.get(i)) || !taken.add(names.get(i))) {
        waiting.add(i);
      }
    }
    Map<String, Integer> uses = new HashMap<>();
    for (int i : waiting) {
      String stem = safe.get(i);
      while (!taken.add(safe.get(i))) {
        safe.set(i, stem + "_" + (uses.merge(stem, 1, Integer::sum) + 1));
      }
    }
    return safe;
  }
}
