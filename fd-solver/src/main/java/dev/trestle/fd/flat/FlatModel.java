package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.negate;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Lookahead;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.Relation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/**
 * Collects what {@link Restatable} propagators say about their constraints: clauses, linear
 * inequalities and reifications over the variables of an {@link EventLog}. {@link Presolved}
 * simplifies it and loads it into the learner.
 */
public final class FlatModel {
  /** An equality between variables with at most this many values is also encoded value by value. */
  public static final int MAX_COMPARED_VALUES = 16;

  /** Three literals, of which the result holds exactly if both others do. */
  public record ProductOf(int result, int first, int second) {}

  /** A variable and its square. */
  public record SquareOf(IntVariable root, IntVariable square) {}

  final EventLog log;
  final List<int[]> clauses = new ArrayList<>();
  final List<Inequality> inequalities = new ArrayList<>();
  final List<Reification> definitions = new ArrayList<>();

  /** One half of each equation that always holds. Both halves are among the inequalities. */
  final List<Inequality> equations = new ArrayList<>();

  /** The positions of the clauses for which the LP has a better row, or no use. */
  final BitSet unrelaxed = new BitSet();

  /** Each adds rows that follow from the model, when an LP is built. */
  final List<Consumer<FlatModel>> relaxations = new ArrayList<>();

  final List<CutGenerator> generators = new ArrayList<>();
  final List<ProductOf> products = new ArrayList<>();
  final List<SquareOf> squares = new ArrayList<>();

  /** Variables that constraints outside the model depend on, by their terms. */
  final Set<IntVariable> shared = new LinkedHashSet<>();

  /** Variables that something reads or narrows without watching them. */
  final Set<IntVariable> kept = new HashSet<>();

  private final Literals literals;
  private long budget;

  FlatModel(EventLog log) {
    this.log = log;
    literals = log.literals();
    budget = log.store().encodingBudget();
  }

  public Literals literals() {
    return literals;
  }

  public boolean knows(IntVariable x) {
    return x.isSmall() && (log.knows(x) || literals.detachedLiteral(x) != Literals.TRUE);
  }

  /**
   * Takes {@code size} clauses from the encoding budget if that many are left, and returns whether
   * it did.
   */
  public boolean affords(double size) {
    boolean room = size <= (double) budget;
    budget -= room ? (long) size : 0;
    return room;
  }

  /** Says that a propagator stays, and depends on a variable that it does not watch. */
  public void keep(IntVariable x) {
    kept.add(x);
  }

  /** The literal that is true if a 0/1 variable is 1. */
  public int truth(IntVariable bit) {
    return literals.atLeast(bit, 1);
  }

  public int equal(IntVariable x, long value) {
    return literals.equal(x, value);
  }

  /** Lets a relaxation read bounds that hold if a literal does. The reader may not be run. */
  public void assuming(int literal, Runnable reader) {
    Lookahead.assuming(log, literal, reader);
  }

  public Terms terms() {
    return new Terms(log);
  }

  /** Adds a clause. The caller must not use the array afterwards. */
  public void clause(int... clause) {
    clauses.add(clause);
  }

  /** Adds a clause that is left out of the LP relaxation. */
  public void unrelaxedClause(int... clause) {
    unrelaxed.set(clauses.size());
    clause(clause);
  }

  /**
   * Says how to add inequalities that follow from the model. That is done only if an LP is built.
   */
  public void relax(Consumer<FlatModel> rows) {
    relaxations.add(rows);
  }

  /** Defines a literal as a product, for which an LP has cuts of its own. */
  public void defineProduct(int result, int first, int second) {
    defineAny(negate(result), new int[] {negate(first), negate(second)});
    products.add(new ProductOf(result, first, second));
  }

  /** Tells an LP of a square, so that it can add secants as it needs them. */
  public void noteSquare(IntVariable root, IntVariable square) {
    squares.add(new SquareOf(root, square));
  }

  public void addGenerator(CutGenerator generator) {
    generators.add(generator);
  }

  /** Says that a constraint outside the model depends on a variable, or on its literal. */
  public void share(IntVariable x) {
    shared.add(x);
  }

  /** A literal holds exactly if something outside the model does, which can be tested at a leaf. */
  public void defineOutside(int literal, BooleanSupplier truth) {
    definitions.add(new Reification(literal, terms().atMostZero(), null, truth));
  }

  public void equivalent(int first, int second) {
    clause(negate(first), second);
    clause(first, negate(second));
  }

  /** If the guard holds, the sum is at most zero. */
  public void atMostZero(int guard, Terms sum) {
    add(sum.atMostZero().guardedBy(guard));
  }

  /**
   * An inequality of two literals becomes clauses at once, so that {@link Equivalences} sees it.
   */
  private void add(Inequality row) {
    if (row.guard() != Literals.TRUE || row.size() != 2 || !isLiteral(row.terms()[1])) {
      inequalities.add(row);
      return;
    }
    for (int first = 0; first < 2; first++) {
      for (int second = 0; second < 2; second++) {
        if (first * row.weights()[0] + second * row.weights()[1] > row.limit()) {
          clause(
              first == 0 ? Literals.FALSE : negate(literalOf(row.terms()[0])),
              second == 0 ? Literals.FALSE : negate(literalOf(row.terms()[1])));
        }
      }
    }
  }

