package dev.trestle.formats.linear;

import static java.util.Objects.requireNonNull;

import dev.trestle.Constraint;
import dev.trestle.Globals;
import dev.trestle.RealExpr;
import dev.trestle.formats.linear.LinearFile.Column;
import dev.trestle.number.Rational;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A special ordered set of a file: of type 1 or 2, with its columns in the order of their weights.
 */
final class OrderedSet {
  final String name;
  private final int type;
  private final Map<Column, Rational> weights = new LinkedHashMap<>();
  private final Set<Rational> taken = new HashSet<>();

  OrderedSet(String name, int type) {
    this.name = name;
    this.type = type;
  }

  /** The type that a word such as {@code S1} names, or 0. */
  static int typeOf(String word) {
    return word.equalsIgnoreCase("S1") ? 1 : word.equalsIgnoreCase("S2") ? 2 : 0;
  }

  int size() {
    return weights.size();
  }

  /** Returns why the column cannot be added, or null once it has been. */
  @Nullable String add(Column column, Rational weight) {
    if (weights.containsKey(column)) {
      return column.name + " is in this set already";
    }
    if (type == 2 && !taken.add(weight)) {
      return "another member has the weight " + weight + ", so the order of the set is not defined";
    }
    weights.put(column, weight);
    return null;
  }

  private List<Column> members() {
    return weights.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The least total magnitude that would have to become zero for the set to hold. */
  Rational excess(Function<Column, Rational> values) {
    Rational total = Rational.ZERO;
    Rational spared = Rational.ZERO;
    Rational previous = Rational.ZERO;
    for (Column member : members()) {
      Rational size = values.apply(member).abs();
      total = total.add(size);
      spared = Collections.max(List.of(spared, type == 1 ? size : size.add(previous)));
      previous = size;
    }
    return total.subtract(spared);
  }

  Constraint constraint() {
    List<RealExpr> members =
        members().stream().map(member -> requireNonNull(member.value)).toList();
    return type == 1 ? Globals.sos1(members) : Globals.sos2(members);
  }
}
