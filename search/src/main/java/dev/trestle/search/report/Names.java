package dev.trestle.search.report;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.kernel.Indexed;
import dev.trestle.kernel.LinearForm;
import dev.trestle.mediator.projection.Fact;
import dev.trestle.model.expr.Operation;
import dev.trestle.number.Rational;
import dev.trestle.real.RealVariable;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Writes solver variables and the facts about them as the user would. */
final class Names {
  private static final int MAX_NAMES = 200_000;
  private static final int MAX_TERMS = 40;
  private static final int MAX_CHUNKS = 4;

  private final Map<Indexed, String> given = new WeakHashMap<>();
  private final Map<Indexed, String> auxiliaries = new WeakHashMap<>();
  private final Map<Indexed, WeakReference<Indexed>> twins = new WeakHashMap<>();
  private final Map<String, Integer> uses = new HashMap<>();
  private long auxiliaryCount;

  /** The first name of a variable stays. One that is used again gets a number. */
  void give(Indexed variable, String name) {
    if (!name.equals("_") && !given.containsKey(variable) && given.size() < MAX_NAMES) {
      int use = uses.merge(name, 1, Integer::sum);
      given.put(variable, use == 1 ? name : name + "#" + use);
    }
  }

  /** Gives names that take the place of any earlier ones. */
  void replace(Map<Indexed, String> better) {
    if (given.size() < MAX_NAMES) {
      given.putAll(better);
    }
  }

  /** An end of a bridge that has no name is called after the other. */
  void bridge(IntVariable integer, RealVariable real) {
    if (twins.size() < MAX_NAMES) {
      twins.put(integer, new WeakReference<>(real));
      twins.put(real, new WeakReference<>(integer));
    }
  }

  /** Gives the copy of a variable the name that the original has, if any. */
  void share(IntVariable original, IntVariable copy) {
    String name = known(original);
    if (name != null) {
      given.putIfAbsent(copy, name);
      given.putIfAbsent(copy.representative(), name);
    }
  }

  private @Nullable String known(Indexed variable) {
    String name = given.get(variable);
    return name == null && variable instanceof IntVariable integer
        ? given.get(integer.representative())
        : name;
  }

  /**
   * A variable that the solvers have made for a part of an expression is numbered as it turns up.
   */
  String of(Indexed variable) {
    String name = known(variable);
    if (name != null) {
      return name;
    }
    WeakReference<Indexed> link = twins.get(variable);
    Indexed twin = link == null ? null : link.get();
    if (twin != null && (variable instanceof RealVariable || known(twin) != null)) {
      return (variable instanceof RealVariable ? "real(" : "int(") + of(twin) + ")";
    }
    return auxiliaries.computeIfAbsent(variable, unused -> "aux" + ++auxiliaryCount);
  }

  boolean hasAuxiliaries() {
    return auxiliaryCount > 0;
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
    if (linear.form().isConstant()) {
      return "false";
    }
    int sign = linear.form().coefficient(0).signum();
    LinearForm<V> form = linear.form().times(Rational.of(sign));
    StringBuilder text = new StringBuilder();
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
