package dev.trestle.cli;

import dev.trestle.lang.Answer;
import dev.trestle.lang.Query;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The lines that {@code --json} prints. */
final class Json {
  private Json() {}

  static String answer(Answer answer) {
    String bindings = object(answer.bindings());
    return "{"
        + (answer.value() == null ? "" : "\"value\": " + quote(answer.value()) + ", ")
        + "\"bindings\": "
        + bindings
        + ", \"constraints\": "
        + array(answer.constraints())
        + ", \"proved\": "
        + answer.proved()
        + (answer.doubts().isEmpty() ? "" : ", \"doubts\": " + array(answer.doubts()))
        + "}";
  }

  static String summary(String status, long answers, Query.Progress work, long millis) {
    return "{\"status\": "
        + quote(status)
        + ", \"answers\": "
        + answers
        + ", \"stats\": {\"nodes\": "
        + work.nodes()
        + ", \"failures\": "
        + work.failures()
        + ", \"propagations\": "
        + work.propagations()
        + ", \"pivots\": "
        + work.pivots()
        + ", \"mates\": "
        + work.mates()
        + ", \"millis\": "
        + millis
        + "}}";
  }

  static String object(Map<String, String> texts) {
    return texts.entrySet().stream()
        .map(entry -> quote(entry.getKey()) + ": " + quote(entry.getValue()))
        .collect(Collectors.joining(", ", "{", "}"));
  }

  static String array(List<String> texts) {
    return texts.stream().map(Json::quote).collect(Collectors.joining(", ", "[", "]"));
  }

  static String quote(String text) {
    StringBuilder quoted = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean isControl = c < ' ' || c == 0x85 || c == 0x2028 || c == 0x2029;
      if (isControl || c == '"' || c == '\\') {
        quoted
            .append(text, copied, i)
            .append(isControl ? String.format(Locale.ROOT, "\\u%04x", (int) c) : "\\" + c);
        copied = i + 1;
      }
    }
    return '"' + quoted.toString() + text.substring(copied) + '"';
  }
}
