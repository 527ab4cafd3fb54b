package dev.trestle.mediator.report;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.mediator.expr.Operation;
import dev.trestle.mediator.projection.Fact;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.util.HashMap;
import java.util.Map;

/** Writes solver variables and the facts about them as the user would. */
final class Names {
  private static final int MAX_NAMES = 200_000;
  private static final int MAX_TERMS = 40;
  private static final int MAX_CHUNKS = 4;

  private final Map<Indexed, String> given = new java.util.WeakHashMap<>();
  private final Map<String, Integer> uses = new HashMap<>();

  /** The first name of a variable stays. One that is used again gets a number. */
  void give(Indexed variable, String name) {
    if (!name.equals("_") && !given.containsKey(variable) && given.size() < MAX_NAMES) {
      int use = uses.merge(name, 1, Integer::sum);
      given.put(variable, use == 1 ? name : name + "#" + use);
    }
  }

  /** An end of a bridge that has no name is called after the other. */
  void bridge(IntVariable integer, RealVariable real) {
    if (given.containsKey(integer)) {
      given.putIfAbsent(real, "real(" + of(integer) + ")");
    } else if (given.containsKey(real)) {
      given.put(integer, "int(" + of(real) + ")");
    }
  }

  String of(Indexed variable) {
    String name = given.get(variable);
    return name != null ? name : (variable instanceof IntVariable ? "_i" : "_r") + variable.index();
  }

  /** The variable with the values that it has left. */
  String state(Indexed variable) {
    if (variable instanceof RealVariable real) {
      return of(real)
          + (real.isFixed()
              ? " = " + real.fixedValue()
              : " in " + (float) real.interval().low() + " .. " + (float) real.interval().high());
    }
    IntVariable integer = (IntVariable) variable;
    IntegerSet domain = integer.domain();
    return of(integer)
        + (integer.isFixed() ? " = " : " in ")
        + (domain.chunks().size() <= MAX_CHUNKS
            ? domain.toString()
            : domain.hull() + " with holes");
  }

  <V extends Indexed> String of(Fact<V> fact) {
    if (fact instanceof Fact.Equation<V> equation) {
      String spelling = equation.operation().spelling();
      return of(equation.result())
          + " == "
          + (Character.isLetter(spelling.charAt(0))
              ? spelling
                  + " "
                  + of(equation.x())
                  + (equation.operation() == Operation.ABS ? "" : " " + of(equation.y()))
              : of(equation.x()) + " " + spelling + " " + of(equation.y()));
    }
    Fact.Linear<V> linear = (Fact.Linear<V>) fact;
    int sign = linear.form().isConstant() ? 1 : linear.form().coefficient(0).signum();
    LinearForm<V> form = linear.form().times(Rational.of(sign));
    StringBuilder text = new StringBuilder(form.isConstant() ? "0" : "");
    for (int k = 0; k < Math.min(MAX_TERMS, form.size()); k++) {
      Rational size = form.coefficient(k).abs();
      text.append(k == 0 ? "" : form.coefficient(k).signum() > 0 ? " + " : " - ")
          .append(size.equals(Rational.ONE) ? "" : size + " * ")
          .append(of(form.variable(k)));
    }
    return text
        + (form.size() > MAX_TERMS ? " + ... " : " ")
        + linear.relation().scaledBy(sign).symbol()
        + " "
        + form.constant().negate();
  }
}
