package dev.trestle.kernel;

import dev.trestle.number.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An immutable sum {@code a1*x1 + ... + an*xn + c}: each variable once, in order, and no zeros. */
@SuppressWarnings("NonApiType")
public final class LinearForm<V extends Indexed> {
  /** One term of a sum. */
  public record Addend<V>(V variable, Rational coefficient) {}

  // Always of this one class, so that reading it needs no dispatch. It is never changed.
  private final ArrayList<Addend<V>> addends;
  private final Rational constant;

  private LinearForm(ArrayList<Addend<V>> addends, Rational constant) {
    this.addends = addends;
    this.constant = constant;
  }

  public static <V extends Indexed> LinearForm<V> of(V variable) {
    ArrayList<Addend<V>> one = new ArrayList<>(1);
    one.add(new Addend<>(variable, Rational.ONE));
    return new LinearForm<>(one, Rational.ZERO);
  }

  public static <V extends Indexed> LinearForm<V> constant(Rational value) {
    return new LinearForm<>(new ArrayList<>(0), value);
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
    if (factor.equals(Rational.ONE)) {
      return this;
    }
    ArrayList<Addend<V>> scaled = new ArrayList<>(size());
    for (int k = 0; k < size() && factor.signum() != 0; k++) {
      scaled.add(new Addend<>(variable(k), coefficient(k).multiply(factor)));
    }
    return new LinearForm<>(scaled, constant.multiply(factor));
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

  /** Replaces each variable by another. */
  public <W extends Indexed> LinearForm<W> rename(Function<V, W> replacement) {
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
    if (isConstant() || (hasUnit && whole)) {
      return this;
    }
    // The greatest number of which each coefficient so far is a whole multiple.
    Rational unit = coefficient(0).abs();
    for (int k = 1; k < size() && !(whole && unit.equals(Rational.ONE)); k++) {
      Rational multiple = coefficient(k).divide(unit);
      unit = multiple.isInteger() ? unit : unit.divide(Rational.of(multiple.denominator()));
    }
    return times(Rational.ONE.divide(unit));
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
    private final ArrayList<Addend<V>> addends = new ArrayList<>();
    private Rational constant = Rational.ZERO;

    /** The index of the last term, or the greatest int once they need sorting or merging. */
    private int last = -1;

    public Builder<V> add(Rational value) {
      constant = constant.add(value);
      return this;
    }

    public Builder<V> add(V variable, Rational coefficient) {
      append(new Addend<>(variable, coefficient));
      return this;
    }

    private void append(Addend<V> addend) {
      if (addend.coefficient.signum() != 0) {
        int index = addend.variable.index();
        last = index > last ? index : Integer.MAX_VALUE;
        addends.add(addend);
      }
    }

    public Builder<V> add(LinearForm<V> form, Rational factor) {
      boolean asItIs = factor.equals(Rational.ONE);
      for (Addend<V> addend : form.addends) {
        append(
            asItIs ? addend : new Addend<>(addend.variable, addend.coefficient.multiply(factor)));
      }
      return add(form.constant.multiply(factor));
    }

    public LinearForm<V> build() {
      if (last < Integer.MAX_VALUE) {
        return new LinearForm<>(new ArrayList<>(addends), constant);
      }
      addends.sort((a, b) -> Integer.compare(a.variable.index(), b.variable.index()));
      ArrayList<Addend<V>> merged = new ArrayList<>(addends.size());
      for (Addend<V> addend : addends) {
        Addend<V> total = addend;
        int end = merged.size() - 1;
        if (end >= 0 && merged.get(end).variable.index() == addend.variable.index()) {
          total =
              new Addend<>(addend.variable, merged.remove(end).coefficient.add(addend.coefficient));
        }
        if (total.coefficient.signum() != 0) {
          merged.add(total);
        }
      }
      return new LinearForm<>(merged, constant);
    }
  }
}
