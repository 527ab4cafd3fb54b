package dev.trestle.lang;

import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One answer to a goal, with every term in source syntax.
 *
 * @param value the goal's value, if it is not of type bool
 * @param constraints what is still pending
 * @param proved whether a solution that fits the answer is known to exist
 * @param doubts reasons why it is conditional that the constraints do not show
 */
public record Answer(
    @Nullable String value,
    Map<String, String> bindings,
    List<String> constraints,
    boolean proved,
    List<String> doubts) {
  /** The answer on one line. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" ").setEmptyValue("yes");
    if (!proved) {
      text.add(value == null && bindings.isEmpty() ? "conditional: yes" : "conditional:");
    }
    if (value != null) {
      text.add(value);
    }
    if (!bindings.isEmpty()) {
      text.add(
          bindings.entrySet().stream()
              .map(binding -> binding.getKey() + " -> " + binding.getValue())
              .collect(Collectors.joining(", ", "{ ", " }")));
    }
    if (!constraints.isEmpty()) {
      if (!proved || value != null || !bindings.isEmpty()) {
        text.add(proved ? "with" : "if");
      }
      text.add("{ " + String.join(", ", constraints) + " }");
    }
    doubts.forEach(doubt -> text.add("(" + doubt + ")"));
    return text.toString();
  }
}
