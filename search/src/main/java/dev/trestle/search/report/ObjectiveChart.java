package dev.trestle.search.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Draws the best objective and the bound over time. Runs that are compared share their axes. */
final class ObjectiveChart {
  private static final int LEFT = 80;
  private static final int RIGHT = 540;
  private static final int TOP = 12;
  private static final int BOTTOM = 200;
  private static final int MAX_STEPS = 6;

  private final Html html;
  private final double least;
  private final double range;
  private final double duration;

  ObjectiveChart(Html html, List<Recording> runs) {
    this.html = html;
    List<Timeline.Point> points =
        runs.stream()
            .flatMap(run -> Stream.of(run.best, run.bound))
            .flatMap(line -> line.points().stream())
            .toList();
    double low = points.stream().mapToDouble(Timeline.Point::value).min().orElse(0);
    double high = points.stream().mapToDouble(Timeline.Point::value).max().orElse(0);
    double margin = high > low ? 0.04 * (high - low) : Math.max(1, Math.abs(low) / 10);
    least = low - margin;
    range = high - low + 2 * margin;
    duration =
        DoubleStream.concat(
                    runs.stream().mapToDouble(run -> run.seconds),
                    points.stream().mapToDouble(Timeline.Point::seconds))
                .max()
                .orElse(0)
            + 1e-9;
  }

  private long x(double seconds) {
    return Math.round(LEFT + (RIGHT - LEFT) * seconds / duration);
  }

  private long y(double value) {
    return Math.round(BOTTOM - (BOTTOM - TOP) * (value - least) / range);
  }

  static String number(double value, int digits) {
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    return Math.abs(rounded.scale()) < 9 ? rounded.toPlainString() : rounded.toString();
  }

  /** The multiples in a range of a step that is 1, 2 or 5 times a power of ten. */
  private static List<BigDecimal> ticks(double low, double high) {
    double least = (high - low) / MAX_STEPS;
    if (!Double.isFinite(least) || least < Double.MIN_NORMAL) {
      return List.of();
    }
    int exponent = (int) Math.floor(Math.log10(least));
    double mantissa = least / Math.pow(10, exponent);
    BigDecimal step =
        BigDecimal.valueOf(
            mantissa <= 1 ? 1 : mantissa <= 2 ? 2 : mantissa <= 5 ? 5 : 10, -exponent);
    BigDecimal first = BigDecimal.valueOf(low).divide(step, 0, RoundingMode.CEILING).multiply(step);
    return Stream.iterate(first, step::add)
        .limit(MAX_STEPS + 1)
        .filter(tick -> tick.doubleValue() <= high)
        .toList();
  }

  void draw(Recording run) {
    html.element(
        "p",
        () -> {
          key("solution", "best", run.best);
          key("linear", "bound", run.bound);
        });
    html.element(
        "svg class=chart viewBox='0 0 570 225' role=img aria-label='The objective over time'",
        () -> {
          for (BigDecimal tick : ticks(least, least + range)) {
            long y = y(tick.doubleValue());
            html.element("line x1=" + LEFT + " x2=" + RIGHT + " y1=" + y + " y2=" + y, "");
            html.element(
                "text text-anchor=end x=" + (LEFT - 6) + " y=" + (y + 4),
                number(tick.doubleValue(), 15));
          }
          for (BigDecimal tick : ticks(0, duration)) {
            html.element(
                "text text-anchor=middle x=" + x(tick.doubleValue()) + " y=" + (BOTTOM + 18),
                number(tick.doubleValue(), 15) + " s");
          }
          steps("linear", run.bound.points(), run.seconds);
          steps("solution", run.best.points(), run.seconds);
        });
  }

  private void key(String style, String name, Timeline line) {
    List<Timeline.Point> points = line.points();
    html.element(
            "span class='key " + style + "'",
            name
                + " "
                + (points.isEmpty()
                    ? "unknown"
                    : number(points.get(points.size() - 1).value(), 12)))
        .text(" ");
  }

  private void steps(String style, List<Timeline.Point> points, double end) {
    if (points.isEmpty()) {
      return;
    }
    StringBuilder path =
        new StringBuilder("M" + x(points.get(0).seconds()) + " " + y(points.get(0).value()));
    for (Timeline.Point point : points) {
      path.append('H').append(x(point.seconds())).append('V').append(y(point.value()));
      html.element(
          "circle class=" + style + " r=2.5 cx=" + x(point.seconds()) + " cy=" + y(point.value()),
          "");
    }
    html.element(
        "path class="
            + style
            + " d='"
            + path
            + "H"
            + x(Math.max(end, points.get(points.size() - 1).seconds()))
            + "'",
        "");
  }
}
