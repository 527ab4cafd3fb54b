package dev.trestle.toy;

import static java.util.Objects.requireNonNull;

import dev.trestle.lang.Answer;
import dev.trestle.lang.Query;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;

/** One answer to a goal. Immutable. */
public final class ToyAnswer {
  private final Answer answer;
  private final ToyValue value;
  private final Map<String, ToyValue> bindings;

  ToyAnswer(Query query) {
    answer = query.answer(false);
    Map<String, ToyValue> values = query.values(ToyValue.READER);
    value = requireNonNull(values.remove(""));
    bindings = Collections.unmodifiableMap(values);
  }

  /** Returns what the goal evaluated to. For a condition that is {@code true}. */
  public ToyValue value() {
    return value;
  }

  /**
   * Returns the value of a variable; throws {@link NoSuchElementException} if the goal has none
   * such.
   */
  public ToyValue get(String variable) {
    ToyValue found = bindings.get(variable);
    if (found == null) {
      throw new NoSuchElementException(
          "the goal has no variable " + variable + ", only " + bindings.keySet());
    }
    return found;
  }

  /** Returns the goal's variables in order, but for those whose names start with an underscore. */
  public Map<String, ToyValue> bindings() {
    return bindings;
  }

  /** Returns the constraints that are still pending, in the language's syntax. */
  public List<String> constraints() {
    return answer.constraints();
  }

  /** Returns whether a solution that fits this answer is known to exist. */
  public boolean isProved() {
    return answer.proved();
  }

  /** Returns the answer as the command prints it. */
  @Override
  public String toString() {
    return answer.toString();
  }
}
