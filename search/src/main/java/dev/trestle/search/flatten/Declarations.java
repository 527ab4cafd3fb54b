package dev.trestle.search.flatten;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Bridging;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Member;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.problem.LinearTerms;
import dev.trestle.search.problem.ProblemBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Reads the top level of a model. Constraints on one unknown become its domain. Unknowns that are
 * equal, or that as integers differ by a constant, form a class with one <em>root</em>.
 */
final class Declarations {
  /** {@code form relation 0}, over the unknowns of the model. */
  record LinearPart(LinearForm<Unknown> form, Relation relation) {}

  private static final long MAX_OFFSET = 1L << 20;

  final List<Unknown> unknowns;
  final List<LinearPart> rows = new ArrayList<>();
  final List<TermNode> others = new ArrayList<>();

  /** The domains, by the indices of the unknowns. That of a root holds for its whole class. */
  final ProblemBuilder domains = new ProblemBuilder();

  // A union-find forest in which each unknown equals its parent plus its offset.
  private final int[] parents;
  private final long[] offsets;
  private final IntList path = new IntList();

  Declarations(List<Unknown> unknowns, List<TermNode> formulas, Limits limits) {
    this.unknowns = unknowns;
    parents = new int[unknowns.size()];
    offsets = new long[unknowns.size()];
    Arrays.setAll(parents, j -> j);
    unknowns.forEach(unknown -> domains.newVariable(unknown.sort(), Range.ALL));
    for (TermNode formula : formulas) {
      limits.check();
      read(formula);
    }
    int kept = 0;
    for (LinearPart row : rows) {
      if (!merge(row)) {
        rows.set(kept++, row);
      }
    }
    rows.subList(kept, rows.size()).clear();
    for (int j = 0; j < parents.length && !domains.isRefuted(); j++) {
      shareDomain(j);
    }
  }

  private void read(TermNode formula) {
    for (TermNode part : Formulas.split(formula, Connective.Kind.AND)) {
      LinearForm<Unknown> form =
          part instanceof Comparison comparison
              ? LinearTerms.difference(comparison.operand(0), comparison.operand(1))
              : null;
      if (form != null) {
        readRow(form, ((Comparison) part).relation());
      } else if (part instanceof Bridging bridging) {
        read(bridging.comparisons());
      } else if (part instanceof Member member && member.operand(0) instanceof Unknown integer) {
        domains.restrict(integer.index(), member.set());
      } else if (part instanceof Member member && LogicEncoder.isInterval(member)) {
        read(LogicEncoder.comparisons(member));
      } else if (part != Compound.TRUE) {
        others.add(part);
      }
    }
  }

  private void readRow(LinearForm<Unknown> form, Relation relation) {
    if (form.size() == 1) {
      Unknown unknown = form.variable(0);
      Relation scaled = relation.scaledBy(form.coefficient(0).signum());
      Rational limit = form.constant().negate().divide(form.coefficient(0));
      if (!scaled.isStrict() && scaled != Relation.NE) {
        domains.restrict(unknown.index(), Range.satisfying(scaled, limit));
        return;
      }
      if (unknown.sort() == Sort.INT) {
        domains.restrict(unknown.index(), IntegerSet.satisfying(scaled, limit));
        return;
      }
    }
    rows.add(new LinearPart(form, relation));
  }

  /** Joins two classes if a row says that they differ by a constant, and returns whether it did. */
  private boolean merge(LinearPart row) {
    LinearForm<Unknown> form = row.form;
    if (row.relation != Relation.EQ
        || form.size() != 2
        || !form.coefficient(0).equals(form.coefficient(1).negate())) {
      return false;
    }
    Unknown x = form.variable(0);
    Unknown y = form.variable(1);
    Rational shift = form.constant().negate().divide(form.coefficient(0));
    boolean areIntegers = x.sort() == Sort.INT && y.sort() == Sort.INT;
    if (!shift.isLong()
        || Math.abs(shift.longValueExact()) > (areIntegers ? MAX_OFFSET : 0)
        || root(x) == root(y)) {
      return false;
    }
    // Now x = y + shift, and so the root of x is that of y plus the gap.
    long gap = offset(y) + shift.longValueExact() - offset(x);
    int first = root(x);
    int second = root(y);
    boolean keepsFirst =
        rank(first) < rank(second) || (rank(first) == rank(second) && first < second);
    parents[keepsFirst ? second : first] = keepsFirst ? first : second;
    offsets[keepsFirst ? second : first] = keepsFirst ? -gap : gap;
    return true;
  }

  /** A root is a Boolean if the class has one, and otherwise an integer if it has one. */
  private int rank(int j) {
    return unknowns.get(j).sort() == Sort.REAL ? 2 : isBoolean(j) ? 0 : 1;
  }

  boolean isBoolean(int j) {
    return unknowns.get(j).sort() == Sort.INT && domains.range(j).equals(ProblemBuilder.BOOLEAN);
  }

  private void shareDomain(int j) {
    Unknown unknown = unknowns.get(j);
    int root = root(unknown);
    if (root != j && unknown.sort() == Sort.INT) {
      domains.restrict(root, domains.values(j).shift(Endpoint.of(-offsets[j])));
    } else if (root != j) {
      domains.restrict(root, domains.range(j).plus(Rational.of(-offsets[j])));
    }
  }

  /** The index of the root of an unknown's class. */
  int root(Unknown unknown) {
    int root = unknown.index();
    path.clear();
    for (; parents[root] != root; root = parents[root]) {
      path.add(root);
    }
    for (int k = path.size() - 2; k >= 0; k--) {
      offsets[path.get(k)] += offsets[path.get(k + 1)];
      parents[path.get(k)] = root;
    }
    return root;
  }

  /** What must be added to its root to give an unknown. */
  long offset(Unknown unknown) {
    return root(unknown) == unknown.index() ? 0 : offsets[unknown.index()];
  }

  /** The same form over roots. */
  LinearForm<Unknown> overRoots(LinearForm<Unknown> form) {
    return form.substitute(
        unknown -> LinearForm.of(unknowns.get(root(unknown))).plus(Rational.of(offset(unknown))));
  }
}
