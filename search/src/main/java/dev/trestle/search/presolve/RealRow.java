package dev.trestle.search.presolve;

import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import org.jspecify.annotations.Nullable;

/**
 * {@code form relation 0}, with one of LE, LT and EQ, over real and integer unknowns.
 *
 * @param guard null if it always holds; otherwise a 0/1 unknown that is 1 exactly if it does, and
 *     the relation is LE
 */
public record RealRow(LinearForm<Unknown> form, Relation relation, @Nullable Unknown guard) {
  RealRow with(LinearForm<Unknown> newForm) {
    return new RealRow(newForm, relation, guard);
  }

  static boolean isReal(Unknown unknown) {
    return unknown.sort() == Sort.REAL;
  }

  static long countReals(LinearForm<Unknown> form) {
    long count = 0;
    for (int k = 0; k < form.size(); k++) {
      count += isReal(form.variable(k)) ? 1 : 0;
    }
    return count;
  }
}
