package dev.trestle.search.presolve;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.IntVariable;
import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Powers;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.program.Range;
import dev.trestle.search.problem.LinearTerms;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Removes the reals that are only names: for another real, for a sum of integers, or for a sum that
 * is used once. A row that is left without reals goes to the integers, so a model in which every
 * real is such a name becomes one of integers alone.
 */
final class RealPresolve {
  private static final int MAX_PASSES = 20;

  /** Passes end once one removes less than one real for so many rows. */
  private static final int LEAST_YIELD = 1000;

  private static final int LEAST_ROWS = 40;
  private static final int SHORT_ROW = 8;
  private static final int SHORT_PIVOT_BITS = 4;

  private final Separation separation;
  private final RealBounds bounds;

  /** What each removed unknown equals, in terms of the unknowns that were left at the time. */
  final Map<Unknown, LinearForm<Unknown>> definitions = new LinkedHashMap<>();

  /** The results of the applications. Other reals go in their place, which keeps terms whole. */
  private final Set<Unknown> results = new HashSet<>();

  RealPresolve(Separation separation, RealBounds bounds) {
    this.separation = separation;
    this.bounds = bounds;
  }

  /**
   * Returns the cost in terms of the unknowns that are left.
   *
   * @param kept integers that must stay
   */
  LinearForm<Unknown> run(LinearForm<Unknown> cost, Collection<IntVariable> kept) {
    WideIntegers.convert(separation, bounds, kept, definitions);

    if (!separation.consistent) {
      return cost;
    }
    LinearForm<Unknown> reduced = cost;
    separation.applications.forEach(application -> results.add(application.result()));
    simplify();
    if (!separation.applications.isEmpty() && separation.consistent) {
      reduced = removeApplications(reduced);
    }
    if (separation.hasChoices()) {
      bounds.propagate(this::current);
    }
    return current(reduced);
  }

  private LinearForm<Unknown> removeApplications(LinearForm<Unknown> cost) {
    bounds.propagate(this::current);
    IntegerProducts products = new IntegerProducts(separation, bounds, this);
    Set<Separation.Application> expanded = products.choose(separation.applications);
    Map<Boolean, List<Separation.Application>> byLinearity =
        separation.applications.stream().collect(Collectors.partitioningBy(expanded::contains));
    List<Separation.Application> smooth = requireNonNull(byLinearity.get(false));
    separation.applications.clear();
    separation.applications.addAll(requireNonNull(byLinearity.get(true)));
    LinearForm<Unknown> rewritten =
        smooth.isEmpty() || !separation.consistent ? cost : readTerms(smooth, cost);
    if (separation.consistent) {
      separation.applications.forEach(products::expand);
      results.clear();
      simplify();
    }
    return rewritten;
  }

  private LinearForm<Unknown> readTerms(
      List<Separation.Application> smooth, LinearForm<Unknown> cost) {
    // Without a choice, the search over boxes is the better one unless most of the work is the
    // LP's.
    separation.isContinuous = !separation.hasChoices();
    boolean isMostlyRows = separation.rows.size() >= LEAST_ROWS + 2 * smooth.size();
    if ((separation.isContinuous && !isMostlyRows) || !separation.wholeReals.isEmpty()) {
      throw new Separation.Unsupported();
    }
    TermReader reader = new TermReader(separation, bounds, this);
    reader.read(smooth);
    QuadraticForms forms = new QuadraticForms(reader, separation);
    separation.rows.replaceAll(row -> row.with(current(row.form())));
    separation.rows.removeIf(reader::isNeedless);
    separation.rows.replaceAll(row -> row.with(forms.rewrite(row.form())));
    LinearForm<Unknown> rewritten = forms.rewrite(current(cost));
    separation.terms = reader.finish();
    simplify();
    bounds.propagate(this::current);
    return rewritten;
  }

