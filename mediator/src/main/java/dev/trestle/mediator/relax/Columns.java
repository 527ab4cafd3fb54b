package dev.trestle.mediator.relax;

import dev.trestle.fd.learning.EventLog;
import dev.trestle.fd.learning.Inequality;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.LinearForm;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.program.LinearProgram;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.program.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The variables of an LP. Each is a real, or a term of the search: an integer or a literal. */
final class Columns {
  static final int REAL = Integer.MIN_VALUE;

  final EventLog log;
  final LinearProgram program;
  private final IntList terms = new IntList();

  /** By column, what is known of a real beyond its bounds in the programme. */
  private final List<Interval> implied = new ArrayList<>();

  // The column of a variable and of a literal, plus one.
  private int[] ofVariable = {};
  private int[] ofLiteral = {};

  Columns(EventLog log) {
    this.log = log;
    program = new LinearProgram();
  }

  /** The same columns, to which others can be added. */
  Columns(Columns other) {
    log = other.log;
    program = other.program.copy();
    Arrays.stream(other.terms.toArray()).forEach(terms::add);
    implied.addAll(other.implied);
    ofVariable = other.ofVariable.clone();
    ofLiteral = other.ofLiteral.clone();
  }

  int size() {
    return terms.size();
  }

  /** The view of a variable itself, the term of a literal that is not negated, or {@link #REAL}. */
  int term(int column) {
    return terms.get(column);
  }

  Variable addReal(Range bounds, Interval enclosure) {
    while (implied.size() < size()) {
      implied.add(Interval.ALL);
    }
    terms.add(REAL);
    implied.add(enclosure);
    return program.newVariable(bounds, false);
  }

  /** The column of a term or of its opposite, or -1. */
  int find(int term) {
    int[] table = Inequality.isLiteral(term) ? ofLiteral : ofVariable;
    int key = (Inequality.isLiteral(term) ? ~term : term) >> 1;
    return key < table.length ? table[key] - 1 : -1;
  }

  /** The form of a term, with a new column if it needs one. Only at the root. */
  LinearForm<Variable> form(int term) {
    long least = Inequality.least(log, term);
    if (least == Inequality.greatest(log, term)) {
      return LinearForm.constant(Rational.of(least));
    }
    if (find(term) < 0) {
      add(isNegated(term) ? Inequality.opposite(term) : term);
    }
    LinearForm<Variable> own = LinearForm.of(program.variable(find(term)));
    return !isNegated(term)
        ? own
        : own.negate().plus(Inequality.isLiteral(term) ? Rational.ONE : Rational.ZERO);
  }

  static boolean isNegated(int term) {
    return ((Inequality.isLiteral(term) ? ~term : term) & 1) != 0;
  }

  private void add(int term) {
    assert log.level() == 0;
    terms.add(term);
    if (Inequality.isLiteral(term)) {
      log.literals().pin(~term);
      ofLiteral = with(ofLiteral, ~term >> 1, size());
    } else {
      ofVariable = with(ofVariable, term >> 1, size());
    }
    program.newVariable(
        new Range(
            Rational.of(Inequality.least(log, term)), Rational.of(Inequality.greatest(log, term))),
        true);
  }

  private static int[] with(int[] table, int key, int value) {
    int[] large = key < table.length ? table : Arrays.copyOf(table, 2 * key + 2);
    large[key] = value;
    return large;
  }

  /** Encloses a column in every solution that is still wanted. */
  Interval atRoot(int column) {
    int term = term(column);
    if (term == REAL) {
      return implied.get(column);
    }
    return new Interval(
        (double) log.rootLeast(term),
        (double)
            (Inequality.isLiteral(term) ? 1 - log.rootLeast(term ^ 1) : -log.rootLeast(term ^ 1)));
  }

  Interval atRoot(LinearForm<Variable> form) {
    Interval sum = Interval.enclosing(form.constant());
    for (LinearForm.Addend<Variable> addend : form.addends()) {
      sum =
          sum.plus(
              atRoot(addend.variable().index()).times(Interval.enclosing(addend.coefficient())));
    }
    return sum;
  }
}
