package dev.trestle.search.quadratic;

import dev.trestle.kernel.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A point of a {@link BinaryQuadratic}, with what a flip of each variable would do to the objective
 * and to each constraint. A flip updates those in time linear in the products of its variable
 * (Glover and Hao, 2010). Violated constraints cost a weighted penalty.
 */
final class FlipGains {
  /** Up to so many variables, the products of the objective are looked up in a dense matrix. */
  private static final int MAX_DENSE = 1500;

  /** A constraint that doubles do not hold exactly may miss by this part of its magnitude. */
  private static final double TOLERANCE = 1e-13;

  /** The products of one variable in some functions, by rising partner. */
  private static final class Products {
    int[] partners = {};
    double[] weights = {};

    /** Where the slope of the partner in the same function is. */
    int[] slots = {};
  }

  private record Product(int partner, int slot, double weight) {}

  final boolean[] point;

  /** By constraint, the price of a unit of violation, before the pressure. */
  final double[] prices;

  /** The steps of inner loops since it was last cleared. */
  long steps;

  private final List<QuadraticFunction> constraints;
  private final boolean[] isEquation;
  private final double[] tolerances;
  private double cost;
  private final double[] values;
  private int violated;

  // A slope is by how much a function is higher with a variable at 1 than at 0. Those of the
  // objective come first. Each variable then has a range of slots, one for each of its constraints.
  private final double[] slopes;
  private final int[] starts;
  private final int[] constraintOf;

  private final Products[] inObjective;
  private final Products[] inConstraints;
  private final double @Nullable [][] dense;

  // The changes of the constraints that a move touches.
  private final double[] changes;
  private final boolean[] isTouched;
  private final IntList touched = new IntList();

  /** Starts with every variable at 0. */
  FlipGains(BinaryQuadratic program) {
    int size = program.size();
    constraints = program.constraints;
    point = new boolean[size];
    cost = program.objective.constant;
    values = constraints.stream().mapToDouble(row -> row.constant).toArray();
    tolerances =
        constraints.stream()
            .mapToDouble(row -> row.isExact() ? 0 : TOLERANCE * row.magnitude)
            .toArray();
    prices = new double[values.length];
    changes = new double[values.length];
    isTouched = new boolean[values.length];
    isEquation = new boolean[values.length];
    IntList[] uses = uses(size);
    starts = new int[size + 1];
    starts[0] = size;
    for (int j = 0; j < size; j++) {
      starts[j + 1] = starts[j] + uses[j].size();
    }
    slopes = new double[starts[size]];
    constraintOf = new int[slopes.length];
    for (int j = 0; j < size; j++) {
      System.arraycopy(uses[j].toArray(), 0, constraintOf, starts[j], uses[j].size());
    }
    inObjective = load(List.of(program.objective), (variable, unused) -> variable);
    inConstraints =
        load(constraints, (j, i) -> Arrays.binarySearch(constraintOf, starts[j], starts[j + 1], i));
    dense = size > MAX_DENSE ? null : program.objective.matrix(size, 1);
    for (int i = 0; i < values.length; i++) {
      isEquation[i] = constraints.get(i).isEquation;
      violated += violation(i) > 0 ? 1 : 0;
    }
  }

  /** For each variable, its constraints in rising order. */
  private IntList[] uses(int size) {
    IntList[] uses = new IntList[size];
    Arrays.setAll(uses, unused -> new IntList());
    for (int i = 0; i < constraints.size(); i++) {
      QuadraticFunction row = constraints.get(i);
      for (int[] some : List.of(row.variables, row.firsts, row.seconds)) {
        for (int j : some) {
          if (uses[j].isEmpty() || uses[j].last() != i) {
            uses[j].add(i);
          }
        }
      }
    }
    return uses;
  }

  private Products[] load(List<QuadraticFunction> functions, IntBinaryOperator slotOf) {
    List<List<Product>> lists = new ArrayList<>();
    IntStream.range(0, point.length).forEach(unused -> lists.add(new ArrayList<>()));
    for (int i = 0; i < functions.size(); i++) {
      QuadraticFunction function = functions.get(i);
      for (int k = 0; k < function.variables.length; k++) {
        slopes[slotOf.applyAsInt(function.variables[k], i)] = function.coefficients[k];
      }
      for (int k = 0; k < function.weights.length; k++) {
        int a = function.firsts[k];
        int b = function.seconds[k];
        lists.get(a).add(new Product(b, slotOf.applyAsInt(b, i), function.weights[k]));
        lists.get(b).add(new Product(a, slotOf.applyAsInt(a, i), function.weights[k]));
      }
    }
    return lists.stream().map(FlipGains::packed).toArray(Products[]::new);
  }

