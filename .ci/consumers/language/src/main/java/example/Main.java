package example;

import dev.trestle.toy.ToyAnswer;
import dev.trestle.toy.ToyProgram;
import java.util.stream.Stream;

/** Prints how many trucks carry 31 tonnes. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    ToyProgram program = ToyProgram.parse("fleet.toy", "carries N T :- N #== R, T <= 7.5 * R");
    try (Stream<ToyAnswer> answers = program.solve("carries N 31, N #< 20, indomain N")) {
      System.out.println(answers.mapToLong(answer -> answer.get("N").asLong()).min().orElseThrow());
    }
  }
}
