package dev.trestle.lang;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.mediator.parallel.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random disequalities over finite types, under every search primitive, against brute force. */
class FiniteTypesTest {
  private static final int SEEDS = Integer.getInteger("seeds", 70);

  /** A term is a format whose holes are filled by terms of the given types. */
  private record Shape(String format, String... holes) {}

  private static final Map<String, List<Shape>> SHAPES =
      Map.of(
          "int", List.of(new Shape("0"), new Shape("1"), new Shape("2")),
          "unit", List.of(new Shape("()")),
          "bool", List.of(new Shape("true"), new Shape("false")),
          "two", List.of(new Shape("a"), new Shape("b")),
          "option", List.of(new Shape("none"), new Shape("(some %s)", "two")),
          "pair", List.of(new Shape("(%s, %s)", "bool", "two")));

  private static final Map<String, List<String>> VARIABLES =
      Map.of(
          "int", List.of("I", "J"),
          "unit", List.of("U"),
          "bool", List.of("B"),
          "two", List.of("S", "T"),
          "option", List.of("O"),
          "pair", List.of("P"));

  private static final List<String> TYPES = List.of("unit", "bool", "two", "option", "pair");

  private static final String PRELUDE =
      """
      data two = a | b
      data option A = none | some A
      apart X Y :- X /= Y
      typed :: () -> bool -> two -> two -> option two -> (bool, two) -> bool
      typed _ _ _ _ _ _ = true
      point = 3 #* I #+ J <== p I J, labeling [] [I, J]
      cost W C :- p I J, C #= W #* I #+ J, labeling [] [I, J]
      """;

  /** Gives a term's text, with the variables replaced as the map says. */
  private interface Template extends Function<Map<String, String>, String> {}

  private record Disequality(Template left, Template right, boolean polymorphic) {
    String source() {
      return String.format(
          polymorphic ? "apart %s %s" : "%s /= %s", left.apply(Map.of()), right.apply(Map.of()));
    }
  }

  private static <T> T pick(Random random, List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private static Template term(Random random, String type, double variableChance) {
    if (random.nextDouble() < variableChance) {
      String name = pick(random, VARIABLES.getOrDefault(type, List.of()));
      return values -> values.getOrDefault(name, name);
    }
    Shape shape = pick(random, SHAPES.getOrDefault(type, List.of()));
    return filled(shape.format, Stream.of(shape.holes).map(t -> term(random, t, 0.5)).toList());
  }

  private static Template filled(String format, List<Template> parts) {
    return values -> String.format(format, parts.stream().map(p -> p.apply(values)).toArray());
  }

  private static Disequality disequality(Random random, List<String> types) {
    List<String> row = new ArrayList<>(List.of(pick(random, types)));
    row.add(random.nextInt(8) > 0 ? "int" : pick(random, types));
    String format = "(%s, %s)";
    return new Disequality(
        filled(format, row.stream().map(type -> term(random, type, 0.9)).toList()),
        filled(format, row.stream().map(type -> term(random, type, 0.2)).toList()),
        random.nextBoolean());
  }

  private static List<String> values(String type) {
    List<String> values = new ArrayList<>();
    for (Shape shape : SHAPES.getOrDefault(type, List.of())) {
      List<String> texts = List.of(shape.format);
      for (String hole : shape.holes) {
        texts =
            texts.stream()
                .flatMap(text -> values(hole).stream().map(v -> text.replaceFirst("%s", v)))
                .toList();
      }
      values.addAll(texts);
    }
    return values;
  }

  private static List<Map<String, String>> assignments() {
    List<Map<String, String>> all = List.of(Map.of());
    for (Map.Entry<String, List<String>> typed : VARIABLES.entrySet()) {
      for (String name : typed.getValue()) {
        List<Map<String, String>> longer = new ArrayList<>();
        for (Map<String, String> partial : all) {
          for (String value : values(typed.getKey())) {
            longer.add(new HashMap<>(partial));
            longer.get(longer.size() - 1).put(name, value);
          }
        }
        all = longer;
      }
    }
    return all;
  }

  @Test
  void everySearchSeesJustTheSolutionsThatExist() {
    List<Map<String, String>> assignments = assignments();
    Set<Integer> sizes = new TreeSet<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(31L * seed + 7);
      List<String> types = List.of(pick(random, TYPES), pick(random, TYPES));
      List<Disequality> store =
          Stream.generate(() -> disequality(random, types)).limit(3 + random.nextInt(14)).toList();
      TreeSet<Integer> points = new TreeSet<>();
      for (Map<String, String> values : assignments) {
        int point = Integer.parseInt(values.get("I") + values.get("J"), 3);
        if (!points.contains(point)
            && store.stream().noneMatch(d -> d.left.apply(values).equals(d.right.apply(values)))) {
          points.add(point);
        }
      }
      sizes.add(points.size());
      String body = store.stream().map(Disequality::source).collect(Collectors.joining(", "));
      check(
          PRELUDE + "p I J :- typed U B S T O P, domain [I, J] 0 2, " + body,
          points,
          Options.DEFAULT.withProjection(seed % 2 == 0));
    }
    assertTrue(sizes.contains(0) && sizes.size() > 5, "the draws must vary: " + sizes);
  }

