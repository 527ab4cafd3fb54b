package dev.trestle.search.lp;

import static dev.trestle.fd.learning.Inequality.asTerm;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Views.variableIndex;
import static dev.trestle.fd.learning.Views.viewOf;
import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.flat.Presolved;
import dev.trestle.fd.learning.Atom;
import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.program.LinearProgram.Row;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import dev.trestle.search.presolve.MixedModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Builds the rows of the LP relaxation from a flat model: its inequalities, with the least big-M
 * for a guard; its clauses; and the rows that link a literal such as {@code [x >= 3]} to its
 * variable.
 */
final class Linearization {
  /** Doubles hold every integer up to here, with room for the tolerances. */
  private static final double MAX_MAGNITUDE = 1e14;

  private final LpOptions options;
  private final Presolved presolved;
  private final Columns columns;
  private final EventLog log;
  private final Literals literals;
  private final Map<LinearForm<Variable>, Range> ranges = new LinkedHashMap<>();

  /** The sums of the rows that are in the LP from the start. */
  private final Set<LinearForm<Variable>> essential = new HashSet<>();

  /** The guarded rows without a big-M, which bind only while their guards hold. */
  private final List<LpRow> switched = new ArrayList<>();

  private final Set<IntVariable> encoded = new LinkedHashSet<>();

  Linearization(Presolved presolved, Columns columns, LpOptions options) {
    this.options = options;
    this.presolved = presolved;
    this.columns = columns;
    log = columns.log;
    literals = log.literals();
  }

  /**
   * All the rows.
   *
   * @param expanded the variables that the objective has replaced by their definitions. Their
   *     defining rows are left out where nothing else needs them.
   */
  List<LpRow> build(
      List<RealConstraints.Half> halves, @Nullable Hulls hulls, Set<Integer> expanded) {
    List<Inequality> inequalities = new ArrayList<>();
    List<Inequality> clauses = new ArrayList<>();
    presolved.relax(inequalities::add, clauses::add);
    dropDefinitions(inequalities, expanded);
    for (RealConstraints.Half half : halves) {
      addGuarded(
          half.guard(), half.form(), half.relation() == Relation.EQ ? Relation.EQ : Relation.LE);
    }
    inequalities.forEach(this::addInequality);
    clauses.forEach(this::addClause);
    if (hulls != null) {
      hulls.addRows(columns, this::valueLiteral, this::add);
    }
    linkAtoms();
    List<LpRow> rows = new ArrayList<>(switched);
    ranges.forEach(
        (sum, range) -> {
          LpRow row = new LpRow(new Row(sum, range), Literals.TRUE);
          row.removable = !essential.contains(sum) && !range.isPoint();
          rows.add(row);
        });
    return rows;
  }

