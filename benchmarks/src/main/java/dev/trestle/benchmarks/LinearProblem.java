package dev.trestle.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A mixed integer linear minimisation that any solver can be given. Variables start at zero. */
final class LinearProblem {
  record Variable(double upper, boolean whole, double cost) {}

  /** {@code lower <= sum <= upper}, where the sum maps variables' numbers to their factors. */
  record Row(double lower, Map<Integer, Double> sum, double upper) {}

  private static final double NONE = Double.POSITIVE_INFINITY;

  final String name;
  final List<Variable> variables = new ArrayList<>();
  final List<Row> rows = new ArrayList<>();
  private final Random random = new Random(1);

  private LinearProblem(String name) {
    this.name = name;
  }

  /** A number with one decimal place. */
  private double between(int low, int high) {
    return (10 * low + random.nextInt(10 * (high - low))) / 10.0;
  }

  private int variable(double upper, boolean whole, double cost) {
    variables.add(new Variable(upper, whole, cost));
    return variables.size() - 1;
  }

  private Map<Integer, Double> row(double lower, double upper) {
    rows.add(new Row(lower, new TreeMap<>(), upper));
    return rows.get(rows.size() - 1).sum;
  }

  /** As mixed/facilities.toy. */
  static LinearProblem facilities(int towns, int shops) {
    LinearProblem problem = new LinearProblem("Facilities, " + towns + " by " + shops);
    double[] orders = DoubleStream.generate(() -> problem.between(10, 35)).limit(shops).toArray();
    List<Map<Integer, Double>> deliveries =
        Arrays.stream(orders).mapToObj(order -> problem.row(order, order)).toList();
    for (int town = 0; town < towns; town++) {
      Map<Integer, Double> capacity = problem.row(-NONE, 0);
      capacity.put(
          problem.variable(1, true, problem.between(200, 500)),
          -problem.between(40 * shops / towns, 90 * shops / towns));
      for (int shop = 0; shop < shops; shop++) {
        int crates = problem.variable(orders[shop], false, problem.between(1, 9));
        capacity.put(crates, 1.0);
        deliveries.get(shop).put(crates, 1.0);
      }
    }
    return problem;
  }

  /** As mixed/distribution.toy. */
  static LinearProblem distribution(int quarries, int sites) {
    LinearProblem problem = new LinearProblem("Distribution, " + quarries + " by " + sites);
    List<Map<Integer, Double>> needs =
        Stream.generate(() -> problem.between(20, 45))
            .limit(sites)
            .map(need -> problem.row(need, need))
            .toList();
    for (int quarry = 0; quarry < quarries; quarry++) {
      Map<Integer, Double> stock =
          problem.row(-NONE, problem.between(36 * sites / quarries, 48 * sites / quarries));
      for (Map<Integer, Double> need : needs) {
        int tonnes = problem.variable(45, false, problem.between(3, 9));
        problem.row(-NONE, 0).putAll(Map.of(tonnes, 1.0, problem.variable(4, true, 40), -12.5));
        stock.put(tonnes, 1.0);
        need.put(tonnes, 1.0);
      }
    }
    return problem;
  }

  /** As mixed/unit-commitment.toy. */
  static LinearProblem unitCommitment(int stations, int periods) {
    LinearProblem problem = new LinearProblem("Unit commitment, " + stations + " by " + periods);
    List<Map<Integer, Double>> demands =
        Stream.generate(() -> problem.between(60 * stations, 190 * stations))
            .limit(periods)
            .map(demand -> problem.row(demand, demand))
            .toList();
    for (int station = 0; station < stations; station++) {
      double least = problem.between(40, 120);
      double most = problem.between(200, 400);
      double price = problem.between(15, 45);
      double start = problem.between(300, 2500);
      int before = problem.variable(0, true, 0);
      for (Map<Integer, Double> demand : demands) {
        int running = problem.variable(1, true, 0);
        int output = problem.variable(most, false, price);
        problem.row(-NONE, 0).putAll(Map.of(output, 1.0, running, -most));
        problem.row(0, NONE).putAll(Map.of(output, 1.0, running, -least));
        problem
            .row(-NONE, 0)
            .putAll(Map.of(running, 1.0, before, -1.0, problem.variable(1, false, start), -1.0));
        demand.put(output, 1.0);
        before = running;
      }
    }
    return problem;
  }

  /** As mixed/blending.toy: every element has a window, and can be bought pure at a high price. */
  static LinearProblem blending(int scraps, int elements) {
    LinearProblem problem = new LinearProblem("Blending, " + scraps + " by " + elements);
    List<Map<Integer, Double>> windows =
        IntStream.range(0, elements)
            .mapToObj(unused -> problem.between(150, 250))
            .map(least -> problem.row(least, Math.ceil(least) + 20))
            .toList();
    windows.forEach(
        window -> window.put(problem.variable(300, false, problem.between(20, 40)), 1.0));
    for (int scrap = 0; scrap < scraps; scrap++) {
      int batches = problem.variable(6, true, problem.between(40 * elements, 70 * elements));
      windows.forEach(window -> window.put(batches, problem.between(1, 20)));
    }
    return problem;
  }

  /** A sparse programme without integers: stock is carried from each period to the next. */
  static LinearProblem inventory(int periods) {
    LinearProblem problem = new LinearProblem("Inventory, " + periods);
    int stock = problem.variable(0, false, 0);
    for (int period = 0; period < periods; period++) {
      double demand = problem.between(10, 90);
      int left = problem.variable(60, false, problem.between(1, 2));
      problem
          .row(demand, demand)
          .putAll(
              Map.of(
                  stock,
                  1.0,
                  problem.variable(100, false, problem.between(5, 15)),
                  1.0,
                  left,
                  -1.0));
      stock = left;
    }
    return problem;
  }
}
