package dev.trestle.lang;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The machine against a tiny lazy evaluator, on random programs with choice and sharing. */
class ReferenceEvaluatorTest {
  private static final int FUNCTIONS = 5;

  /**
   * A variable, a constructor (z, s, p), a choice, or a call of one of the functions f0, f1, ...
   */
  private record Tree(String name, List<Tree> parts) {
    boolean isVariable() {
      return Character.isUpperCase(name.charAt(0));
    }

    @Override
    public String toString() {
      return parts.isEmpty()
          ? name
          : "(" + name + parts.stream().map(part -> " " + part).collect(Collectors.joining()) + ")";
    }
  }

  private record Rule(String function, List<Tree> patterns, Tree result) {}

  /** A shared expression. Its value is set for as long as the continuation runs. */
  private static final class Cell {
    String name;
    List<Cell> parts;

    Cell(String name, List<Cell> parts) {
      this.name = name;
      this.parts = parts;
    }
  }

  private final List<Rule> rules = new ArrayList<>();

  private static Cell instantiate(Tree tree, Map<String, Cell> variables) {
    return tree.isVariable()
        ? variables.get(tree.name)
        : new Cell(
            tree.name, tree.parts.stream().map(part -> instantiate(part, variables)).toList());
  }

  /** Runs the continuation once for each head normal form of the cell. */
  private void force(Cell cell, Runnable next) {
    String name = cell.name;
    List<Cell> arguments = cell.parts;
    if (name.length() == 1) {
      next.run();
      return;
    }
    for (Rule rule : rules.stream().filter(candidate -> candidate.function.equals(name)).toList()) {
      Map<String, Cell> variables = new HashMap<>();
      match(
          rule.patterns,
          arguments,
          variables,
          () -> {
            Cell result = instantiate(rule.result, variables);
            force(
                result,
                () -> {
                  cell.name = result.name;
                  cell.parts = result.parts;
                  next.run();
                  cell.name = name;
                  cell.parts = arguments;
                });
          });
    }
  }

  private void match(
      List<Tree> patterns, List<Cell> cells, Map<String, Cell> variables, Runnable next) {
    if (patterns.isEmpty()) {
      next.run();
      return;
    }
    Tree pattern = patterns.get(0);
    Cell cell = cells.get(0);
    Runnable rest =
        () ->
            match(
                patterns.subList(1, patterns.size()),
                cells.subList(1, cells.size()),
                variables,
                next);
    if (pattern.isVariable()) {
      variables.put(pattern.name, cell);
      rest.run();
    } else {
      force(
          cell,
          () -> {
            if (cell.name.equals(pattern.name)) {
              match(pattern.parts, cell.parts, variables, rest);
            }
          });
    }
  }

  private void values(Cell cell, Consumer<String> next) {
    force(
        cell,
        () -> {
          List<Cell> parts = cell.parts;
          if (parts.isEmpty()) {
            next.accept("z");
          } else {
            values(
                parts.get(0),
                first -> {
                  if (parts.size() == 1) {
                    next.accept("s " + first);
                  } else {
                    values(parts.get(1), second -> next.accept("p " + first + " " + second));
                  }
                });
          }
        });
  }

  private static Tree pattern(Random random, int depth, List<String> variables) {
    int kind = depth == 0 ? 0 : random.nextInt(6);
    if (kind < 3) {
      variables.add("V" + variables.size());
      return new Tree(variables.get(variables.size() - 1), List.of());
    }
    return new Tree(
        "zsp".substring(kind - 3, kind - 2),
        IntStream.range(0, kind - 3).mapToObj(i -> pattern(random, depth - 1, variables)).toList());
  }

  /** Calls only functions with lower numbers, so that every program ends. */
  private static Tree expression(Random random, int depth, List<String> variables, int callable) {
    int kind = random.nextInt(depth == 0 ? 2 : 8);
    if (kind < 2) {
      return new Tree(
          variables.isEmpty() || random.nextInt(4) == 0
              ? "z"
              : variables.get(random.nextInt(variables.size())),
          List.of());
    }
    String name =
        kind == 2
            ? "s"
            : kind == 3
                ? "p"
                : kind == 4 || callable == 0 ? "pick" : "f" + random.nextInt(callable);
    return new Tree(
        name,
        IntStream.range(0, kind == 2 ? 1 : 2)
            .mapToObj(i -> expression(random, depth - 1, variables, callable))
            .toList());
  }

  private String newProgram(Random random) {
    List<Tree> both = List.of(new Tree("A", List.of()), new Tree("B", List.of()));
    rules.clear();
    both.forEach(side -> rules.add(new Rule("pick", both, side)));
    for (int f = 0; f < FUNCTIONS; f++) {
      for (int count = 1 + random.nextInt(3); count > 0; count--) {
        List<String> variables = new ArrayList<>();
        List<Tree> patterns = List.of(pattern(random, 2, variables), pattern(random, 2, variables));
        rules.add(new Rule("f" + f, patterns, expression(random, random.nextInt(3), variables, f)));
      }
    }
    return "data t = z | s t | p t t\n"
        + rules.stream()
            .map(
                rule ->
                    rule.function
                        + " "
                        + rule.patterns.get(0)
                        + " "
                        + rule.patterns.get(1)
                        + " = "
                        + rule.result)
            .collect(Collectors.joining("\n"));
  }

  private static List<String> machine(Program program, Tree goal, boolean cut) {
    return Goals.answers(program, goal.toString(), Options.DEFAULT.withCut(cut)).stream()
        .map(answer -> answer.value().replaceAll("[()]", ""))
        .sorted()
        .toList();
  }

  @Test
  void theMachineGivesTheSameValuesAsOften() {
    Random random = new Random(1);
    int withChoices = 0;
    for (int trial = 0; trial < 600; trial++) {
      String source = newProgram(random);
      Program program = Program.parse("random", source);
      program.callsBeforeBytecode = trial % 3 == 0 ? trial % 2 : Long.MAX_VALUE;
      for (int i = 0; i < 4; i++) {
        Tree goal =
            new Tree(
                "f" + (FUNCTIONS - 1 - i),
                List.of(expression(random, 2, List.of(), 2), expression(random, 2, List.of(), 2)));
        List<String> expected = new ArrayList<>();
        values(instantiate(goal, Map.of()), expected::add);
        if (expected.size() > 1000) {
          continue;
        }
        Collections.sort(expected);
        withChoices += expected.size() > 1 ? 1 : 0;
        assertEquals(expected, machine(program, goal, false), source + "\n" + goal);
        assertEquals(
            Set.copyOf(expected), Set.copyOf(machine(program, goal, true)), source + "\n" + goal);
      }
    }
    assertTrue(withChoices > 300);
  }
}