  /** A point is {@code 3 * I + J}. */
  private static void check(String source, TreeSet<Integer> points, Options options) {
    Program program = Program.parse("finite.toy", source);
    boolean none = points.isEmpty();
    String least = none ? "no" : points.first().toString();
    String greatest = none ? "no" : points.last().toString();
    String objective = "(3 #* _I #+ _J)";
    Map<String, String> expected = new HashMap<>();
    expected.put("p _I _J", none ? "no" : "yes");
    expected.put("fails (p _I _J)", none ? "yes" : "no");
    expected.put(
        "point",
        none ? "no" : points.stream().map(String::valueOf).collect(Collectors.joining(" ; ")));
    expected.put("collect point", points.toString());
    expected.put("collectN 2 point", points.stream().limit(2).toList().toString());
    expected.put("once point", least);
    expected.put("fd_minimize (cost 3)", least);
    expected.put("fd_maximize (cost 3)", greatest);
    expected.put("if p _I _J then minimize " + objective, least);
    expected.put("if p _I _J then maximize " + objective, greatest);
    expected.put("if p _I _J then infimum " + objective, least);
    expected.put("if p _I _J /\\ _I #== _X /\\ _J #== _Y then supremum (3 * _X + _Y)", greatest);
    String labeled = "if p _I _J /\\ labeling [%s " + objective + "] [_I, _J] then " + objective;
    expected.put(String.format(labeled, "toMinimize"), least);
    expected.put(String.format(labeled, "auto, toMaximize"), greatest);
    expected.forEach(
        (goal, answers) ->
            assertEquals(answers, Goals.run(program, goal, options), source + "\n?- " + goal));
    checkThreads(program, source, points);
  }

  /** The spare variable makes each search large enough to be shared. */
  private static void checkThreads(Program program, String source, TreeSet<Integer> points) {
    String start = "p _I _J, domain [_K] 0 199, ";
    try (Query query = shared(program, start + "labeling [] [_I, _J, _K], _K #= 0", true)) {
      assertEquals(points.size(), answers(query).size() + query.counted(), source);
    }
    List<String> best = points.stream().limit(1).map(point -> "{ M -> " + point + " }").toList();
    for (String search :
        List.of(
            "M #= 3 #* _I #+ _J #+ _K, labeling [toMinimize M] [_I, _J, _K]",
            "minimize (3 #* _I #+ _J #+ _K) == M")) {
      try (Query query = shared(program, start + search, false)) {
        assertEquals(best, answers(query), source + "\n?- " + search);
      }
    }
  }

  private static Query shared(Program program, String goal, boolean countsOnly) {
    Query query = program.query(goal, Options.DEFAULT, Surroundings.silent());
    query.share(new Threads(2, Duration.ZERO), countsOnly);
    return query;
  }

  private static List<String> answers(Query query) {
    return DeepStack.call(
        () ->
            IntStream.iterate(0, i -> query.next() == Query.Step.ANSWER, i -> i + 1)
                .mapToObj(i -> query.answer(false).toString())
                .toList());
  }
}