  /** The form without removed reals and fixed integers. */
  LinearForm<Unknown> current(LinearForm<Unknown> form) {
    LinearForm<Unknown> result = form;
    for (int k = 0; k < result.size(); k++) {
      if (replacement(result.variable(k)) != null) {
        result =
            result.substitute(
                unknown ->
                    Objects.requireNonNullElse(replacement(unknown), LinearForm.of(unknown)));
        k = -1;
      }
    }
    return result;
  }

  private @Nullable LinearForm<Unknown> replacement(Unknown unknown) {
    LinearForm<Unknown> value = definitions.get(unknown);
    if (value != null || RealRow.isReal(unknown)) {
      return value;
    }
    IntVariable variable = separation.integers.integer(unknown);
    return variable.isFixed() ? LinearForm.constant(variable.value()) : null;
  }

  private void simplify() {
    int before = 0;
    for (int pass = 0, removed = -1;
        removed < definitions.size() && separation.consistent;
        pass++) {
      removed = definitions.size();
      List<RealRow> rows = List.copyOf(separation.rows);
      separation.rows.clear();
      rows.forEach(this::sort);
      separation.propagate();
      if (pass < MAX_PASSES
          && (pass == 0 || LEAST_YIELD * (definitions.size() - before) >= rows.size())) {
        before = definitions.size();
        substitute();
      }
    }
  }

  /** Turns a row into bounds or a formula on integers, or drops it, or keeps it. */
  private void sort(RealRow given) {
    separation.integers.engine().limits().check();
    RealRow row = given.with(current(given.form()));
    LinearForm<Unknown> form = row.form();
    Unknown guard = row.guard();
    IntVariable truth = guard == null ? null : separation.integers.integer(guard);
    if (truth != null && truth.isFixed()) {
      sort(
          truth.min() == 1
              ? new RealRow(form, Relation.LE, null)
              : new RealRow(form.negate(), Relation.LT, null));
    } else if (RealRow.countReals(form) == 0 && (form.isConstant() || fitsIntegers(form))) {
      postOnIntegers(row);
    } else if (guard == null && row.relation() == Relation.LT && isWhole(form)) {
      LinearForm<Unknown> whole = form.primitive();
      sort(
          new RealRow(
              whole.withConstant(whole.constant().floor().add(Rational.ONE)), Relation.LE, null));
    } else if (guard == null
        && form.size() == 1
        && RealRow.isReal(form.variable(0))
        && row.relation() != Relation.LT) {
      Rational coefficient = form.coefficient(0);
      bounds.restrict(
          form.variable(0),
          Range.satisfying(
              row.relation().scaledBy(coefficient.signum()),
              form.constant().divide(coefficient).negate()));
    } else if (bounds.own(form).entails(row.relation())) {
      separation.post(guard == null ? Compound.TRUE : new Flag(guard));
    } else {
      separation.rows.add(row);
    }
  }

  /** Whether its unknowns are integers, or reals that stand for integers. */
  private boolean isWhole(LinearForm<Unknown> form) {
    return form.variables().stream()
        .allMatch(x -> !RealRow.isReal(x) || separation.wholeReals.contains(x));
  }

  private void postOnIntegers(RealRow row) {
    Unknown guard = row.guard();
    if (guard == null) {
      separation.postOnIntegers(row);
      return;
    }
    LinearForm<Unknown> whole = row.form().primitive();
    TermNode sum =
        LinearTerms.term(Sort.INT, whole.times(Rational.of(whole.constant().denominator())));
    separation.post(
        Formulas.iff(
            new Flag(guard), Formulas.compare(Sort.INT, sum, row.relation(), Numeral.of(0))));
  }