  private void dropDefinitions(List<Inequality> inequalities, Set<Integer> expanded) {
    Map<Integer, List<Inequality>> uses = new HashMap<>();
    for (Inequality row : inequalities) {
      Arrays.stream(row.terms())
          .filter(term -> term >= 0 && expanded.contains(variableIndex(term)))
          .forEach(
              term ->
                  uses.computeIfAbsent(variableIndex(term), unused -> new ArrayList<>()).add(row));
    }
    Set<Inequality> dropped = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int index : expanded) {
      List<Inequality> left = new ArrayList<>(uses.getOrDefault(index, List.of()));
      left.removeIf(dropped::contains);
      if (left.size() <= 2 && columns.find(viewOf(log.store().variables().get(index))) < 0) {
        dropped.addAll(left);
      }
    }
    inequalities.removeIf(dropped::contains);
  }

  /** The form of a sum less its limit, or null if its numbers are too large. */
  private @Nullable LinearForm<Variable> form(Inequality row) {
    LinearForm.Builder<Variable> sum =
        new LinearForm.Builder<Variable>().add(Rational.of(-row.limit()));
    for (int i = 0; i < row.size(); i++) {
      int term = row.terms()[i];
      if (Math.max(-Inequality.least(log, term), Inequality.greatest(log, term)) > MAX_MAGNITUDE) {
        return null;
      }
      columns.addTo(
          sum,
          Inequality.isLiteral(term) ? asTerm(presolved.representative(literalOf(term))) : term,
          row.weights()[i]);
    }
    return sum.build();
  }

  private void addInequality(Inequality row) {
    if (literals.isFalse(row.guard()) || row.isEntailed(log)) {
      return;
    }
    if (row.guard() != Literals.TRUE
        && row.limit() == 0
        && Arrays.stream(row.terms()).allMatch(Inequality::isLiteral)) {
      // The guard implies that each literal is false. One row for each is tighter than their sum.
      for (int term : row.terms()) {
        add(
            columns.form(term).plus(columns.form(asTerm(row.guard()))).plus(Rational.of(-1)),
            Relation.LE,
            false);
      }
      return;
    }
    LinearForm<Variable> form = form(row);
    if (form != null) {
      addGuarded(row.guard(), form, Relation.LE);
    }
  }

  private void addClause(Inequality clause) {
    if (clause.isEntailed(log)) {
      return;
    }
    LinearForm<Variable> form = form(clause);
    if (form != null) {
      add(form, Relation.LE, false);
    }
  }

  private void addGuarded(int guard, LinearForm<Variable> form, Relation relation) {
    if (literals.isFalse(guard) || form.isConstant()) {
      return;
    }
    if (literals.isTrue(guard)) {
      add(tightened(form, relation), relation, true);
      return;
    }
    double excess = columns.atRoot(form).high();
    double lightest =
        form.addends().stream()
            .mapToDouble(addend -> Math.abs(addend.coefficient().doubleValue()))
            .min()
            .orElseThrow();
    if (!(excess <= options.maxBigM() * lightest)) {
      switched.add(new LpRow(LpRow.normal(form, relation), guard));
    } else if (excess > 0) {
      add(
          form.minus(
              columns.form(asTerm(negate(guard))).times(MixedModel.shortBelow(-excess).negate())),
          relation,
          false);
    }
  }

  /**
   * Coefficient tightening: if one value of a 0/1 column makes the row redundant, its weight is cut
   * to just what that takes.
   */
  private LinearForm<Variable> tightened(LinearForm<Variable> form, Relation relation) {
    double high =
        relation == Relation.EQ || hasEqualWeights(form) ? 0 : columns.atRoot(form).high();
    if (!(high > 0 && high < MAX_MAGNITUDE)) {
      return form;
    }
    Rational excess = MixedModel.shortBelow(-high).negate();
    LinearForm.Builder<Variable> sum = new LinearForm.Builder<Variable>().add(form, Rational.ONE);
    for (LinearForm.Addend<Variable> addend : form.addends()) {
      Rational spare = addend.coefficient().abs().subtract(excess);
      if (spare.signum() > 0 && columns.isBinary(addend.variable().index())) {
        boolean positive = addend.coefficient().signum() > 0;
        sum.add(addend.variable(), positive ? spare.negate() : spare)
            .add(positive ? spare : Rational.ZERO);
      }
    }
    return sum.build();
  }

  private boolean hasEqualWeights(LinearForm<Variable> form) {
    for (int k = 0; k < form.size(); k++) {
      if (!form.coefficient(k).equals(form.coefficient(0))) {
        return false;
      }
    }
    return columns.program.areWhole(form);
  }

  private void add(LinearForm<Variable> form, Relation relation, boolean isEssential) {
    if (form.isConstant()) {
      return;
    }
    Row row = LpRow.normal(form, relation);
    Range range = columns.program.areWhole(row.sum()) ? row.range().roundedInward() : row.range();
    // Rows that contradict each other are left to propagation.
    ranges.merge(
        row.sum(),
        range.isEmpty() ? row.range() : range,
        (old, next) -> old.intersect(next).isEmpty() ? old : old.intersect(next));
    if (isEssential) {
      essential.add(row.sum());
    }
  }

  private void linkAtoms() {
    for (int j = 0; j < columns.size(); j++) {
      int term = columns.term(j);
      Atom atom =
          term == Columns.REAL || !Inequality.isLiteral(term)
              ? null
              : literals.atom(literalOf(term));
      if (atom == null
          || log.isCell(viewOf(atom.variable()))
          || Math.max(-atom.variable().min(), atom.variable().max()) > MAX_MAGNITUDE) {
        continue;
      }
      IntVariable x = atom.variable();
      if (x.size() <= options.maxEncodedValues()
          && requireNonNull(x.history()).hasValueLiterals()) {
        encode(x);
        if (atom.relation() != Relation.EQ) {
          add(
              values(x, value -> atom.holdsAt(value) ? 1 : 0).minus(columns.form(term)),
              Relation.EQ,
              true);
        }
      } else if (!requireNonNull(x.history()).isBinary()) {
        linkBounds(atom, columns.form(term));
      }
    }
    for (int j = 0; j < columns.size(); j++) {
      IntVariable x = columns.term(j) >= 0 ? log.variable(columns.term(j)) : null;
      if (x != null && encoded.contains(x)) {
        add(values(x, value -> value).minus(columns.form(columns.term(j))), Relation.EQ, true);
      } else if (x != null && requireNonNull(x.history()).isBinary() && !x.isFixed()) {
        add(
            literal(literals.atLeast(x, x.max()))
                .plus(Rational.of(x.min()))
                .minus(columns.form(columns.term(j))),
            Relation.EQ,
            true);
      }
    }
  }

  private LinearForm<Variable> literal(int literal) {
    return columns.form(asTerm(presolved.representative(literal)));
  }

  private LinearForm<Variable> valueLiteral(int literal) {
    encode(requireNonNull(literals.variable(literal)));
    return literal(literal);
  }

  private void encode(IntVariable x) {
    if (encoded.add(x)) {
      add(values(x, value -> 1).plus(Rational.of(-1)), Relation.EQ, true);
    }
  }

  /** The sum of the literals of a variable's values, each with a weight. */
  private LinearForm<Variable> values(IntVariable x, LongUnaryOperator weight) {
    LinearForm.Builder<Variable> sum = new LinearForm.Builder<>();
    for (long value = x.min(); value <= x.max(); value = x.next(value)) {
      sum.add(literal(literals.equal(x, value)), Rational.of(weight.applyAsLong(value)));
    }
    return sum.build();
  }

  /** The atom is {@code x >= v} or {@code x = v}. */
  private void linkBounds(Atom atom, LinearForm<Variable> truth) {
    IntVariable x = atom.variable();
    LinearForm<Variable> own = columns.form(viewOf(x));
    add(
        truth.times(Rational.of(atom.value() - x.min())).plus(Rational.of(x.min())).minus(own),
        Relation.LE,
        false);
    LinearForm<Variable> ceiling =
        atom.relation() == Relation.EQ
            ? truth.times(Rational.of(atom.value() - x.max())).plus(Rational.of(x.max()))
            : truth
                .times(Rational.of(x.max() - atom.value() + 1))
                .plus(Rational.of(atom.value() - 1));
    add(own.minus(ceiling), Relation.LE, false);
  }
}
