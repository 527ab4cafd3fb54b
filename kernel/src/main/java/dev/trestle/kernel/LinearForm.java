package dev.trestle.kernel;

import dev.trestle.number.Rational;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An immutable sum {@code a1*x1 + ... + an*xn + c}: each variable once, in order, and no zeros. */
public final class LinearForm<V extends Indexed> {
  /** One term of a sum. */
  public record Addend<V>(V variable, Rational coefficient) {}

  private final List<Addend<V>> addends;
  private final Rational constant;

  private LinearForm(List<Addend<V>> addends, Rational constant) {
    this.addends = addends;
    this.constant = constant;
  }

  public static <V extends Indexed> LinearForm<V> of(V variable) {
    return new LinearForm<>(List.of(new Addend<>(variable, Rational.ONE)), Rational.ZERO);
  }

  public static <V extends Indexed> LinearForm<V> constant(Rational value) {
    return new LinearForm<>(List.of(), value);
  }

  public static <V extends Indexed> LinearForm<V> difference(V left, V right) {
    return of(left).minus(of(right));
  }

  public List<Addend<V>> addends() {
    return addends;
  }

  public int size() {
    return addends.size();
  }

  public V variable(int position) {
    return addends.get(position).variable;
  }

  public List<V> variables() {
    List<V> variables = new ArrayList<>(size());
    for (Addend<V> addend : addends) {
      variables.add(addend.variable);
    }
    return variables;
  }

  public Rational coefficient(int position) {
    return addends.get(position).coefficient;
  }

  public Rational coefficientOf(V variable) {
    for (Addend<V> addend : addends) {
      if (addend.variable.index() == variable.index()) {
        return addend.coefficient;
      }
    }
    return Rational.ZERO;
  }

  public Rational constant() {
    return constant;
  }

  public boolean isConstant() {
    return addends.isEmpty();
  }

  /** Whether this is one variable and nothing else. */
  public boolean isVariable() {
    return size() == 1 && constant.signum() == 0 && coefficient(0).equals(Rational.ONE);
  }

  public LinearForm<V> withConstant(Rational value) {
    return new LinearForm<>(addends, value);
  }

  public LinearForm<V> plus(Rational value) {
    return withConstant(constant.add(value));
  }

  public LinearForm<V> plus(LinearForm<V> other) {
    return plus(other, Rational.ONE);
  }

  public LinearForm<V> plus(LinearForm<V> other, Rational factor) {
    return new Builder<V>().add(this, Rational.ONE).add(other, factor).build();
  }

  public LinearForm<V> minus(LinearForm<V> other) {
    return plus(other, Rational.ONE.negate());
  }

  public LinearForm<V> times(Rational factor) {
    return factor.equals(Rational.ONE) ? this : new Builder<V>().add(this, factor).build();
  }

  public LinearForm<V> negate() {
    return times(Rational.ONE.negate());
  }

  /** Replaces each variable by a form. */
  public <W extends Indexed> LinearForm<W> substitute(Function<V, LinearForm<W>> replacement) {
    Builder<W> sum = new Builder<W>().add(constant);
    for (Addend<V> addend : addends) {
      sum.add(replacement.apply(addend.variable), addend.coefficient);
    }
    return sum.build();
  }

  public Rational valueAt(Function<V, Rational> values) {
    Total total = new Total(constant);
    for (Addend<V> addend : addends) {
      total.add(addend.coefficient, values.apply(addend.variable));
    }
    return total.value();
  }

  /** The positive multiple of this form whose coefficients are coprime integers. */
  public LinearForm<V> primitive() {
    boolean hasUnit = false;
    boolean whole = true;
    for (Addend<V> addend : addends) {
      hasUnit |= addend.coefficient.abs().equals(Rational.ONE);
      whole &= addend.coefficient.isInteger();
    }
    if (hasUnit && whole) {
      return this;
    }
    BigInteger divisor = BigInteger.ZERO;
    BigInteger multiple = BigInteger.ONE;
    for (Addend<V> addend : addends) {
      if (!divisor.equals(BigInteger.ONE)) {
        divisor = gcd(divisor, addend.coefficient.numerator());
      }
      if (!addend.coefficient.isInteger()) {
        BigInteger denominator = addend.coefficient.denominator();
        multiple = multiple.divide(gcd(multiple, denominator)).multiply(denominator);
      }
    }
    return isConstant() ? this : times(Rational.of(multiple, divisor));
  }

  private static BigInteger gcd(BigInteger a, BigInteger b) {
    // The library's algorithm takes one step a bit, where others take one a word.
    return LongArithmetic.run((double) Integer.SIZE * a.bitLength(), b.bitLength(), () -> a.gcd(b));
  }

  @Override
  public boolean equals(@Nullable Object object) {
    if (!(object instanceof LinearForm<?> other)
        || size() != other.size()
        || !constant.equals(other.constant)) {
      return false;
    }
    for (int i = 0; i < size(); i++) {
      if (!variable(i).equals(other.variable(i)) || !coefficient(i).equals(other.coefficient(i))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    int hash = constant.hashCode();
    for (Addend<V> addend : addends) {
      hash = 31 * (31 * hash + addend.variable.index()) + addend.coefficient.hashCode();
    }
    return hash;
  }

  /** Collects terms in any order, and merges those on the same variable. */
  public static final class Builder<V extends Indexed> {
    private final List<Addend<V>> addends = new ArrayList<>();
    private Rational constant = Rational.ZERO;

    public Builder<V> add(Rational value) {
      constant = constant.add(value);
      return this;
    }

    public Builder<V> add(V variable, Rational coefficient) {
      addends.add(new Addend<>(variable, coefficient));
      return this;
    }

    public Builder<V> add(LinearForm<V> form, Rational factor) {
      boolean asItIs = factor.equals(Rational.ONE);
      for (Addend<V> addend : form.addends) {
        addends.add(
            asItIs ? addend : new Addend<>(addend.variable, addend.coefficient.multiply(factor)));
      }
      return add(form.constant.multiply(factor));
    }

    public LinearForm<V> build() {
      addends.sort((a, b) -> Integer.compare(a.variable.index(), b.variable.index()));
      List<Addend<V>> merged = new ArrayList<>(addends.size());
      for (Addend<V> addend : addends) {
        Addend<V> total = addend;
        int last = merged.size() - 1;
        if (last >= 0 && merged.get(last).variable.index() == addend.variable.index()) {
          total =
              new Addend<>(
                  addend.variable, merged.remove(last).coefficient.add(addend.coefficient));
        }
        if (total.coefficient.signum() != 0) {
          merged.add(total);
        }
      }
      return new LinearForm<>(merged, constant);
    }
  }
}
