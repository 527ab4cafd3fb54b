package dev.trestle.lang.gui;

import dev.trestle.herbrand.TermNode;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A part of the page as it was last evaluated. The {@link Screen} guards it. */
final class Widget {
  final List<Widget> children = new ArrayList<>();

  /** Empty until it has been evaluated once. */
  String kind = "";

  List<List<String>> texts = List.of();

  /** For a control, the function from a value and a state to the next state. */
  @Nullable TermNode change;

  /** Whether it has yet to be evaluated for the present state. */
  boolean isPending = true;

  /** Why what it shows is only conditional, or nothing if that is proved. */
  String doubt = "";

  /** The constraints or the call to blame for its having no value, once they are known. */
  String cause = "";

  /** Why it has no value for the present state. It then keeps the controls that it had. */
  String problem = "";

  void invalidate() {
    isPending = true;
    cause = "";
    children.forEach(Widget::invalidate);
  }

  /** Ends the wait of whatever is still pending. */
  void giveUp(String reason) {
    if (isPending) {
      problem = reason;
      settle();
    } else {
      children.forEach(child -> child.giveUp(reason));
    }
  }

  private void settle() {
    isPending = false;
    for (Widget child : children) {
      child.problem = "";
      child.settle();
    }
  }

  void resize(int count) {
    children.subList(Math.min(count, children.size()), children.size()).clear();
    while (children.size() < count) {
      children.add(new Widget());
    }
  }

  void writeJson(StringBuilder json) {
    json.append("{\"kind\":")
        .append(quote(kind))
        .append(",\"pending\":")
        .append(isPending)
        .append(",\"doubt\":")
        .append(quote(doubt))
        .append(",\"cause\":")
        .append(quote(cause))
        .append(",\"problem\":")
        .append(quote(problem))
        .append(",\"texts\":[")
        .append(
            texts.stream()
                .map(
                    row ->
                        row.stream().map(Widget::quote).collect(Collectors.joining(",", "[", "]")))
                .collect(Collectors.joining(",")))
        .append("],\"children\":[");
    for (int i = 0; i < children.size(); i++) {
      children.get(i).writeJson(json.append(i == 0 ? "" : ","));
    }
    json.append("]}");
  }

  /** A JSON string in plain ASCII. */
  static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    text.chars()
        .forEach(
            c ->
                quoted.append(
                    c < ' ' || c > '~' || c == '"' || c == '\\'
                        ? "\\u" + HexFormat.of().toHexDigits((char) c)
                        : Character.toString(c)));
    return quoted.append('"').toString();
  }
}
