package dev.trestle.benchmarks;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Bars that go left or right from a ratio of 1, on a logarithmic scale. */
final class Chart {
  private static final List<String> COLOURS = List.of("#2a78c8", "#e08a1e", "#3a9a5c");
  private static final int WIDTH = 760;
  private static final int LEFT = 250;
  private static final int RIGHT = 700;
  private static final int TOP = 58;
  private static final int BAR = 12;

  private final List<String> labels;
  private final Map<String, Map<Integer, Double>> series;
  private final double least;
  private final double greatest;
  private final StringBuilder shapes = new StringBuilder();

  Chart(List<String> labels, Map<String, Map<Integer, Double>> series) {
    this.labels = labels;
    this.series = series;
    List<Double> all =
        series.values().stream().flatMap(values -> values.values().stream()).toList();
    least = Math.min(0.5, Collections.min(all));
    greatest = Math.max(2, Collections.max(all));
  }

  private int x(double ratio) {
    return (int)
        Math.round(LEFT + (RIGHT - LEFT) * Math.log(ratio / least) / Math.log(greatest / least));
  }

  private void text(int x, int y, String anchor, String text) {
    shapes.append(
        "<text x='"
            + x
            + "' y='"
            + y
            + "' text-anchor='"
            + anchor
            + "'>"
            + text.replace("&", "&amp;").replace("<", "&lt;")
            + "</text>\n");
  }

  private void box(int x, int y, int width, int height, String colour) {
    shapes.append(
        "<rect x='"
            + x
            + "' y='"
            + y
            + "' width='"
            + width
            + "' height='"
            + height
            + "' fill='"
            + colour
            + "'/>\n");
  }

  String svg(String caption) {
    int pitch = BAR * series.size() + 7;
    int bottom = TOP + pitch * labels.size();
    box(0, 0, WIDTH, bottom + 26, "#fff");
    text(10, 18, "start", caption);
    int base = greatest / least > 200 ? 10 : 2;
    for (int power = (int) Math.ceil(Math.log(least) / Math.log(base));
        Math.pow(base, power) <= greatest;
        power++) {
      box(x(Math.pow(base, power)), TOP - 4, 1, bottom - TOP + 4, power == 0 ? "#444" : "#ddd");
      text(
          x(Math.pow(base, power)),
          bottom + 15,
          "middle",
          BigDecimal.valueOf(Math.pow(base, power)).stripTrailingZeros().toPlainString());
    }
    for (int row = 0; row < labels.size(); row++) {
      text(LEFT - 12, TOP + pitch * row + (pitch + 1) / 2, "end", labels.get(row));
    }
    List<String> names = List.copyOf(series.keySet());
    for (int k = 0; k < names.size(); k++) {
      bars(k, names.get(k), pitch);
    }
    return "<svg xmlns='http://www.w3.org/2000/svg' width='"
        + WIDTH
        + "' height='"
        + (bottom + 26)
        + "' font-family='sans-serif' font-size='11' fill='#222'>\n"
        + shapes
        + "</svg>\n";
  }

  private void bars(int position, String name, int pitch) {
    String colour = COLOURS.get(position % COLOURS.size());
    box(LEFT + 165 * position, 30, 10, 10, colour);
    text(LEFT + 165 * position + 15, 39, "start", name);
    requireNonNull(series.get(name))
        .forEach(
            (row, ratio) -> {
              int y = TOP + pitch * row + BAR * position;
              box(
                  Math.min(x(1), x(ratio)),
                  y,
                  Math.max(1, Math.abs(x(ratio) - x(1))),
                  BAR - 1,
                  colour);
              text(Math.max(x(1), x(ratio)) + 4, y + BAR - 2, "start", Timing.rounded(ratio));
            });
  }
}
