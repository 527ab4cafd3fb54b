package dev.trestle.real.search;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.real.LinearConstraint;
import dev.trestle.real.Nonlinear;
import dev.trestle.real.RealStore;
import dev.trestle.real.RealVariable;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.simplex.Column;
import dev.trestle.real.simplex.Simplex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The pending constraints as equations {@code F(p) = 0} in the free parameters {@code p} of the
 * simplex. Every linear equation then holds by construction, whatever the parameters are.
 */
final class SmoothSystem implements EquationSystem {
  /** Inverting a larger Jacobian would be one step that takes seconds. */
  private static final int MAX_SQUARE = 400;

  final List<RealVariable> parameters = new ArrayList<>();
  final List<Nonlinear> equations;
  final Limits limits;

  /** What must hold besides: the store's inequalities and disequalities. */
  final List<Condition> conditions = new ArrayList<>();

  private final Map<Column, Integer> positions = new HashMap<>();
  private final List<Affine> variables = new ArrayList<>();
  private final boolean square;

  record Condition(Affine form, Relation relation) {}

  /** A linear function of the parameters, with its coefficients enclosed. */
  final class Affine {
    final LinearForm<Column> exact;
    private final Interval constant;
    private final int[] where;
    private final Interval[] coefficients;

    Affine(LinearForm<RealVariable> form) {
      limits.check();
      exact = Simplex.parametric(form);
      constant = Interval.enclosing(exact.constant());
      where = new int[exact.size()];
      coefficients = new Interval[exact.size()];
      for (int i = 0; i < where.length; i++) {
        where[i] =
            positions.computeIfAbsent(
                exact.variable(i),
                column -> {
                  parameters.add((RealVariable) column);
                  return parameters.size() - 1;
                });
        coefficients[i] = Interval.enclosing(exact.coefficient(i));
      }
    }

    Interval over(Interval[] box) {
      Interval sum = constant;
      for (int i = 0; i < where.length; i++) {
        sum = sum.plus(coefficients[i].times(box[where[i]]));
      }
      return sum;
    }

    void addGradient(Interval factor, Interval[] row) {
      for (int i = 0; i < where.length; i++) {
        row[where[i]] = row[where[i]].plus(factor.times(coefficients[i]));
      }
    }
  }

  /** The simplex must have been checked. */
  SmoothSystem(RealStore store) {
    equations = store.pending();
    limits = store.engine().limits();
    // This numbers the parameters that the equations depend on first.
    for (Nonlinear equation : equations) {
      Stream.concat(Stream.of(equation.result()), equation.operands().stream())
          .forEach(variable -> new Affine(LinearForm.of(variable)));
    }
    square =
        !equations.isEmpty()
            && parameters.size() == equations.size()
            && equations.size() <= MAX_SQUARE;
    for (RealVariable variable : store.variables()) {
      variables.add(new Affine(LinearForm.of(variable)));
    }
    for (LinearConstraint inequality : store.inequalities()) {
      addCondition(inequality.form(), inequality.relation());
    }
    for (LinearForm<RealVariable> form : store.disequalities()) {
      addCondition(form, Relation.NE);
    }
  }

  private void addCondition(LinearForm<RealVariable> form, Relation relation) {
    Affine affine = new Affine(form);
    if (!affine.exact.isConstant()) {
      conditions.add(new Condition(affine, relation));
    }
  }

  /** Whether the equations depend on as many parameters as they number, and are not too many. */
  boolean isSquare() {
    return square;
  }

  /** The intervals of the parameters that a square system depends on, and zero for the others. */
  Interval[] box() {
    Interval[] box = zeros();
    for (int i = 0; i < Math.min(box.length, equations.size()); i++) {
      box[i] = parameters.get(i).interval();
    }
    return box;
  }

  static Interval[] points(double[] values) {
    return Arrays.stream(values).mapToObj(Interval::point).toArray(Interval[]::new);
  }

  Interval[] zeros() {
    Interval[] row = new Interval[parameters.size()];
    Arrays.fill(row, Interval.ZERO);
    return row;
  }

  @Override
  public Interval[] residuals(Interval[] box) {
    return IntStream.range(0, equations.size())
        .mapToObj(i -> residual(i, box))
        .toArray(Interval[]::new);
  }

  @Override
  public Interval[][] jacobian(Interval[] box) {
    return IntStream.range(0, equations.size())
        .mapToObj(i -> gradient(i, box))
        .toArray(Interval[][]::new);
  }

  @Override
  public Interval range(int parameter) {
    return parameters.get(parameter).interval();
  }

  @Override
  public Limits limits() {
    return limits;
  }

  Interval residual(int equation, Interval[] box) {
    Nonlinear constraint = equations.get(equation);
    Interval image = constraint.image(operands(constraint, box));
    return image.isEmpty()
        ? Interval.ALL
        : image.minus(variables.get(constraint.result().index()).over(box));
  }

  Interval[] gradient(int equation, Interval[] box) {
    Nonlinear constraint = equations.get(equation);
    Interval[] row = zeros();
    List<Interval> partials = constraint.gradient(operands(constraint, box));
    for (int i = 0; i < partials.size(); i++) {
      variables.get(constraint.operands().get(i).index()).addGradient(partials.get(i), row);
    }
    variables.get(constraint.result().index()).addGradient(Interval.ONE.negate(), row);
    return row;
  }

  private List<Interval> operands(Nonlinear constraint, Interval[] box) {
    return constraint.operands().stream()
        .map(operand -> variables.get(operand.index()).over(box))
        .toList();
  }

  /** Whether every function is defined and every condition holds throughout the box. */
  boolean admits(Interval[] box) {
    if (!equations.stream().allMatch(equation -> equation.isDefinedOn(operands(equation, box)))) {
      return false;
    }
    for (Condition condition : conditions) {
      if (!condition.form.over(box).entails(condition.relation)) {
        Witness.Value value = valueOf(condition.form, box);
        if (!condition.relation.holdsThroughout(value.low().signum(), value.high().signum())) {
          return false;
        }
      }
    }
    return true;
  }

  /** The values of all the store's variables over a finite box. */
  List<Witness.Value> values(Interval[] box) {
    return variables.stream().map(variable -> valueOf(variable, box)).toList();
  }

  private Witness.Value valueOf(Affine form, Interval[] box) {
    return Witness.Value.of(
        form.exact, column -> Witness.Value.within(box[requireNonNull(positions.get(column))]));
  }
}
