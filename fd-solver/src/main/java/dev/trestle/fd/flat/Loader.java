package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Views.isPositiveView;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Learner;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.IntList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Loads the constraints of a {@link FlatModel} into the learner, each in its cheapest equivalent
 * form: clauses, an at-most-one group, a difference constraint, or a general inequality.
 */
final class Loader {
  /** An at-most-one group of up to this size becomes a binary clause for each pair. */
  private static final int MAX_PAIRWISE = 4;

  /** How many earlier differences between the same two variables a new one is compared with. */
  private static final int MAX_RIVALS = 8;

  private record Difference(int guard, long gap, @Nullable Difference earlier) {}

  private final FlatModel model;
  private final EventLog log;
  private final Literals literals;
  private final Learner learner;
  private final Equivalences same;
  private final Map<Long, Difference> differences = new HashMap<>();
  private final Set<Row> rows = new HashSet<>();

  /** An inequality that compares by its contents, so that duplicates are loaded once. */
  private record Row(Inequality inequality) {
    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Row other
          && inequality.guard() == other.inequality.guard()
          && inequality.limit() == other.inequality.limit()
          && Arrays.equals(inequality.terms(), other.inequality.terms())
          && Arrays.equals(inequality.weights(), other.inequality.weights());
    }

    @Override
    public int hashCode() {
      return 31 * (31 * Arrays.hashCode(inequality.terms()) + Arrays.hashCode(inequality.weights()))
          + inequality.guard();
    }
  }

  Loader(FlatModel model, Learner learner, Equivalences same) {
    this.model = model;
    this.learner = learner;
    this.same = same;
    log = model.log;
    literals = model.literals();
  }

  /**
   * Adds the wanted halves of a reification: that the literal implies the constraint, that its
   * negation implies the opposite, or both.
   */
  void expand(Reification definition, boolean positive, boolean negative) {
    int literal = definition.literal();
    Inequality half = definition.inequality();
    Inequality opposite = definition.opposite();
    if (positive) {
      model.inequalities.add(half.guardedBy(literal));
    }
    if (opposite == null) {
      if (negative) {
        model.inequalities.add(half.negation(negate(literal)));
      }
      return;
    }
    if (positive) {
      model.inequalities.add(opposite.guardedBy(literal));
    }
    if (!(half.size() == 2 && expandByValue(literal, half, positive, negative)) && negative) {
      int above = literals.fresh();
      int below = literals.fresh();
      model.inequalities.add(half.negation(above));
      model.inequalities.add(opposite.negation(below));
      model.clause(literal, above, below);
      model.clause(negate(literal), negate(above));
      model.clause(negate(literal), negate(below));
    }
  }

  /**
   * Encodes a reified equation of two terms value by value. Returns false if they have too many
   * values.
   */
  private boolean expandByValue(int literal, Inequality half, boolean positive, boolean negative) {
    long span = Math.max(span(half.terms()[0]), span(half.terms()[1]));
    if (span >= FlatModel.MAX_COMPARED_VALUES || !model.affords(3.0 * (double) span)) {
      return false;
    }
    for (int side = 0; side < 2; side++) {
      int term = half.terms()[side];
      for (long value = Inequality.least(log, term);
          value <= Inequality.greatest(log, term);
          value++) {
        long rest = half.limit() - half.weights()[side] * value;
        long weight = half.weights()[1 - side];
        int partner =
            rest % weight == 0 ? termEquals(half.terms()[1 - side], rest / weight) : Literals.FALSE;
        if (positive) {
          model.unrelaxedClause(negate(literal), negate(termEquals(term, value)), partner);
        }
        if (negative && side == 0) {
          model.clause(literal, negate(termEquals(term, value)), negate(partner));
        }
      }
    }
    return true;
  }

  private long span(int term) {
    return Inequality.greatest(log, term) - Inequality.least(log, term);
  }

  private int termEquals(int term, long value) {
    if (isLiteral(term)) {
      return value == 1 ? literalOf(term) : value == 0 ? negate(literalOf(term)) : Literals.FALSE;
    }
    return literals.equal(log.variable(term), isPositiveView(term) ? value : -value);
  }

  void clause(int... clause) {
    for (int i = 0; i < clause.length; i++) {
      clause[i] = same.of(clause[i]);
    }
    learner.addClause(clause);
  }

  /**
   * The inequality with each literal replaced by its representative, and without its fixed terms.
   */
  Inequality substituted(Inequality given) {
    Terms sum = model.terms().plus(-given.limit());
    for (int i = 0; i < given.size(); i++) {
      sum.plusTerm(given.weights()[i], same.ofTerm(given.terms()[i]));
    }
    return sum.atMostZero().guardedBy(same.of(given.guard()));
  }

  void inequality(Inequality given) {
    if (literals.isFalse(same.of(given.guard()))) {
      return;
    }
    Inequality row = substituted(given);
    int guard = literals.isTrue(row.guard()) ? Literals.TRUE : row.guard();
    long slack = -row.excess(term -> Inequality.least(log, term));
    long excess = row.excess(term -> Inequality.greatest(log, term));
    int views = 0;
    for (int term : row.terms()) {
      views += isLiteral(term) ? 0 : 1;
    }
    if (slack < 0) {
      clause(negate(guard));
    } else if (excess <= 0) {
      return;
    } else if (views == 0) {
      onLiterals(row.guardedBy(guard), excess);
    } else if (!asAtomsOrDifferences(row.guardedBy(guard), views)) {
      general(row.guardedBy(guard), excess);
    }
  }

  /** Loads a pseudo-Boolean row. The excess is how far its greatest sum is over the limit. */
  private void onLiterals(Inequality row, long excess) {
    IntList light = new IntList();
    long lightest = Long.MAX_VALUE;
    long second = Long.MAX_VALUE;
    long total = 0;
    for (int i = 0; i < row.size(); i++) {
      long weight = row.weights()[i];
      if (weight > row.limit()) {
        clause(negate(row.guard()), negate(literalOf(row.terms()[i])));
      } else {
        light.add(literalOf(row.terms()[i]));
        second = Math.min(second, Math.max(lightest, weight));
        lightest = Math.min(lightest, weight);
        total += weight;
      }
    }
    if (total <= row.limit()) {
      return;
    }
    if (total - lightest <= row.limit()) {
      light.add(row.guard());
      int[] negations = light.toArray();
      Arrays.setAll(negations, i -> negate(negations[i]));
      clause(negations);
    } else if (row.guard() == Literals.TRUE && lightest + second > row.limit() && areOpen(light)) {
      atMostOne(light.toArray());
    } else {
      general(row, excess);
    }
  }

  private boolean areOpen(IntList group) {
    for (int i = 0; i < group.size(); i++) {
      if (!literals.isOpen(group.get(i))) {
        return false;
      }
    }
    return true;
  }

  private void atMostOne(int[] group) {
    if (group.length > MAX_PAIRWISE) {
      learner.addAtMostOne(group);
      return;
    }
    for (int i = 0; i < group.length; i++) {
      for (int j = 0; j < i; j++) {
        clause(negate(group[i]), negate(group[j]));
      }
    }
  }

  /**
   * Loads a row of one view, or of a difference, with at most one literal, which becomes a guard.
   * Returns false for any other row.
   */
  private boolean asAtomsOrDifferences(Inequality row, int views) {
    int first = row.size() - views;
    long weight = row.weights()[first];
    boolean difference = views == 2 && row.weights()[first + 1] == weight;
    if (first > 1
        || !(views == 1 || (difference && (first == 0 || row.guard() == Literals.TRUE)))) {
      return false;
    }
    for (int on = 0; on <= first; on++) {
      int condition = on == 0 ? Literals.TRUE : literalOf(row.terms()[0]);
      long limit = Math.floorDiv(row.limit() - on * row.weights()[0], weight);
      if (views == 1) {
        clause(negate(row.guard()), negate(condition), model.termAtMost(row.terms()[first], limit));
      } else {
        difference(
            on == 0 ? row.guard() : condition,
            row.terms()[first],
            -limit,
            opposite(row.terms()[first + 1]));
      }
    }
    return true;
  }

  private void difference(int guard, int from, long gap, int to) {
    if (Inequality.greatest(log, from) + gap <= log.bound(to)) {
      return;
    }
    // The opposite order has both views negated. Together the two make a cycle.
    Difference rival = differences.get(key(opposite(from), opposite(to)));
    for (int k = 0; rival != null && k < MAX_RIVALS; k++, rival = rival.earlier) {
      if (gap + rival.gap > 0 && guard != negate(rival.guard)) {
        clause(negate(guard), negate(rival.guard));
      }
    }
    Difference twins = differences.get(key(from, to));
    Difference twin = twins;
    for (int k = 0; twin != null && k < MAX_RIVALS; k++, twin = twin.earlier) {
      if (twin.gap >= gap && (twin.guard == guard || twin.guard == Literals.TRUE)) {
        return;
      }
    }
    differences.put(key(from, to), new Difference(guard, gap, twins));
    learner.addDifference(guard, from, gap, to);
  }

  private static long key(int from, int to) {
    // Long's own hash would fold the two halves together.
    return ((long) from << Integer.SIZE | to) * 0x9E3779B97F4A7C15L;
  }

  /**
   * Loads a row after coefficient tightening. If a literal weighs more than the excess, the row
   * holds whenever it is false, so its weight can be cut to the excess.
   */
  private void general(Inequality row, long excess) {
    long[] weights = row.weights().clone();
    long limit = row.limit();
    for (int i = 0; i < weights.length; i++) {
      if (isLiteral(row.terms()[i]) && weights[i] > excess) {
        limit -= weights[i] - excess;
        weights[i] = excess;
      }
    }
    Inequality tightened = new Inequality(row.guard(), row.terms(), weights, limit);
    if (rows.add(new Row(tightened))) {
      learner.addInequality(tightened);
    }
  }
}
