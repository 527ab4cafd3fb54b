package dev.trestle.real.nlp;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Elementary;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.interval.RealFunction;
import dev.trestle.real.interval.XLogX;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link NonlinearProgram}. A value is a linear form in nodes. Equal nodes are shared, and
 * each operation that may be undefined requires that it is not.
 */
public final class ProgramBuilder {
  /** Equal factors are merged up to this exponent. */
  public static final int MAX_EXPONENT = 1000;

  private static final LinearForm<Expression> ONE = LinearForm.constant(Rational.ONE);

  private final List<Expression> nodes = new ArrayList<>();
  private final List<Expression> variables = new ArrayList<>();
  private final BitSet integers = new BitSet();
  private final Map<Object, Expression> shared = new HashMap<>();
  private final Map<Expression, Row> rows = new LinkedHashMap<>();
  private final Set<Expression> nonzero = new LinkedHashSet<>();

  /**
   * The first factor that was a multiple of each sum with a leading 1. Later ones cancel against
   * it.
   */
  private final Map<LinearForm<Expression>, LinearForm<Expression>> factors = new HashMap<>();

  private boolean infeasible;

  public LinearForm<Expression> newVariable(boolean isInteger) {
    Expression variable = new Expression(nodes.size(), Expression.Kind.VARIABLE, List.of(), null);
    nodes.add(variable);
    integers.set(variables.size(), isInteger);
    variables.add(variable);
    return variable.form();
  }

  public int size() {
    return variables.size();
  }

  /** The node whose value a form is. */
  public Expression node(LinearForm<Expression> form) {
    return form.isVariable()
        ? form.variable(0)
        : share(form, () -> new Expression(nodes.size(), form));
  }

  private Expression node(
      Expression.Kind kind, @Nullable RealFunction function, Expression... operands) {
    return share(
        Arrays.asList(kind, function, List.of(operands)),
        () -> new Expression(nodes.size(), kind, List.of(operands), function));
  }

  private Expression share(Object key, Supplier<Expression> maker) {
    Expression node = shared.get(key);
    if (node == null) {
      node = maker.get();
      shared.put(key, node);
      nodes.add(node);
    }
    return node;
  }

  public LinearForm<Expression> multiply(
      LinearForm<Expression> left, LinearForm<Expression> right) {
    if (left.isConstant() || right.isConstant()) {
      return left.isConstant() ? right.times(left.constant()) : left.times(right.constant());
    }
    LinearForm<Expression> whole = xLogX(left, right);
    whole = whole != null ? whole : xLogX(right, left);
    if (whole != null) {
      return whole;
    }
    Map<Expression, Integer> powers = new TreeMap<>(Comparator.comparingInt(Expression::index));
    Rational scale = gather(left, 1, powers).multiply(gather(right, 1, powers));
    return monomial(powers).times(scale);
  }

  private @Nullable LinearForm<Expression> xLogX(
      LinearForm<Expression> factor, LinearForm<Expression> other) {
    Expression logarithm = other.variable(0);
    if (!isMonomial(other)
        || logarithm.kind() != Expression.Kind.FUNCTION
        || logarithm.function() != Elementary.LN
        || logarithm.operand(0).form().isConstant()) {
      return null;
    }
    LinearForm<Expression> x = logarithm.operand(0).form();
    Rational ratio = factor.coefficient(0).divide(x.coefficient(0));
    return x.times(ratio).equals(factor)
        ? apply(XLogX.FUNCTION, x).times(ratio.multiply(other.coefficient(0)))
        : null;
  }

  private static boolean isMonomial(LinearForm<Expression> form) {
    return form.size() == 1 && form.constant().signum() == 0;
  }

  public LinearForm<Expression> divide(LinearForm<Expression> left, LinearForm<Expression> right) {
    return multiply(left, power(right, -1));
  }

  /** For an exponent of at most {@link #MAX_EXPONENT} in size. */
  public LinearForm<Expression> power(LinearForm<Expression> base, int exponent) {
    if (exponent < 0) {
      require(base, Relation.NE);
    }
    if (exponent == 0 || exponent == 1) {
      return exponent == 0 ? ONE : base;
    }
    Rational lead = base.isConstant() ? base.constant() : base.coefficient(0);
    if (lead.signum() == 0) {
      return base;
    }
    if (!ExactValues.affords(lead, 2.0 * exponent)) {
      return unmerged(node(base), exponent);
    }
    if (base.isConstant()) {
      return LinearForm.constant(lead.pow(exponent));
    }
    Map<Expression, Integer> powers = new TreeMap<>(Comparator.comparingInt(Expression::index));
    Rational scale = gather(base, exponent, powers);
    return monomial(powers).times(scale.pow(exponent));
  }

