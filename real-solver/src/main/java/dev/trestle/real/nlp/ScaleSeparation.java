package dev.trestle.real.nlp;

import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An objective {@code h(s) + w(s) q(x)}, where the weight {@code w} keeps its sign and no
 * constraint ties the scale {@code s} to the other variables. The best {@code x} is then the same
 * for every {@code s}. The likelihood of a regression with an unknown spread has this form.
 *
 * @param scale the variable {@code s}
 * @param inner minimises {@code q}, or its negation under a negative weight, in the same variables
 */
public record ScaleSeparation(Expression scale, NonlinearProgram inner) {
  /** Null if the programme does not have that form. */
  public static @Nullable ScaleSeparation of(NonlinearProgram program) {
    for (Expression term : program.objective().form().variables()) {
      if (term.monomial.size() > 1 && term.support.length > 1) {
        // The first product of several variables must show the scale.
        return term.monomial.keySet().stream()
            .filter(base -> base.support.length == 1)
            .map(base -> of(program, program.nodes().get(base.support[0])))
            .flatMap(Stream::ofNullable)
            .findFirst()
            .orElse(null);
      }
    }
    return null;
  }

  private static @Nullable ScaleSeparation of(NonlinearProgram program, Expression scale) {
    if (program.rows().stream().anyMatch(row -> isMixed(row.expression(), scale))
        || program.nonzero().stream().anyMatch(node -> !isOwn(node, scale))) {
      return null;
    }
    List<LinearForm.Addend<Expression>> terms =
        program.objective().form().addends().stream()
            .filter(term -> !isOwn(term.variable(), scale))
            .toList();
    Map<Expression, Integer> weight = weight(terms.get(0).variable(), scale);
    int sign = sign(weight, program.enclose(program.box()));
    if (sign == 0
        || !terms.stream()
            .map(LinearForm.Addend::variable)
            .allMatch(
                term ->
                    weight(term, scale).equals(weight)
                        && term.monomial.keySet().stream()
                            .noneMatch(base -> isMixed(base, scale)))) {
      return null;
    }
    ProgramBuilder builder = new ProgramBuilder();
    List<LinearForm<Expression>> images = builder.copyNodes(program);
    LinearForm.Builder<Expression> sum = new LinearForm.Builder<>();
    for (LinearForm.Addend<Expression> term : terms) {
      LinearForm<Expression> rest = LinearForm.constant(Rational.of(sign));
      for (Map.Entry<Expression, Integer> power : term.variable().monomial.entrySet()) {
        if (!weight.containsKey(power.getKey())) {
          rest =
              builder.multiply(
                  rest, builder.power(images.get(power.getKey().index), power.getValue()));
        }
      }
      sum.add(rest, term.coefficient());
    }
    program.rows().forEach(row -> builder.require(images.get(row.expression().index), row));
    NonlinearProgram inner = builder.build(sum.build(), List.of());
    return new ScaleSeparation(
        scale,
        inner.withRows(
            inner.rows().stream().filter(row -> !isOwn(row.expression(), scale)).toList()));
  }

  /** Whether a node depends on no variable but the scale. */
  private static boolean isOwn(Expression node, Expression scale) {
    return node.support.length == 0 || (node.support.length == 1 && node.support[0] == scale.index);
  }

  private static boolean isMixed(Expression node, Expression scale) {
    return node.support.length > 1 && Arrays.binarySearch(node.support, scale.index) >= 0;
  }

  private static Map<Expression, Integer> weight(Expression term, Expression scale) {
    Map<Expression, Integer> powers = new HashMap<>(term.monomial);
    powers.keySet().removeIf(base -> !isOwn(base, scale));
    return powers;
  }

  private static int sign(Map<Expression, Integer> powers, Interval[] ranges) {
    int sign = 1;
    for (Map.Entry<Expression, Integer> power : powers.entrySet()) {
      Interval base = ranges[power.getKey().index];
      sign *= power.getValue() % 2 == 0 || base.low() >= 0 ? 1 : base.high() <= 0 ? -1 : 0;
    }
    return sign;
  }
}