  /** Whether the integer solver can hold the form, scaled to whole numbers, in machine words. */
  boolean fitsIntegers(LinearForm<Unknown> form) {
    double size = 0;
    for (LinearForm.Addend<Unknown> addend : form.primitive().addends()) {
      double magnitude = bounds.implied(addend.variable()).magnitude();
      size +=
          addend.coefficient().abs().doubleValue()
              * (Double.isFinite(magnitude) ? Math.max(1, magnitude) : 1);
    }
    return size < MixedModel.MAX_MAGNITUDE;
  }

  private void substitute() {
    Map<Unknown, Integer> occurrences = new HashMap<>();
    separation.rows.forEach(
        row ->
            row.form()
                .addends()
                .forEach(addend -> occurrences.merge(addend.variable(), 1, Integer::sum)));
    Set<Unknown> inLongRows = new HashSet<>();
    separation.rows.stream()
        .filter(row -> row.form().size() > SHORT_ROW)
        .forEach(row -> inLongRows.addAll(row.form().variables()));
    for (int i = 0, count = separation.rows.size(); i < count; i++) {
      RealRow row = separation.rows.get(i);
      LinearForm<Unknown> form =
          row.relation() == Relation.EQ ? current(row.form()) : LinearForm.constant(Rational.ZERO);
      boolean onlyReal = RealRow.countReals(form) == 1;
      int widest = widest(form);
      for (int k = form.size() - 1; k >= 0; k--) {
        Unknown real = form.variable(k);
        boolean seldom = occurrences.getOrDefault(real, 0) <= 2;
        if (!RealRow.isReal(real)
            || separation.wholeReals.contains(real)
            || (results.contains(real) && !onlyReal)
            || (separation.terms != null && separation.terms.node(real) != null)
            || !(onlyReal
                || (form.size() == 2 && !(inLongRows.contains(real) && hasLongPivot(form, k)))
                || (seldom && k == widest && isImpliedFree(form, k)))) {
          continue;
        }
        LinearForm<Unknown> value = solve(form, k);
        define(
            real,
            onlyReal && value.size() > 2 && fitsIntegers(value) ? separation.named(value) : value);
        int uses = occurrences.getOrDefault(real, 0);
        value
            .addends()
            .forEach(addend -> occurrences.merge(addend.variable(), uses - 2, Integer::sum));
        separation.rows.set(i, row.with(LinearForm.constant(Rational.ZERO)));
        break;
      }
    }
  }

  /** Many such pivots in one row would multiply to coefficients that no double holds. */
  private static boolean hasLongPivot(LinearForm<Unknown> form, int k) {
    return Powers.bits(form.primitive().coefficient(k)) > SHORT_PIVOT_BITS;
  }

  /** Only the term with the widest range can hold all that the others add up to. */
  private int widest(LinearForm<Unknown> form) {
    int widest = -1;
    double greatest = -1;
    for (int k = 0; k < form.size(); k++) {
      double width =
          RealRow.isReal(form.variable(k))
              ? bounds.given(form.variable(k)).enclosure().width()
                  * Math.abs(form.coefficient(k).doubleValue())
              : -1;
      widest = width >= greatest ? k : widest;
      greatest = Math.max(greatest, width);
    }
    return widest;
  }

  private static LinearForm<Unknown> solve(LinearForm<Unknown> form, int k) {
    return LinearForm.of(form.variable(k))
        .minus(form.times(Rational.ONE.divide(form.coefficient(k))));
  }

  /** Whether the equation keeps a real within its bounds anyway, or as good as. */
  private boolean isImpliedFree(LinearForm<Unknown> form, int k) {
    Interval range = bounds.given(form.variable(k)).enclosure();
    return range.widened(1 << 20).contains(bounds.own(solve(form, k)));
  }

  void define(Unknown real, LinearForm<Unknown> value) {
    definitions.put(real, value);
    Range range = bounds.given(real);
    if (range.lower() != null) {
      separation.require(value.plus(range.lower().negate()), Relation.GE);
    }
    if (range.upper() != null) {
      separation.require(value.plus(range.upper().negate()), Relation.LE);
    }
  }
}