  private LinearForm<Expression> unmerged(Expression base, int exponent) {
    Expression power = raised(base, Math.abs(exponent));
    return (exponent > 0 ? power : node(Expression.Kind.QUOTIENT, null, node(ONE), power)).form();
  }

  private Expression raised(Expression base, int exponent) {
    if (exponent == 1) {
      return base;
    }
    Expression power = node(Expression.Kind.FUNCTION, new Power(Rational.of(exponent)), base);
    power.monomial = exponent <= MAX_EXPONENT ? Map.of(base, exponent) : power.monomial;
    return power;
  }

  /** Adds the powers of the factors of a form, and returns the number that is left of it. */
  private Rational gather(
      LinearForm<Expression> form, int exponent, Map<Expression, Integer> powers) {
    LinearForm<Expression> normal = form.times(Rational.ONE.divide(form.coefficient(0)));
    LinearForm<Expression> first =
        isMonomial(form) ? normal : factors.computeIfAbsent(normal, unused -> form);
    Rational scale = form.coefficient(0).divide(first.coefficient(0));
    node(first).monomial.forEach((base, own) -> powers.merge(base, own * exponent, Integer::sum));
    return scale;
  }

  private LinearForm<Expression> monomial(Map<Expression, Integer> powers) {
    powers.values().removeIf(exponent -> exponent == 0);
    Expression above = product(powers, 1);
    Expression below = product(powers, -1);
    Expression whole =
        below == null
            ? above
            : node(Expression.Kind.QUOTIENT, null, above == null ? node(ONE) : above, below);
    if (whole == null) {
      return ONE;
    }
    if (powers.values().stream().allMatch(exponent -> Math.abs(exponent) <= MAX_EXPONENT)) {
      whole.monomial = new LinkedHashMap<>(powers);
    }
    return whole.form();
  }

  private @Nullable Expression product(Map<Expression, Integer> powers, int sign) {
    Expression product = null;
    for (Map.Entry<Expression, Integer> power : powers.entrySet()) {
      if (sign * power.getValue() > 0) {
        Expression factor = raised(power.getKey(), sign * power.getValue());
        product = product == null ? factor : node(Expression.Kind.PRODUCT, null, product, factor);
      }
    }
    return product;
  }

  public LinearForm<Expression> apply(RealFunction function, LinearForm<Expression> argument) {
    if (function instanceof Power power
        && power.exponent().isInteger()
        && power.exponent().doubleValue() <= MAX_EXPONENT) {
      return power(argument, power.exponent().intValue());
    }
    LinearForm<Expression> split =
        function == Elementary.LN ? logarithmOfExponential(argument) : null;
    if (split != null) {
      return split;
    }
    function
        .domain()
        .forEach(limit -> require(argument.plus(limit.value().negate()), limit.relation()));
    Rational value =
        argument.isConstant() && !infeasible
            ? ExactValues.apply(function, argument.constant())
            : null;
    return value != null
        ? LinearForm.constant(value)
        : node(Expression.Kind.FUNCTION, function, node(argument)).form();
  }

  /**
   * {@code ln(r exp(u)^k) = k u + ln r}, as in the logarithm of a density. Null for other forms.
   */
  private @Nullable LinearForm<Expression> logarithmOfExponential(LinearForm<Expression> argument) {
    if (!isMonomial(argument)) {
      return null;
    }
    Map<Expression, Integer> rest = new LinkedHashMap<>(argument.variable(0).monomial);
    LinearForm.Builder<Expression> exponents = new LinearForm.Builder<>();
    argument
        .variable(0)
        .monomial
        .forEach(
            (base, power) -> {
              if (base.kind() == Expression.Kind.FUNCTION && base.function() == Elementary.EXP) {
                exponents.add(base.operand(0).form(), Rational.of(power));
                rest.remove(base);
              }
            });
    return rest.size() == argument.variable(0).monomial.size()
        ? null
        : exponents
            .build()
            .plus(apply(Elementary.LN, monomial(rest).times(argument.coefficient(0))));
  }

  /** The operation of a node of another programme, on other operands. It is no variable. */
  public LinearForm<Expression> copy(
      Expression node, Function<Expression, LinearForm<Expression>> operands) {
    return switch (node.kind()) {
      case VARIABLE, SUM -> node.form().substitute(operands);
      case PRODUCT -> multiply(operands.apply(node.operand(0)), operands.apply(node.operand(1)));
      case QUOTIENT -> divide(operands.apply(node.operand(0)), operands.apply(node.operand(1)));
      case FUNCTION -> apply(node.function(), operands.apply(node.operand(0)));
    };
  }

  /** Adds the variables of a programme with their bounds, and returns an image of each node. */
  public List<LinearForm<Expression>> copyNodes(NonlinearProgram program) {
    List<LinearForm<Expression>> images = new ArrayList<>();
    for (Row bounds : program.bounds()) {
      LinearForm<Expression> variable = newVariable(program.integers().get(images.size()));
      require(variable, bounds);
      images.add(variable);
    }
    for (Expression node : program.nodes().subList(program.size(), program.nodes().size())) {
      images.add(copy(node, operand -> images.get(operand.index)));
    }
    return images;
  }

