package dev.trestle.lang;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A variable is an int or a real whatever the order of conditions. */
class NumericTypesTest {
  private static final Program EMPTY = Program.parse("empty", "");

  private static List<List<String>> orders(List<String> parts) {
    if (parts.isEmpty()) {
      return List.of(List.of());
    }
    List<List<String>> orders = new ArrayList<>();
    for (List<String> rest : orders(parts.subList(1, parts.size()))) {
      for (int i = 0; i <= rest.size(); i++) {
        List<String> order = new ArrayList<>(rest);
        order.add(i, parts.get(0));
        orders.add(order);
      }
    }
    return orders;
  }

  /** The parts take the place of the @ in the program or in the goal, in every order. */
  private static void inEveryOrder(String expected, String program, String goal, String... parts) {
    for (List<String> order : orders(List.of(parts))) {
      String text = String.join(program.equals("@") ? "\n" : ", ", order);
      Program loaded = Program.parse("test", program.replace("@", text));
      for (boolean projection : List.of(true, false)) {
        Options options = Options.DEFAULT.withProjection(projection);
        assertEquals(expected, Goals.run(loaded, goal.replace("@", text), options), text);
      }
    }
  }

  private static String why(String goal) {
    return EMPTY.why(goal, Options.DEFAULT, new Inputs(Path.of("")));
  }

  @Test
  void aFixedChargeInAGoal() {
    inEveryOrder(
        "{ B -> 1, M -> 0.5 }",
        "",
        "(B, M) == (B, M), @",
        "domain [B] 0 1",
        "M <= 250 * B",
        "M == 0.5");
    inEveryOrder(
        "{ C -> 11.75 }",
        "",
        "@, minimize (3.5 * _M + 10 * _B) == C",
        "domain [_B] 0 1",
        "_M <= 250 * _B",
        "_M >= 0.5");
  }

  @Test
  void aRealReachesAVariableThroughOthers() {
    inEveryOrder(
        "{ C -> 0.25 }",
        "",
        "@, minimize _X == C",
        "domain [_B] 0 1",
        "_X <= 9 * _B",
        "2 * _X >= _Y",
        "_Y >= 0.5");
  }

  @Test
  void aFixedChargeInARule() {
    String[] conditions = {"domain [B] 0 1", "M <= 250 * B", "M >= 0.5"};
    inEveryOrder("11.75", "cost = minimize (3.5 * M + 10 * B) <== @", "cost", conditions);
    inEveryOrder("11.75", "cost M B = 3.5 * M + 10 * B <== @", "minimize (cost _ _)", conditions);
  }

  @Test
  void anIntegerOfTheConditionsIsConvertedInTheResult() {
    String[] conditions = {"domain [B] 0 1", "M <= 250 * B", "2 * M >= 1"};
    inEveryOrder("13.5", "cost = minimize (3.5 * M + 10 * B) <== @", "cost", conditions);
  }

  @Test
  void listsLambdasAndFunctionsWithoutSignatures() {
    inEveryOrder(
        "1",
        "least = minimize (sumL Ms) <== Ms == freshList 2, Bs == freshList 2, @",
        "least",
        "domain Bs 0 1",
        "all (\\(M, B) -> M <= 250 * B) (zip Ms Bs)",
        "all (>= 0.5) Ms");
    inEveryOrder(
        "0.5",
        "below X Y :- X <= Y\nleast = minimize M <== @ where half X = X >= 0.5",
        "least",
        "domain [B] 0 1",
        "below M (250 * B)",
        "half M");
    inEveryOrder(
        "0.5",
        "charge M :- @\nleast = minimize M <== M <= length \"abc\", charge M",
        "least",
        "domain [B] 0 1",
        "M <= 250 * B",
        "M >= 0.5");
  }

  @Test
  void whatMeetsOnlyIntegersOrIsUsedAsOneIsAnInteger() {
    inEveryOrder("no", "", "@", "domain [B] 0 1", "M <= 250 * B", "2 * M == 1");
    inEveryOrder("no", "", "@", "domain [B] 0 1", "M #<= 250 * B", "M == 0.5");
  }

