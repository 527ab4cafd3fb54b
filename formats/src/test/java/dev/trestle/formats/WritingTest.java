package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.trestle.BoolVar;
import dev.trestle.Constraint;
import dev.trestle.Globals;
import dev.trestle.IntVar;
import dev.trestle.Model;
import dev.trestle.Objective;
import dev.trestle.RealExpr;
import dev.trestle.RealVar;
import dev.trestle.Result;
import dev.trestle.Status;
import dev.trestle.formats.text.WholeFile;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is written reads back with the same optimum, here and in CBC. */
class WritingTest {
  private static final List<String> NAMES =
      List.of(
          "x",
          "x",
          "a b",
          "x[1]",
          "x(1)",
          "end",
          "Free",
          "2nd",
          "e1",
          "",
          "$",
          "*",
          "größe",
          "a\nEnd",
          "S1",
          "RHS",
          "obj",
          "a:b",
          "x+y",
          "'MARKER'",
          "(",
          "long".repeat(99));

  @TempDir Path folder;

  private static Rational number(Random random) {
    return Rational.of(random.nextInt(19) - 9L, 1L + random.nextInt(4));
  }

  /** Fills a model, and returns its objective. Extras are what CBC cannot read. */
  private static Objective draw(Random random, Model model, boolean extras) {
    Supplier<String> name = () -> NAMES.get(random.nextInt(NAMES.size()));
    BoolVar on = model.boolVar(name.get());
    IntVar whole = model.intVar(name.get());
    RealVar below = model.realVar(name.get(), Double.NEGATIVE_INFINITY, number(random));
    IntVar above = model.intVar(name.get(), -2, Double.POSITIVE_INFINITY);
    model.realVar(name.get());
    model.post(name.get(), whole.between(-3, 4).and(below.ge(-12)).and(above.lt(6)));
    List<RealExpr> columns =
        List.of(
            on.toReal(),
            whole.toReal(),
            below,
            above.toReal(),
            model.realVar(name.get(), -1.5, 2),
            model.realVar(name.get(), 0, 7));
    Supplier<RealExpr> form =
        () ->
            RealExpr.weightedSum(columns.stream().map(unused -> number(random)).toList(), columns)
                .plus(number(random));
    model.post(name.get(), form.get().le(9));
    model.post(name.get(), form.get().between(-20, number(random)));
    model.post(name.get(), form.get().eq(1));
    model.post(on.isTrue().or(model.boolVar(name.get()).isFalse()));
    RealExpr goal = form.get();
    if (extras) {
      model.post(name.get(), on.implies(form.get().between(-5, 5)));
      model.post(
          name.get(),
          random.nextBoolean()
              ? Globals.sos1(columns.subList(3, 6))
              : Globals.sos2(columns.subList(3, 6)));
      model.post(name.get(), whole.plus(1).times(above).plus(whole.pow(2)).le(7));
      goal = goal.plus(whole.times(whole.minus(above)).times(0.5));
    }
    return random.nextBoolean() ? Objective.maximize(goal) : Objective.minimize(goal);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.lp", "a.mps", "a.MPS.gz"})
  void aModelReadsBackTheSame(String name) throws IOException {
    Random random = new Random(name.length());
    int solved = 0;
    for (int round = 0; round < 30; round++) {
      Model model = new Model();
      Objective objective = draw(random, model, round % 3 == 0);
      ModelFile.write(model, objective, folder.resolve(name));
      ModelFile file = ModelFile.read(folder.resolve(name));
      Result expected = model.optimize(List.of(objective));
      assertEquals(List.of(), file.warnings());
      assertEquals(expected.toString(), Samples.solve(file), model.toString());
      file.write(folder.resolve("again.lp"));
      assertEquals(expected.toString(), Samples.solve(ModelFile.read(folder.resolve("again.lp"))));
      solved += expected.status() == Status.OPTIMAL ? 1 : 0;
    }
    assertTrue(solved > 15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.lp", "a.mps"})
  void cbcFindsTheSameOptimum(String name) throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/cbc")));
    Random random = new Random(11);
    for (int round = 0; round < 25; round++) {
      Model model = new Model();
      Objective objective = draw(random, model, false);
      Path path = folder.resolve(name);
      ModelFile.write(model, objective, path);
      // CBC ignores OBJSENSE.
      String sense =
          objective.toString().startsWith("max") && name.endsWith("mps") ? "-max" : "-threads=0";
      Path answer = folder.resolve("answer");
      Files.deleteIfExists(answer);
      Process cbc =
          new ProcessBuilder(
                  "/usr/bin/cbc",
                  path.toString(),
                  sense,
                  "-preprocess",
                  "off",
                  "-solve",
                  "-solution",
                  answer.toString())
              .redirectErrorStream(true)
              .start();
      String output =
          new String(cbc.getInputStream().readAllBytes(), java.nio.charset.StandardCharsets.UTF_8)
              + Files.readString(path);
      assertEquals(0, cbc.waitFor(), output);
      assertTrue(Files.exists(answer) && !output.contains("###"), output);
      Matcher optimum =
          Pattern.compile("Optimal - objective value (\\S+)").matcher(Files.readString(answer));
      Optional<Rational> expected = model.optimize(List.of(objective)).objective();
      assertEquals(expected.isPresent(), optimum.find(), output);
      expected.ifPresent(
          value ->
              assertEquals(
                  value.doubleValue(), Double.parseDouble(optimum.group(1)), 1e-5, output));
    }
  }

  @Test
  void plainNamesAreKeptAndOthersReplaced() throws IOException {
    Model model = new Model();
    List.of("x[1]", "x(1)", "end", "a\nb", "tonnes").forEach(model::realVar);
    ModelFile.write(model, null, folder.resolve("a.lp"));
    ModelFile.write(model, null, folder.resolve("a.mps"));
    assertEquals(
        "[x(1)_2, x(1), _end, a_b, tonnes]",
        ModelFile.read(folder.resolve("a.lp")).variables().keySet().toString());
    assertEquals(
        "[x[1], x(1), end, a_b, tonnes]",
        ModelFile.read(folder.resolve("a.mps")).variables().keySet().toString());
  }

  @Test
  void whatDoesNotFitIsNamedAndTheOldFileStays() throws IOException {
    Path path = Files.writeString(folder.resolve("a.lp"), "old");
    Map<String, Function<List<IntVar>, Constraint>> misfits =
        Map.of(
            "allDifferent([n[0], n[1]]) is not a linear", Globals::allDifferent,
            "n[0] != n[1] is a disequality", n -> n.get(0).ne(n.get(1)),
            "n[0] < 2.5 is a strict", n -> n.get(0).toReal().lt(2.5),
            "pow(n[0], 3) is neither", n -> n.get(0).pow(3).le(9),
            "a bound of 1e30", n -> n.get(0).toReal().le(1e30));
    misfits.forEach(
        (cause, misfit) -> {
          Model model = new Model();
          model.post("rule", misfit.apply(model.intVars("n", 2, 0, 5)));
          String message =
              assertThrows(IllegalArgumentException.class, () -> ModelFile.write(model, null, path))
                  .getMessage();
          assertTrue(message.contains("in rule, " + cause), message);
        });
    assertThrows(
        IllegalArgumentException.class,
        () -> ModelFile.write(new Model(), null, folder.resolve("a.txt")));
    assertThrows(
        IOException.class,
        () ->
            WholeFile.write(
                path,
                out -> {
                  out.write("new".repeat(10_000));
                  throw new IOException("the disk is full");
                }));
    assertEquals("old", Files.readString(path));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(path), files.toList());
    }
  }
}
