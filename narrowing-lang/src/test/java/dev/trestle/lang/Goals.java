package dev.trestle.lang;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Runs goals for the tests. */
final class Goals {
  private Goals() {}

  static List<Answer> answers(Program program, String goal, Options options) {
    return DeepStack.call(
        () -> {
          try (Query query = program.query(goal, options, Surroundings.silent())) {
            List<Answer> answers = new ArrayList<>();
            while (answers.size() < 5000 && query.next() == Query.Step.ANSWER) {
              answers.add(query.answer(false));
            }
            return answers;
          }
        });
  }

  /** The answers with semicolons between them, "no", or the first line of the error. */
  static String run(Program program, String goal, Options options) {
    try {
      List<Answer> answers = answers(program, goal, options);
      return answers.isEmpty()
          ? "no"
          : answers.stream().map(Answer::toString).collect(Collectors.joining(" ; "));
    } catch (ProgramException fault) {
      return fault.getMessage().lines().findFirst().orElseThrow();
    }
  }
}
