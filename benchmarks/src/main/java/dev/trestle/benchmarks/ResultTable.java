package dev.trestle.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A table of results that is printed in Markdown as it fills. Its ratios can be drawn as a chart.
 */
final class ResultTable {
  private final List<String> titles;
  private final List<String> labels = new ArrayList<>();

  /** The ratios of each column that has any, by row. A row may lack one. */
  private final Map<Integer, Map<Integer, Double>> ratios = new TreeMap<>();

  /**
   * How many times as long a peer took.
   *
   * @param bound 1 if the true ratio is greater, -1 if it is less, and 0 if this is it
   */
  record Ratio(double value, int bound) {
    Ratio(double value) {
      this(value, 0);
    }

    @Override
    public String toString() {
      return (bound > 0 ? "over " : bound < 0 ? "under " : "") + Timing.rounded(value);
    }
  }

  ResultTable(String... titles) {
    this.titles = List.of(titles);
    System.out.println();
    print((Object[]) titles);
    System.out.println("|---" + "|---:".repeat(titles.length - 1) + "|");
  }

  /** A double is shown to three digits. */
  private static void print(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double number ? Timing.rounded(number) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  void row(Object... cells) {
    for (int column = 0; column < cells.length; column++) {
      if (cells[column] instanceof Ratio ratio) {
        ratios.computeIfAbsent(column, unused -> new TreeMap<>()).put(labels.size(), ratio.value);
      }
    }
    labels.add(cells[0].toString());
    print(cells);
  }

  void means() {
    Object[] cells = Collections.nCopies(titles.size(), "").toArray();
    cells[0] = "Geometric mean";
    ratios.forEach(
        (column, values) -> cells[column] = Timing.geometricMean(List.copyOf(values.values())));
    print(cells);
  }

  /** Writes {@code docs/charts/NAME.svg}. */
  void draw(String name, String caption) {
    Map<String, Map<Integer, Double>> series = new LinkedHashMap<>();
    ratios.forEach((column, values) -> series.put(titles.get(column), values));
    try {
      if (!series.isEmpty()) {
        Files.writeString(
            Files.createDirectories(Path.of("docs", "charts")).resolve(name + ".svg"),
            new Chart(labels, series).svg(caption));
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
