package dev.trestle.real.nlp;

import dev.trestle.kernel.Limits;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.search.EquationSystem;
import dev.trestle.real.search.Krawczyk;
import dev.trestle.real.search.Witness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.QRDecomposition;
import org.jspecify.annotations.Nullable;

/**
 * Turns an estimate into a proved solution. The constraints that seem active become equations, the
 * linear ones among them are solved exactly, and Krawczyk's test encloses a point that satisfies
 * the others and the first-order conditions. So the digits of the enclosure are those of a
 * stationary point, and not those of wherever an iteration stopped.
 */
public final class KktPoint implements EquationSystem {
  /** A fraction in an enclosure is tried only if one so simple is about this unlikely by chance. */
  private static final double COINCIDENCE = 1e-6;

  /** A variable that nothing depends on is fixed at the simplest fraction this near. */
  private static final double IDLE_RADIUS = 1e-9;

  /** The dense algebra of the test is not attempted past this many equations. */
  private static final int MAX_EQUATIONS = 320;

  /** The activities above which a constraint counts as active, in the order to try them. */
  private static final double[] THRESHOLDS = {1, 1e-4, 1e4, Double.POSITIVE_INFINITY};

  private static final double[] ROUNDINGS = {1e-15, 1e-13, 1e-10, 1e-7, 1e-5, 1e-3};

  private final NonlinearProgram face;
  private final List<Row> equations;
  private final Limits limits;

  /** Whether the multipliers are parameters too, and the gradient of the Lagrangian must vanish. */
  private final boolean stationary;

  private KktPoint(NonlinearProgram face, boolean stationary, Limits limits) {
    this.face = face;
    this.stationary = stationary;
    this.limits = limits;
    equations = face.rows().stream().filter(row -> row.range().isPoint()).toList();
  }

  /** A solution near the estimate of a programme without integers, or null. */
  public static @Nullable ProvedPoint near(
      NonlinearProgram program, Estimate estimate, Limits limits) {
    Set<Map<Expression, Rational>> tried = new HashSet<>();
    for (double threshold : THRESHOLDS) {
      Map<Expression, Rational> active = new HashMap<>();
      for (int i = 0; i < program.constraints(); i++) {
        Rational end = program.constraint(i).range().end(estimate.activity(i) > 0 ? 1 : -1);
        if (end != null
            && Math.abs(estimate.activity(i)) > threshold
            && program.constraint(i).admits(end)) {
          active.put(program.constraint(i).expression(), end);
        }
      }
      NonlinearProgram face =
          tried.add(active)
              ? Substitution.presolve(Substitution.fix(program, active), true, limits)
              : null;

      ProvedPoint solution =
          face == null || face.infeasible()
              ? null
              : on(face, face.origins().stream().mapToDouble(estimate::value).toArray(), limits);
      if (solution != null) {
        return solution;
      }
    }
    return null;
  }

  /** A solution in or next to a very small box, where a row is active if it may reach an end. */
  public static @Nullable ProvedPoint in(NonlinearProgram program, Interval[] box, Limits limits) {
    Interval[] values = program.enclose(box);
    double[] activities = new double[program.constraints()];
    for (int i = 0; i < activities.length; i++) {
      Row row = program.constraint(i);
      Interval value = values[row.expression().index];
      Interval allowed = row.range().enclosure();
      int side = value.high() >= allowed.high() ? 1 : value.low() <= allowed.low() ? -1 : 0;
      // A variable that has both ends in the box is only being held there.
      activities[i] = row.isOpen(side) || (i < program.size() && allowed.isTight()) ? 0 : 2 * side;
    }
    return near(
        program,
        new Estimate(
            Arrays.stream(box).mapToDouble(Interval::middle).toArray(),
            new double[activities.length],
            activities,
            0,
            0),
        limits);
  }

  /**
   * The solution in a small box, if the equations have only one root there and it is made of simple
   * fractions.
   */
  public static @Nullable ProvedPoint onlyRoot(
      NonlinearProgram program, Interval[] box, Limits limits) {
    KktPoint system = new KktPoint(program, false, limits);
    ProvedPoint solution =
        system.equations.size() == box.length && box.length > 0 && box.length <= MAX_EQUATIONS
            ? simplest(program, box)
            : null;
    return solution != null && Krawczyk.hasOneRootAround(system, box) ? solution : null;
  }

  private static @Nullable ProvedPoint on(NonlinearProgram face, double[] point, Limits limits) {
    KktPoint kkt = new KktPoint(face, true, limits);
    int size = point.length;
    int count = kkt.equations.size();
    if (!Arrays.stream(point).allMatch(Double::isFinite)) {
      return null;
    }
    NonlinearProgram smaller = kkt.withIdleFixed(point);
    ProvedPoint rest =
        smaller == null || smaller.infeasible()
            ? null
            : on(smaller, smaller.origins().stream().mapToDouble(j -> point[j]).toArray(), limits);
    if (rest != null) {
      return rest;
    }
    Interval[] box =
        size > 0 && count <= size && size + count <= MAX_EQUATIONS
            ? Krawczyk.enclose(kkt, kkt.withMultipliers(point))
            : null;
    if (box != null) {
      Interval[] variables = Arrays.copyOf(box, size);
      ProvedPoint exact = simplest(face, variables);
      ProvedPoint stationary = exact != null ? exact : kkt.solutionIn(variables);
      if (stationary != null) {
        return stationary;
      }
    }
    // The minimum is flat, not isolated, or at an open end. Of the fractions near it, the best is
    // taken.
    ProvedPoint best = null;
    for (double rounding : ROUNDINGS) {
      ProvedPoint near =
          new ExactValues(
                  face,
                  Arrays.stream(point)
                      .mapToObj(x -> Witness.Value.exactly(around(x, rounding).simplest()))
                      .toList())
              .solution(size == 0);
      best =
          near != null
                  && (best == null
                      || near.objective().high().compareTo(best.objective().high()) <= 0)
              ? near
              : best;
    }
    KktPoint feasibility = new KktPoint(face, false, limits);
    box =
        best == null && count > 0 && count <= Math.min(size, MAX_EQUATIONS)
            ? Krawczyk.enclose(feasibility, point)
            : null;
    return box == null ? best : feasibility.solutionIn(box);
  }

