package dev.trestle.search.scheduling;

import static java.util.Objects.requireNonNull;

import dev.trestle.search.heuristic.HeuristicContext;
import dev.trestle.search.problem.Restriction;
import dev.trestle.search.scheduling.Skyline.Shape;
import dev.trestle.search.scheduling.Strip.Layout;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Simulated annealing on the order in which a {@link Skyline} is offered the pieces. Most moves
 * leave the length as it is, so it minimises the area that lies beyond a length just below the
 * best. Each run starts from the pieces by falling size, and is longer than the one before.
 */
final class PackingSearch implements OrderSearch {
  private static final int VISITS_PER_UNIT = 25;
  private static final double GROWTH = 1.5;

  private final Strip strip;
  private final HeuristicContext context;
  private final SplittableRandom random;
  private final Skyline skyline;
  private final double firstTemperature;
  private Shape[] order;
  private @Nullable Layout best;

  /** One tick less than the best length. */
  private long target;

  private double excess;
  private long runLength;
  private long stepsLeft;

  PackingSearch(Strip strip, HeuristicContext context, Tuning tuning) {
    this.strip = strip;
    this.context = context;
    random = context.random();
    skyline = new Skyline(strip);
    order = skyline.shapes();
    double meanArea =
        Arrays.stream(order)
            .mapToDouble(shape -> (double) shape.width() * (double) shape.length())
            .average()
            .orElseThrow();
    firstTemperature = tuning.packingTemperature() * meanArea;
    runLength = order.length;
  }

  @Override
  public void advance() {
    boolean restarts = stepsLeft-- == 0;
    Shape[] changed = restarts ? sorted() : neighbour();
    long length = skyline.pack(changed);
    if (best == null || length <= target) {
      best = skyline.layout(length);
      target = length - 1;
      excess = Double.POSITIVE_INFINITY;
    }
    if (restarts) {
      runLength = (long) (GROWTH * (double) runLength) + 1;
      stepsLeft = runLength;
    }
    double area = skyline.areaBeyond(target);
    double temperature = firstTemperature * (double) stepsLeft / (double) runLength;
    if (restarts || area <= excess + temperature * random.nextExponential()) {
      order = changed;
      excess = area;
    }
    context.charge(1 + (skyline.visits + 2L * order.length) / VISITS_PER_UNIT);
    skyline.visits = 0;
  }

  /** By a random blend of width and length, the largest first. */
  private Shape[] sorted() {
    double blend = random.nextDouble();
    Shape[] shapes = skyline.shapes();
    Arrays.sort(
        shapes,
        Comparator.comparingDouble(
            shape ->
                -blend * Math.log((double) shape.width())
                    - (1 - blend) * Math.log((double) shape.length())));
    return shapes;
  }

  /** Swaps two pieces, or moves one to another place. */
  private Shape[] neighbour() {
    Shape[] changed = order.clone();
    int from = random.nextInt(changed.length);
    int to = random.nextInt(changed.length);
    if (random.nextBoolean()) {
      changed[from] = order[to];
    } else if (from < to) {
      System.arraycopy(order, from + 1, changed, from, to - from);
    } else {
      System.arraycopy(order, to, changed, to + 1, from - to);
    }
    changed[to] = order[from];
    return changed;
  }

  @Override
  public double cost() {
    return best == null || !best.fits()
        ? Double.POSITIVE_INFINITY
        : strip.constant() + strip.costPerTick() * (double) best.length();
  }

  @Override
  public void fixBest(Restriction restriction) {
    strip.fix(requireNonNull(best), restriction);
  }

  /** No order need give another worker's layout, so it is of no use here. */
  @Override
  public void adopt(double[] values) {}
}