  /** Requires {@code form relation 0}. */
  public void require(LinearForm<Expression> form, Relation relation) {
    if (form.isConstant()) {
      infeasible |= !relation.holds(form.constant().signum());
    } else if (relation == Relation.NE) {
      Map<Expression, Integer> powers = new LinkedHashMap<>();
      gather(form, 1, powers);
      nonzero.addAll(powers.keySet());
    } else {
      Rational scale =
          form.size() == 1 ? form.coefficient(0) : Rational.of(form.coefficient(0).signum());
      LinearForm<Expression> scaled = form.times(Rational.ONE.divide(scale));
      Expression sum = node(scaled.withConstant(Rational.ZERO));
      rows.merge(
          sum,
          Row.of(sum, relation.scaledBy(scale.signum()), scaled.constant().negate()),
          Row::intersect);
    }
  }

  /** Requires that a form lies in a range. */
  public void require(LinearForm<Expression> form, Range range) {
    if (range.lower() != null) {
      require(form.plus(range.lower().negate()), Relation.GE);
    }
    if (range.upper() != null) {
      require(form.plus(range.upper().negate()), Relation.LE);
    }
  }

  /** Requires of a form what a row requires of its expression. */
  void require(LinearForm<Expression> form, Row row) {
    row.forEachEnd((end, relation) -> require(form.plus(end.negate()), relation));
  }

  /** Ends the building. Nodes that nothing uses and rows that the bounds imply are left out. */
  public NonlinearProgram build(
      LinearForm<Expression> objective, List<LinearForm<Expression>> outputs) {
    return build(objective, outputs, IntStream.range(0, size()).boxed().toList());
  }

  NonlinearProgram build(
      LinearForm<Expression> objective,
      List<LinearForm<Expression>> outputs,
      List<Integer> origins) {
    Expression cost = node(objective);
    List<Expression> reported = outputs.stream().map(this::node).toList();
    nonzero.removeIf(this::opensAnEnd);
    List<Row> bounds = IntStream.range(0, size()).mapToObj(this::takeBounds).toList();
    infeasible |= Stream.concat(bounds.stream(), rows.values().stream()).anyMatch(Row::isEmpty);
    Interval[] values = new Interval[nodes.size()];
    bounds.forEach(bound -> values[bound.expression().index] = bound.range().enclosure());
    nodes.forEach(node -> values[node.index] = node.image(values));
    List<Row> needed =
        rows.values().stream().filter(row -> !row.holdsOn(values[row.expression().index])).toList();
    nonzero.removeIf(node -> values[node.index].entails(Relation.NE));
    List<Expression> roots = new ArrayList<>(reported);
    roots.add(cost);
    roots.addAll(nonzero);
    needed.forEach(row -> roots.add(row.expression()));
    return new NonlinearProgram(
        renumber(roots),
        bounds,
        integers,
        needed,
        List.copyOf(nonzero),
        cost,
        reported,
        origins,
        infeasible);
  }

  /** Says that an expression is not zero by an open end, if its range ends there. */
  private boolean opensAnEnd(Expression node) {
    Row row = rows.get(node);
    for (int side = -1; side <= 1 && row != null; side += 2) {
      if (Rational.ZERO.equals(row.range().end(side))) {
        require(node.form(), Relation.LT.scaledBy(side));
        return true;
      }
    }
    return false;
  }

  private Row takeBounds(int position) {
    Expression variable = variables.get(position);
    Row row = Objects.requireNonNullElse(rows.remove(variable), Row.free(variable));
    Rational low = row.range().lower();
    Rational high = row.range().upper();
    return !integers.get(position)
        ? row
        : new Row(
            variable,
            new Range(
                    low != null && row.openBelow() ? low.floor().add(Rational.ONE) : low,
                    high != null && row.openAbove() ? high.ceiling().subtract(Rational.ONE) : high)
                .roundedInward(),
            false,
            false);
  }

  private List<Expression> renumber(List<Expression> roots) {
    BitSet used = new BitSet();
    roots.forEach(root -> used.set(root.index));
    for (int k = used.length() - 1; k >= 0; k = used.previousSetBit(k - 1)) {
      for (Expression operand : nodes.get(k).operands) {
        used.set(operand.index);
      }
    }
    List<Expression> kept = new ArrayList<>(variables);
    nodes.stream()
        .filter(node -> used.get(node.index) && node.kind() != Expression.Kind.VARIABLE)
        .forEach(kept::add);
    for (int k = 0; k < kept.size(); k++) {
      kept.get(k).index = k;
      kept.get(k).link();
    }
    return kept;
  }
}