  /** Fixes the variables that neither the objective nor an equation has, if there are any. */
  private @Nullable NonlinearProgram withIdleFixed(double[] point) {
    Map<Expression, Rational> idle = new HashMap<>();
    for (int j = 0; j < point.length; j++) {
      idle.put(face.nodes().get(j), around(point[j], IDLE_RADIUS).simplest());
    }
    Stream.concat(Stream.of(face.objective()), equations.stream().map(Row::expression))
        .flatMapToInt(node -> Arrays.stream(node.support))
        .forEach(j -> idle.remove(face.nodes().get(j)));
    return idle.isEmpty() ? null : Substitution.fix(face, idle);
  }

  private static Interval around(double x, double rounding) {
    return Interval.point(x)
        .plus(new Interval(-rounding, rounding).times(Math.max(Math.abs(x), 0.1)));
  }

  /**
   * The solution at the simplest fractions in a box, if they are too simple to be there by chance.
   */
  private static @Nullable ProvedPoint simplest(NonlinearProgram face, Interval[] box) {
    List<Witness.Value> point = new ArrayList<>();
    for (Interval range : box) {
      Rational value = range.simplest();
      if (Math.pow(value.denominator().doubleValue(), 2) * range.width() > COINCIDENCE) {
        return null;
      }
      point.add(Witness.Value.exactly(value));
    }
    return new ExactValues(face, point).solution(true);
  }

  private @Nullable ProvedPoint solutionIn(Interval[] box) {
    return new ExactValues(face, Arrays.stream(box).map(Witness.Value::within).toList())
        .solution(equations::contains, stationary);
  }

  /** Appends the multipliers that make the gradient of the Lagrangian least. */
  private double[] withMultipliers(double[] point) {
    double[] parameters = Arrays.copyOf(point, point.length + equations.size());
    if (!equations.isEmpty()) {
      Interval[] box = Arrays.stream(parameters).mapToObj(Interval::point).toArray(Interval[]::new);
      double[][] normals =
          Arrays.stream(jacobian(box), 0, equations.size())
              .map(row -> middles(row, 0, point.length))
              .toArray(double[][]::new);
      DecompositionSolver solver =
          new QRDecomposition(new Array2DRowRealMatrix(normals, false).transpose()).getSolver();
      if (solver.isNonSingular()) {
        double[] multipliers =
            solver
                .solve(
                    new ArrayRealVector(
                        middles(residuals(box), equations.size(), box.length), false))
                .mapMultiply(-1)
                .toArray();
        System.arraycopy(multipliers, 0, parameters, point.length, multipliers.length);
      }
    }
    return parameters;
  }

  private static double[] middles(Interval[] row, int from, int to) {
    return Arrays.stream(row, from, to)
        .mapToDouble(entry -> entry.isFinite() ? entry.middle() : 0)
        .toArray();
  }

  @Override
  public Interval[] residuals(Interval[] box) {
    Enclosures over = new Enclosures(face, Arrays.copyOf(box, face.size()));
    Interval[] gradient = Enclosures.zeros(stationary ? face.size() : 0);
    for (int i = 0; stationary && i <= equations.size(); i++) {
      over.addGradient(
          i == 0 ? face.objective() : equations.get(i - 1).expression(),
          i == 0 ? Interval.ONE : box[face.size() + i - 1],
          gradient);
    }
    return Stream.concat(
            equations.stream()
                .map(row -> over.value(row.expression()).minus(row.range().enclosure())),
            Arrays.stream(gradient))
        .toArray(Interval[]::new);
  }

  @Override
  public Interval[][] jacobian(Interval[] box) {
    int size = face.size();
    int count = equations.size();
    Enclosures over = new Enclosures(face, Arrays.copyOf(box, size));
    Interval[][] jacobian = new Interval[count + (stationary ? size : 0)][];
    Arrays.setAll(jacobian, unused -> Enclosures.zeros(box.length));
    for (int i = 0; i < count; i++) {
      over.addGradient(equations.get(i).expression(), Interval.ONE, jacobian[i]);
    }
    if (stationary) {
      Interval[] weights = Enclosures.zeros(face.nodes().size());
      weights[face.objective().index] = Interval.ONE;
      for (int i = 0; i < count; i++) {
        int node = equations.get(i).expression().index;
        weights[node] = weights[node].plus(box[size + i]);
      }
      Interval[][] hessian = over.hessian(weights, false);
      for (int j = 0; j < size; j++) {
        for (int k = 0; k < box.length; k++) {
          jacobian[count + j][k] =
              k >= size ? jacobian[k - size][j] : hessian == null ? Interval.ALL : hessian[j][k];
        }
      }
    }
    return jacobian;
  }

  @Override
  public Interval range(int parameter) {
    return !stationary ? face.bounds().get(parameter).range().enclosure() : Interval.ALL;
  }

  @Override
  public Limits limits() {
    return limits;
  }
}
