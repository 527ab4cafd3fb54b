package dev.trestle.lang;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Compares random terms with parts that fail, choose or narrow. Whether the variables are bound
 * before or after, the outcomes must be those of comparing from left to right up to the first
 * clash.
 */
class LazyDisequalityTest {
  private static final Program PROGRAM =
      Program.parse(
          "lazy.toy",
          """
          data tree = leaf | bud | fork tree tree
          small = leaf // bud // fork leaf leaf // fork bud (fork leaf bud)
          left (fork L _) = L
          """);

  /** The name is that of a constructor, a variable or a function. */
  private record Tree(String name, List<Tree> parts) {
    Tree(String name, Tree... parts) {
      this(name, List.of(parts));
    }

    @Override
    public String toString() {
      return parts.isEmpty()
          ? name
          : parts.stream()
              .map(Tree::toString)
              .collect(Collectors.joining(" ", "(" + name + " ", ")"));
    }
  }

  private static final Tree LEAF = new Tree("leaf");
  private static final Tree BUD = new Tree("bud");
  private static final List<Tree> SMALL =
      List.of(
          LEAF,
          BUD,
          new Tree("fork", LEAF, LEAF),
          new Tree("fork", BUD, new Tree("fork", LEAF, BUD)));

  private static Tree draw(Random random, int depth) {
    return switch (depth == 0 ? random.nextInt(4) : random.nextInt(14)) {
      case 0 -> LEAF;
      case 1 -> BUD;
      case 2 -> new Tree("X");
      case 3 -> new Tree("Y");
      case 4, 5 -> new Tree("left", draw(random, depth - 1));
      case 6 -> new Tree("id", draw(random, depth - 1));
      case 7 -> new Tree("(//)", draw(random, depth - 1), draw(random, depth - 1));
      default -> new Tree("fork", draw(random, depth - 1), draw(random, depth - 1));
    };
  }

  /** The head normal forms. */
  private static List<Tree> roots(Tree term, Tree x, Tree y) {
    return switch (term.name) {
      case "X" -> List.of(x);
      case "Y" -> List.of(y);
      case "id", "(//)" -> term.parts.stream().flatMap(part -> roots(part, x, y).stream()).toList();
      case "left" ->
          roots(term.parts.get(0), x, y).stream()
              .filter(root -> !root.parts.isEmpty())
              .flatMap(root -> roots(root.parts.get(0), x, y).stream())
              .toList();
      default -> List.of(term);
    };
  }

  /** The values of {@code left == right}. */
  private static Set<Boolean> outcomes(Tree left, Tree right, Tree x, Tree y) {
    Set<Boolean> outcomes = new TreeSet<>();
    for (Tree a : roots(left, x, y)) {
      for (Tree b : roots(right, x, y)) {
        if (!a.name.equals(b.name) || a.parts.isEmpty()) {
          outcomes.add(a.name.equals(b.name));
          continue;
        }
        for (boolean first : outcomes(a.parts.get(0), b.parts.get(0), x, y)) {
          outcomes.addAll(first ? outcomes(a.parts.get(1), b.parts.get(1), x, y) : Set.of(false));
        }
      }
    }
    return outcomes;
  }

  private static Set<String> answers(String goal) {
    Set<String> answers = new TreeSet<>();
    for (Answer answer : Goals.answers(PROGRAM, goal, Options.DEFAULT)) {
      List<String> values = new ArrayList<>();
      for (String name : List.of("X", "Y", "B")) {
        String value = Objects.requireNonNull(answer.bindings().get(name));
        values.add(value.contains(" ") ? "(" + value + ")" : value);
      }
      answers.add(values.toString());
    }
    return answers;
  }

  @Test
  void theOrderOfConditionsChangesNoOutcome() {
    Random random = new Random(11);
    for (int trial = 0; trial < 200; trial++) {
      Tree left = draw(random, random.nextInt(3));
      Tree right = draw(random, 3);
      Set<String> both = new TreeSet<>();
      for (Tree x : SMALL) {
        for (Tree y : SMALL) {
          outcomes(left, right, x, y).forEach(equal -> both.add(List.of(x, y, equal).toString()));
        }
      }
      Set<String> different = new TreeSet<>(both);
      different.removeIf(answer -> answer.endsWith("true]"));
      check(left + " /= " + right + ", B == false", different);
      check("B == (" + left + " == " + right + ")", both);
      check("B == not (" + left + " /= " + right + ")", both);
    }
  }

  private static void check(String comparison, Set<String> expected) {
    assertEquals(expected, answers(comparison + ", X == small, Y == small"), comparison);
    assertEquals(expected, answers("X == small, " + comparison + ", Y == small"), comparison);
    assertEquals(expected, answers("X == small, Y == small, " + comparison), comparison);
  }
}
