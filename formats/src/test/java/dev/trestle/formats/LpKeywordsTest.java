package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Naming the variables like sections must not change what a file means, whoever laid it out. */
class LpKeywordsTest {
  private static final List<String> KEYWORDS =
      List.of(
          "bin binary max min st gen int end bound bounds semi sos general free subject user"
              .split(" ", -1));
  private static final int SIZE = 4;

  /** The headings, the indent of an entry, and what stands between terms and after a factor. */
  enum Layout {
    GLPK("Maximize,Subject To,Bounds,Generals,Binaries,End", " ", " ", " "),
    WRAPPED("Maximize,Subject To,Bounds,Generals,Binaries,End", " ", "\n ", "\n "),
    PULP("Maximize,Subject To,Bounds,Generals,Binaries,End", "", " ", " "),
    PYOMO("max,s.t.,bounds,general,binary,end", "  ", "\n", " "),
    HIGHS("max,st,bounds,gen,bin,end", " ", " ", " ");

    final String headings;
    final String indent;
    final String betweenTerms;
    final String afterFactor;

    Layout(String headings, String indent, String betweenTerms, String afterFactor) {
      this.headings = headings;
      this.indent = indent;
      this.betweenTerms = betweenTerms;
      this.afterFactor = afterFactor;
    }
  }

  private static String sum(Layout layout, List<String> names, Random random) {
    IntFunction<String> term =
        k ->
            (k == 0 && random.nextBoolean()
                    ? ""
                    : "+ " + (1 + random.nextInt(9)) + layout.afterFactor)
                + names.get(k);
    return IntStream.range(0, SIZE).mapToObj(term).collect(Collectors.joining(layout.betweenTerms));
  }

  private static String file(Layout layout, List<String> names, long seed) {
    Random random = new Random(seed);
    List<String> headings = List.of(layout.headings.split(",", -1));
    List<String> lines = new ArrayList<>(List.of(headings.get(0)));
    lines.add(layout.indent + (random.nextBoolean() ? "obj: " : "") + sum(layout, names, random));
    lines.add(headings.get(1));
    for (int row = 0; row < 2; row++) {
      String label = random.nextBoolean() ? "c" + row + ": " : "";
      lines.add(
          layout.indent + label + sum(layout, names, random) + " <= " + random.nextInt(40) + ".5");
    }
    lines.add(headings.get(2));
    lines.add(layout.indent + names.get(random.nextInt(SIZE)) + " <= 1");
    int[] kinds = random.ints(SIZE, 0, 3).toArray();
    for (int kind = 0; kind < 2; kind++) {
      List<String> listed = new ArrayList<>();
      for (int k = 0; k < SIZE; k++) {
        if (kinds[k] == kind) {
          listed.add(layout.indent + names.get(k));
        }
      }
      if (!listed.isEmpty() || layout == Layout.HIGHS) {
        lines.add(headings.get(3 + kind));
      }
      lines.addAll(listed);
    }
    lines.add(headings.get(5));
    return String.join("\n", lines) + "\n";
  }

  @ParameterizedTest
  @EnumSource
  void theOptimumDoesNotDependOnTheNames(Layout layout, @TempDir Path folder) throws IOException {
    Samples samples = new Samples(folder);
    for (long seed = 0; seed < 25; seed++) {
      List<String> names = new ArrayList<>(KEYWORDS);
      Collections.shuffle(names, new Random(~seed));
      String text = file(layout, names, seed);
      ModelFile file;
      try {
        file = samples.read("a.lp", text);
      } catch (FormatException refused) {
        throw new AssertionError(text, refused);
      }
      assertEquals(names.subList(0, SIZE), List.copyOf(file.variables().keySet()), text);
      assertEquals(
          Samples.solve(samples.read("a.lp", file(layout, List.of("a", "b", "c", "d"), seed))),
          Samples.solve(file),
          text);
    }
  }
}