  @Test
  void whatIntegersDefineStaysAnInteger() {
    inEveryOrder(
        "(\"ab\", 0.5)",
        "size Xs = (N, R) <== @",
        "let (N, R) = size \"xy\" in (take N \"abc\", R)",
        "N == length Xs",
        "R == 1 / N");
    inEveryOrder(
        "no",
        "odd2 Xs = Half <== 2 * K == N where @",
        "odd2 \"abc\"",
        "N = Length + 2",
        "Length = length Xs",
        "Half = N / 2");
    assertEquals("0.375", Goals.run(EMPTY, "2 ^ (- length \"ab\") * 1.5", Options.DEFAULT));
  }

  @Test
  void aParameterThatMeetsBothTakesAListOfEither() {
    String program = "cost Xs = 1.5 * sumL Xs <== @\ntwice Xs = 2 * cost Xs";
    String[] conditions = {"sumL Xs <= length Xs", "sumL Xs >= 0.5"};
    inEveryOrder("6", program, "twice (map length [\"a\", \"b\"])", conditions);
    inEveryOrder("1.5", program, "twice (map (/ 4) [1, 1])", conditions);
    inEveryOrder("0.75", program, "minimize (cost (freshList 2))", conditions);
    assertEquals(
        "cost :: [int] -> real",
        Program.parse("test", program.replace("@", conditions[0])).describe("cost"));
  }

  @Test
  void randomRulesHaveOneTypeInEveryOrder() {
    List<String> shapes =
        List.of(
            "? <= ?",
            "? == ?",
            "? == ? + ?",
            "? <= 2 * length \"a\"",
            "? == length \"a\"",
            "? >= 0.5",
            "? == ? / 2",
            "? #> 0",
            "sumL [?, ?] > 1",
            "all (\\V -> V <= ?) [?]");
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      List<String> conditions = new ArrayList<>();
      while (conditions.size() < 5) {
        String condition = shapes.get(random.nextInt(shapes.size()));
        while (condition.contains("?")) {
          condition = condition.replaceFirst("\\?", "" + "ABCDE".charAt(random.nextInt(5)));
        }
        conditions.add(condition);
      }
      String first = typeOf(conditions);
      for (int i = 0; i < 4; i++) {
        Collections.shuffle(conditions, random);
        assertEquals(first, typeOf(conditions), conditions.toString());
      }
    }
  }

  private static String typeOf(List<String> conditions) {
    String rule = "f A B = (C, D, E) <== " + String.join(", ", conditions);
    return Program.parse("test", rule).describe("f");
  }

  @Test
  void whyNamesTheIntegersThatCauseAFailure() {
    assertEquals(
        """
        This constraint cannot hold:
          <goal>:1:32: M == 0.5
        Reals would fit, but:
          `M` must be an integer, because of its use at <goal>:1:17""",
        why("domain [B] 0 1, M #<= 250 * B, M == 0.5"));
    assertTrue(why("2 * X == length \"abc\"").endsWith("because of its use at <goal>:1:5"));
    assertTrue(why("domain [X] 0 9, X ^ 2 == 2").contains("`X` must be an integer"));
    String sum = why("domain [X, Y] 0 9, X >= 0.5, Y >= 0.5, X + Y <= 1.7");
    assertTrue(sum.contains("`X` must be") && sum.contains("`Y` must be"), sum);
    assertTrue(why("Xs == [_, _], domain Xs 0 5, head Xs == 2.5").contains("`Xs[1]` must be"));
  }

  @Test
  void whyBlamesNoIntegerWhereRealsWouldFailToo() {
    for (String goal :
        List.of(
            "domain [X] 0 3, X > 5.5",
            "domain [X, Y] 0 3, X < Y, Y < X",
            "domain [X, Y, Z] 0 1, all_different [X, Y, Z], labeling [] [X, Y, Z]")) {
      String explanation = why(goal);
      assertTrue(explanation.startsWith("These constraints"), explanation);
      assertFalse(explanation.contains("integer"), explanation);
    }
  }
}