  private static Products packed(List<Product> list) {
    list.sort(Comparator.comparingInt(Product::partner));
    Products products = new Products();
    products.partners = list.stream().mapToInt(Product::partner).toArray();
    products.slots = list.stream().mapToInt(Product::slot).toArray();
    products.weights = list.stream().mapToDouble(Product::weight).toArray();
    return products;
  }

  double cost() {
    return cost;
  }

  boolean isFeasible() {
    return violated == 0;
  }

  boolean isConstrained(int variable) {
    return starts[variable + 1] > starts[variable];
  }

  double violation(int constraint) {
    return violation(constraint, values[constraint]);
  }

  private double violation(int constraint, double value) {
    double excess = isEquation[constraint] ? Math.abs(value) : value;
    return excess > tolerances[constraint] ? excess : 0;
  }

  double penalty() {
    double sum = 0;
    for (int i = 0; i < values.length && violated > 0; i++) {
      sum += prices[i] * violation(i);
      steps++;
    }
    return sum;
  }

  private double sign(int variable) {
    return point[variable] ? -1 : 1;
  }

  void flip(int variable) {
    double sign = sign(variable);
    point[variable] = !point[variable];
    cost += sign * slopes[variable];
    for (int slot = starts[variable]; slot < starts[variable + 1]; slot++) {
      int i = constraintOf[slot];
      violated -= violation(i) > 0 ? 1 : 0;
      values[i] += sign * slopes[slot];
      violated += violation(i) > 0 ? 1 : 0;
    }
    spread(inObjective[variable], sign);
    spread(inConstraints[variable], sign);
  }

  private void spread(Products products, double sign) {
    for (int k = 0; k < products.slots.length; k++) {
      slopes[products.slots[k]] += sign * products.weights[k];
    }
    steps += products.slots.length;
  }

  /** By how much the objective would rise with one flip. */
  double costChange(int variable) {
    return sign(variable) * slopes[variable];
  }

  /** The same for the first so many of some distinct variables. */
  double costChange(int[] move, int length) {
    double sum = 0;
    for (int a = 0; a < length; a++) {
      double slope = slopes[move[a]];
      for (int b = 0; b < a; b++) {
        slope += sign(move[b]) * weight(move[a], move[b]);
      }
      sum += sign(move[a]) * slope;
    }
    steps += 2L * length * length;
    return sum;
  }

  private double weight(int a, int b) {
    double[][] matrix = dense;
    if (matrix != null) {
      return matrix[a][b];
    }
    int place = Arrays.binarySearch(inObjective[a].partners, b);
    return place < 0 ? 0 : inObjective[a].weights[place];
  }

  /** By how much the {@link #penalty} would rise. */
  double penaltyChange(int[] move, int length) {
    for (int a = 0; a < length; a++) {
      int j = move[a];
      for (int slot = starts[j]; slot < starts[j + 1]; slot++) {
        change(constraintOf[slot], sign(j) * slopes[slot]);
      }
      for (int b = 0; b < a && inConstraints[j].partners.length > 0; b++) {
        changeByProducts(j, move[b]);
      }
    }
    double sum = 0;
    steps += 8L * touched.size() + 4L * length;
    while (!touched.isEmpty()) {
      int i = touched.removeLast();
      sum += prices[i] * (violation(i, values[i] + changes[i]) - violation(i));
      changes[i] = 0;
      isTouched[i] = false;
    }
    return sum;
  }

  private void changeByProducts(int a, int b) {
    Products products = inConstraints[a];
    int k = Arrays.binarySearch(products.partners, b);
    while (k > 0 && products.partners[k - 1] == b) {
      k--;
    }
    for (; k >= 0 && k < products.partners.length && products.partners[k] == b; k++) {
      change(constraintOf[products.slots[k]], sign(a) * sign(b) * products.weights[k]);
    }
    steps += 10;
  }

  private void change(int constraint, double amount) {
    if (!isTouched[constraint]) {
      isTouched[constraint] = true;
      touched.add(constraint);
    }
    changes[constraint] += amount;
  }
}
