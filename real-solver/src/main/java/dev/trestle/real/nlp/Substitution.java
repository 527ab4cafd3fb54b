package dev.trestle.real.nlp;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Variable elimination on the expression graph of a non-linear programme: derives a programme in
 * which some variables are fixed, or replaced by the expressions that equations give them. That
 * restores the expressions that a modelling language has cut up. Linear presolve cannot do this,
 * since a replacement here may be a product or a function.
 */
public final class Substitution {
  /** Solving linear equations fills the other rows, so it is left to programmes up to this size. */
  private static final int MAX_FILLED = 300;

  /** A sum times a product of powers. */
  private record Definition(LinearForm<Expression> sum, Map<Expression, Integer> powers) {
    List<Expression> parts() {
      return Stream.concat(sum.variables().stream(), powers.keySet().stream()).toList();
    }
  }

  private final NonlinearProgram program;
  private final ProgramBuilder builder = new ProgramBuilder();
  private final Map<Expression, Definition> definitions = new HashMap<>();
  private final Map<Expression, LinearForm<Expression>> images = new HashMap<>();
  private final Set<Row> solved = Collections.newSetFromMap(new IdentityHashMap<>());

  /**
   * The variables that are defined, or that a definition uses. Defining no such keeps off cycles.
   */
  private final BitSet taken = new BitSet();

  private Substitution(NonlinearProgram program) {
    this.program = program;
  }

  /** The programme with some expressions held at values, and its fixed variables gone. */
  public static NonlinearProgram fix(NonlinearProgram program, Map<Expression, Rational> values) {
    Substitution substitution = new Substitution(program);
    values.forEach(
        (node, value) -> {
          if (node.kind() == Expression.Kind.VARIABLE) {
            substitution.fix(node, value);
          }
        });
    return substitution.derive(values, IntStream.range(0, program.size()).boxed().toList());
  }

  private void fix(Expression variable, Rational value) {
    definitions.put(variable, new Definition(LinearForm.constant(value), Map.of()));
    taken.set(variable.index);
  }

  /**
   * Removes the variables that are fixed or that non-linear equations define. It solves the linear
   * equations too if that may leave one variable, or if it is asked to.
   */
  public static NonlinearProgram presolve(
      NonlinearProgram given, boolean solveLinear, Limits limits) {
    NonlinearProgram program = given;
    while (!program.infeasible()) {
      limits.check();
      List<Row> equations = program.rows().stream().filter(row -> row.range().isPoint()).toList();
      boolean linearToo =
          program.size() <= MAX_FILLED && (solveLinear || program.size() - equations.size() <= 1);
      Substitution round = new Substitution(program);
      program.bounds().stream()
          .filter(bound -> bound.range().isPoint())
          .forEach(bound -> round.fix(bound.expression(), bound.range().simplest()));
      equations.stream()
          .filter(row -> linearToo || !row.expression().isLinear())
          .forEach(round::solve);
      if (round.definitions.isEmpty()) {
        break;
      }
      program = round.derive(Map.of(), program.origins());
    }
    return program;
  }

  private void solve(Row equation) {
    Rational value = equation.range().simplest();
    LinearForm<Expression> sum = equation.expression().form().plus(value.negate());
    // Each term is asked once, so that a long sum takes linear time.
    BitSet nested = new BitSet();
    Map<Expression, Integer> parts = sum.size() > 1 ? Map.of() : equation.expression().monomial;
    for (Expression part : sum.size() > 1 ? sum.variables() : parts.keySet()) {
      if (part.kind() != Expression.Kind.VARIABLE) {
        Arrays.stream(part.support).forEach(nested::set);
      }
    }
    Expression variable =
        (sum.size() > 1
                ? sum.variables().stream()
                : parts.keySet().stream()
                    .filter(part -> value.signum() != 0 && Objects.equals(parts.get(part), 1)))
            .filter(
                part ->
                    part.kind() == Expression.Kind.VARIABLE
                        && !nested.get(part.index)
                        && !taken.get(part.index)
                        && !program.integers().get(part.index))
            .max(
                Comparator.comparing(
                        (Expression part) ->
                            program.bounds().get(part.index).range().equals(Range.ALL))
                    .thenComparingInt(Expression::index))
            .orElse(null);
    if (variable == null) {
      return;
    }
    Map<Expression, Integer> inverses = new LinkedHashMap<>();
    parts.forEach((base, exponent) -> inverses.put(base, -exponent));
    inverses.remove(variable);
    definitions.put(
        variable,
        new Definition(
            sum.size() == 1
                ? LinearForm.constant(value)
                : variable
                    .form()
                    .minus(sum.times(Rational.ONE.divide(sum.coefficientOf(variable)))),
            inverses));
    Arrays.stream(equation.expression().support).forEach(taken::set);
    solved.add(equation);
  }

  private NonlinearProgram derive(Map<Expression, Rational> held, List<Integer> oldOrigins) {
    List<Integer> origins = new ArrayList<>();
    for (Expression variable : program.variables()) {
      if (!definitions.containsKey(variable)) {
        images.put(variable, builder.newVariable(program.integers().get(variable.index)));
        origins.add(oldOrigins.get(variable.index));
      }
    }
    builder.require(LinearForm.constant(Rational.of(program.infeasible() ? 1 : 0)), Relation.EQ);
    for (int i = 0; i < program.constraints(); i++) {
      Row row = program.constraint(i);
      if (!solved.contains(row)) {
        LinearForm<Expression> image = image(row.expression());
        builder.require(image, row);
        Rational value = held.get(row.expression());
        if (value != null) {
          builder.require(image.plus(value.negate()), Relation.EQ);
        }
      }
    }
    program.nonzero().forEach(node -> builder.require(image(node), Relation.NE));
    return builder.build(
        image(program.objective()), program.outputs().stream().map(this::image).toList(), origins);
  }

  private LinearForm<Expression> image(Expression root) {
    Deque<Expression> stack = new ArrayDeque<>(List.of(root));
    while (!images.containsKey(root)) {
      Expression node = stack.element();
      Definition definition = definitions.get(node);
      int waiting = stack.size();
      for (Expression part :
          definition != null ? definition.parts() : Arrays.asList(node.operands)) {
        if (!images.containsKey(part)) {
          stack.push(part);
        }
      }
      if (stack.size() == waiting && !images.containsKey(stack.pop())) {
        images.put(
            node, definition != null ? translate(definition) : builder.copy(node, this::known));
      }
    }
    return known(root);
  }

  private LinearForm<Expression> known(Expression node) {
    return requireNonNull(images.get(node));
  }

  private LinearForm<Expression> translate(Definition definition) {
    LinearForm<Expression> value = definition.sum.substitute(this::known);
    for (Map.Entry<Expression, Integer> power : definition.powers.entrySet()) {
      value = builder.multiply(value, builder.power(known(power.getKey()), power.getValue()));
    }
    return value;
  }
}