  /** If the guard holds, {@code before + gap <= after}. */
  public void precedes(int guard, IntVariable before, long gap, IntVariable after) {
    atMostZero(guard, terms().plus(1, before).plus(-1, after).plus(gap));
  }

  /** If the guard holds, the sum is zero. */
  public void zero(int guard, Terms sum) {
    Inequality half = sum.atMostZero().guardedBy(guard);
    add(half);
    add(sum.atLeastZero().guardedBy(guard));
    if (guard == Literals.TRUE) {
      equations.add(half);
    }
  }

  /** The literal holds exactly if the sum is related to zero by EQ, NE or LE. */
  public void define(int literal, Terms sum, Relation relation) {
    int holds = relation == Relation.NE ? negate(literal) : literal;
    Inequality half = sum.atMostZero();
    if (relation == Relation.EQ && holds == Literals.TRUE) {
      zero(holds, sum);
    } else if (relation == Relation.LE && half.size() == 1) {
      equivalent(
          holds, termAtMost(half.terms()[0], Math.floorDiv(half.limit(), half.weights()[0])));
    } else {
      definitions.add(
          new Reification(holds, half, relation == Relation.LE ? null : sum.atLeastZero(), null));
    }
  }

  /** The literal holds exactly if one of the others does. */
  public void defineAny(int literal, int[] options) {
    Terms count = terms();
    for (int option : options) {
      count.plusLiteral(1, option);
    }
    define(negate(literal), count, Relation.LE);
  }

  /** The literal of {@code term <= bound}. */
  public int termAtMost(int term, long bound) {
    if (isLiteral(term)) {
      return bound < 0 ? Literals.FALSE : bound > 0 ? Literals.TRUE : negate(literalOf(term));
    }
    return literals.ofView(opposite(term), -bound);
  }

  /** {@code y = function(x)}, domain consistent, by a clause for each value of either. */
  public void function(IntVariable x, IntVariable y, LongUnaryOperator function) {
    Map<Long, IntList> sources = new HashMap<>();
    for (long value = x.min(); value <= x.max(); value = x.next(value)) {
      long image = function.applyAsLong(value);
      unrelaxedClause(negate(equal(x, value)), equal(y, image));
      sources.computeIfAbsent(image, unused -> new IntList()).add(equal(x, value));
    }
    for (long value = y.min(); value <= y.max(); value = y.next(value)) {
      unrelaxedClause(supportClause(equal(y, value), sources.getOrDefault(value, new IntList())));
    }
    relax(
        rows -> {
          if ((double) x.size() * (double) Math.max(-y.min(), y.max())
              < (double) IntVariable.LIMIT) {
            Terms sum = rows.terms().plus(-1, y);
            for (long value = x.min(); value <= x.max(); value = x.next(value)) {
              sum.plusLiteral(function.applyAsLong(value), equal(x, value));
            }
            rows.zero(Literals.TRUE, sum);
          }
        });
  }

  /** A literal holds exactly if one of its parts does, no two of which can hold together. */
  public void partition(int literal, IntList parts) {
    unrelaxedClause(supportClause(literal, parts));
    for (int k = 0; k < parts.size(); k++) {
      unrelaxedClause(negate(parts.get(k)), literal);
    }
    relax(
        rows -> {
          Terms sum = rows.terms().plusLiteral(-1, literal);
          for (int k = 0; k < parts.size(); k++) {
            sum.plusLiteral(1, parts.get(k));
          }
          rows.zero(Literals.TRUE, sum);
        });
  }

  /** If a literal holds, so does one of its supports. */
  public void requireSupport(int literal, IntList supports) {
    clause(supportClause(literal, supports));
  }

  private static int[] supportClause(int literal, IntList supports) {
    int[] clause = Arrays.copyOf(supports.toArray(), supports.size() + 1);
    clause[supports.size()] = negate(literal);
    return clause;
  }

  /** If the guard holds, {@code x = y + offset}: by a clause for each value of either. */
  public void sameValues(int guard, IntVariable x, IntVariable y, long offset) {
    for (long value = x.min(); value <= x.max(); value = x.next(value)) {
      unrelaxedClause(negate(guard), negate(equal(x, value)), equal(y, value - offset));
    }
    for (long value = y.min(); value <= y.max(); value = y.next(value)) {
      unrelaxedClause(negate(guard), negate(equal(y, value)), equal(x, value + offset));
    }
  }

  /** If the guard holds, the variable is outside a range. */
  public void excludeRange(int guard, IntVariable x, long from, long to) {
    long first = x.next(Math.max(from, x.min()) - 1);
    long last = Math.min(to, x.max());
    if (first > x.min() && last < x.max() && (last - first < 2 || x.isWord())) {
      for (long value = first; value <= last; value = x.next(value)) {
        clause(negate(guard), negate(equal(x, value)));
      }
    } else if (first <= last) {
      clause(negate(guard), literals.atMost(x, first - 1), literals.atLeast(x, last + 1));
    }
  }
}
