package dev.trestle;

import static java.util.Objects.requireNonNull;

import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.model.matrix.Matrix;
import dev.trestle.number.Rational;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The part of a {@link Model} that makes its variables. */
public abstract sealed class VariableFactory permits Model {
  final ModelData problem = new ModelData();

  VariableFactory() {}

  private Model model() {
    return (Model) this;
  }

  private Operand declare(Sort sort, String name) {
    problem.names.add(requireNonNull(name));
    Unknown unknown = new Unknown(sort, problem.unknowns.size());
    problem.unknowns.add(unknown);
    return new Operand(unknown, model());
  }

  private <V extends IntVar> V add(V variable) {
    problem.integers.add(variable);
    return variable;
  }

  private void bound(Operand variable, String name, Constraint bounds) {
    model().post(Matrix.BOUNDS_OF + name, bounds);
    model().solver.hints.declare(variable, bounds);
  }

  private static <V> List<V> several(String name, int count, Function<String, V> maker) {
    if (count < 0) {
      throw new IllegalArgumentException("the count of " + name + " is negative: " + count);
    }
    return IntStream.range(0, count).mapToObj(i -> maker.apply(name + "[" + i + "]")).toList();
  }

  /** Returns a new variable that may be any integer. */
  public IntVar intVar(String name) {
    return add(new IntVar(name, declare(Sort.INT, name)));
  }

  /** Returns a new variable between two bounds. If they cross, the model has no solution. */
  public IntVar intVar(String name, long min, long max) {
    IntVar variable = intVar(name);
    bound(variable.operand, name, variable.between(min, max));
    return variable;
  }

  /** Returns a new variable between two bounds of any size, of which either may be infinite. */
  public IntVar intVar(String name, Number min, Number max) {
    Rational low = Operand.bound(min, -1);
    Rational high = Operand.bound(max, 1);
    IntVar variable = intVar(name);
    bound(variable.operand, name, variable.within(low, high));
    return variable;
  }

  /** Returns a new variable that has one of these values. Without any, there is no solution. */
  public IntVar intVar(String name, long[] values) {
    requireNonNull(values);
    IntVar variable = intVar(name);
    bound(variable.operand, name, variable.in(values));
    return variable;
  }

  /** Returns so many new variables between two bounds, named {@code name[0]} and so on. */
  public List<IntVar> intVars(String name, int count, long min, long max) {
    return several(name, count, each -> intVar(each, min, max));
  }

  /** Returns a table of such variables, named {@code name[0][0]} and so on. */
  public IntVar[][] intVars(String name, int rows, int columns, long min, long max) {
    return several(name, rows, row -> intVars(row, columns, min, max).toArray(IntVar[]::new))
        .toArray(IntVar[][]::new);
  }

  /** Returns a new variable that is 0 or 1. */
  public BoolVar boolVar(String name) {
    BoolVar variable = add(new BoolVar(name, declare(Sort.INT, name)));
    bound(variable.operand, name, variable.between(0, 1));
    return variable;
  }

  /** Returns so many new variables that are 0 or 1, named {@code name[0]} and so on. */
  public List<BoolVar> boolVars(String name, int count) {
    return several(name, count, this::boolVar);
  }

  /** Returns a table of such variables, named {@code name[0][0]} and so on. */
  public BoolVar[][] boolVars(String name, int rows, int columns) {
    return several(name, rows, row -> boolVars(row, columns).toArray(BoolVar[]::new))
        .toArray(BoolVar[][]::new);
  }

  /** Returns a new task of a size, which starts and ends within two times. */
  public IntervalVar intervalVar(String name, long earliest, long latest, long size) {
    IntervalVar.requireSize(name, size);
    return IntervalVar.of(intVar(name, earliest, Math.subtractExact(latest, size)), size);
  }

  /** Like {@link #intervalVar}, for a task that may be absent, and is if it does not fit. */
  public IntervalVar optionalIntervalVar(String name, long earliest, long latest, long size) {
    long end = Math.max(latest, Math.addExact(earliest, size));
    IntervalVar task = intervalVar(name, earliest, end, size).presentIf(boolVar(name + ".present"));
    if (end > latest) {
      model().post("the window of " + name, task.isPresent().not());
    }
    return task;
  }

  /** Returns a new variable that may be any real. */
  public RealVar realVar(String name) {
    return new RealVar(name, declare(Sort.REAL, name));
  }

  /** Returns a new variable between two bounds, of which either may be infinite. */
  public RealVar realVar(String name, Number min, Number max) {
    // A bad bound must throw before there is a variable.
    Operand.bound(min, -1);
    Operand.bound(max, 1);
    RealVar variable = realVar(name);
    bound(variable.operand, name, variable.between(min, max));
    return variable;
  }

  /** Returns so many new variables between two bounds, named {@code name[0]} and so on. */
  public List<RealVar> realVars(String name, int count, Number min, Number max) {
    return several(name, count, each -> realVar(each, min, max));
  }

  /** Returns a table of such variables, named {@code name[0][0]} and so on. */
  public RealVar[][] realVars(String name, int rows, int columns, Number min, Number max) {
    return several(name, rows, row -> realVars(row, columns, min, max).toArray(RealVar[]::new))
        .toArray(RealVar[][]::new);
  }

  /** Returns a new real variable that is equal to an integer one. */
  public RealVar bridge(IntVar integer) {
    Operand.commonOwner(model(), integer.operand.owner());
    RealVar real = realVar(integer.name());
    model().post("the bridge of " + integer.name(), integer.eq(real));
    return real;
  }

  /** Returns a new variable that may be any term. */
  public Term termVar(String name) {
    return new Term(Term.Kind.VARIABLE, requireNonNull(name), List.of(), null, model());
  }
}
