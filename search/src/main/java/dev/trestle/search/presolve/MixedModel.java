package dev.trestle.search.presolve;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.Settings;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.lp.FloatSimplex;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.program.Range;
import dev.trestle.real.search.Witness;
import dev.trestle.search.flatten.ProblemFormulas;
import dev.trestle.search.problem.Domains;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.problem.Variables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model as integers in a mediator of their own, and rows over the reals that are left. With all
 * the integers fixed, it is a linear programme, or with {@link NonlinearTerms} a smooth one.
 */
public final class MixedModel {
  /** Doubles hold every integer up to here, with room to spare. */
  static final double MAX_MAGNITUDE = 0x1p50;

  public static final long CLAMP = WideIntegers.MAX_NARROW;

  private final List<Unknown> unknowns;
  private final Map<Unknown, IntVariable> clamps = new LinkedHashMap<>();
  private final Separation separation;
  private final RealBounds bounds;
  private final RealPresolve presolve;
  private final List<Unknown> reals;
  private final Grid grid;

  // The objective is the offset plus the step times the goal, or about that if the goal is a cell.
  private @Nullable IntVariable goal;
  private Rational step = Rational.ONE;
  private Rational offset = Rational.ZERO;
  private @Nullable LinearForm<Unknown> realObjective;
  private @Nullable RealRow goalRow;

  private MixedModel(
      Problem problem,
      @Nullable Rational costLimit,
      Function<Mediator, List<IntVariable>> kept,
      Engine engine) {
    unknowns = problem.variables().unknowns();
    // Without projection, no stall can bring reals into it.
    Mediator integers = new Mediator(new Settings(false, false), engine);
    unknowns.forEach(integers::declare);
    separation = new Separation(integers);
    bounds = new RealBounds(separation);
    presolve = new RealPresolve(separation, bounds);
    ProblemFormulas source = new ProblemFormulas(problem);
    TermNode objective = source.cost();
    List<TermNode> formulas = source.constraints();
    if (objective != null && costLimit != null) {
      formulas.add(Formulas.compare(Sort.REAL, objective, Relation.LE, Numeral.of(costLimit)));
    }
    separation.consistent = !problem.isRefuted();
    loadDomains(problem.variables());
    Rows plain = problem.rows();
    for (int i = 0; i < plain.size(); i++) {
      if (plain.isPlain(i)) {
        separation.require(plain.form(i, unknowns::get), plain.relation(i));
      }
    }
    separation.requireAll(
        formulas,
        IntStream.range(0, unknowns.size())
            .anyMatch(j -> !problem.variables().range(j).isFinite()));
    LinearForm<Unknown> cost =
        separation.form(objective == null ? Numeral.of(0) : objective, Numeral.of(0));
    separation.finish(objective == null ? null : cost);
    cost = separation.consistent ? presolve.run(cost, kept.apply(integers)) : cost;
    reals = separation.consistent ? chooseReals(cost) : List.of();

    grid = new Grid(integers.fd(), separation.hasChoices() ? reals : List.of(), separation, bounds);
    if (separation.consistent) {
      separation.wholeReals.forEach(this::clamp);
    }
    if (objective != null && separation.consistent) {
      setObjective(cost);
    }
  }

  private void loadDomains(Variables variables) {
    for (int j = 0; j < variables.size() && separation.consistent; j++) {
      IntegerSet values = variables.valuesWithHoles(j);
      if (variables.isInteger(j)) {
        separation.consistent =
            integers()
                .integer(unknowns.get(j))
                .restrict(values != null ? values : Domains.integersIn(variables.range(j)));
      } else {
        bounds.restrict(unknowns.get(j), variables.range(j));
      }
      integers().engine().trail().commit();
    }
  }

  /** The reals that become columns. */
  private List<Unknown> chooseReals(LinearForm<Unknown> cost) {
    NonlinearTerms terms = terms();
    if (terms != null) {
      Set<Unknown> used = new HashSet<>(cost.variables());
      rows().forEach(row -> used.addAll(row.form().variables()));

      terms.relax(real -> used.contains(real) || !bounds.given(real).equals(Range.ALL));
    }
    return integers().unknowns().stream()
        .filter(unknown -> RealRow.isReal(unknown) && !presolve.definitions.containsKey(unknown))
        .filter(real -> terms == null || !terms.lacksColumn(real))
        .toList();
  }

  private void clamp(Unknown wide) {
    Range range =
        bounds
            .given(wide)
            .roundedInward()
            .intersect(new Range(Rational.of(-CLAMP), Rational.of(CLAMP)));
    if (!(range.width() > 1)) {
      throw new Separation.Unsupported();
    }
    clamps.put(
        wide,
        integers()
            .fd()
            .newVariable(
                IntegerSet.range(
                    requireNonNull(range.lower()).longValueExact(),
                    requireNonNull(range.upper()).longValueExact())));
  }

  /**
   * For each real that stands for an integer without small bounds, a variable that equals it but
   * for being held within {@link #CLAMP} either way. No propagator sees those: they only record the
   * bounds that the search has chosen.
   */
  public Map<Unknown, IntVariable> clamps() {
    return clamps;
  }

  /**
   * Returns null unless the problem is piecewise smooth in the reals, with numbers that floating
   * point can steer by, and with bounds on each integer that is not just in linear rows.
   *
   * @param costLimit what the objective must not exceed, or null
   * @param kept gives the integers that presolve must leave, from the mediator that has them
   */
  public static @Nullable MixedModel of(
      Problem problem,
      @Nullable Rational costLimit,
      Function<Mediator, List<IntVariable>> kept,
      Engine engine) {
    try {
      MixedModel model = new MixedModel(problem, costLimit, kept, engine);
      return model.isRefuted() || model.isOrdinary() ? model : null;
    } catch (Separation.Unsupported unsupported) {
      return null;
    }
  }

  private void setObjective(LinearForm<Unknown> cost) {
    boolean whole = RealRow.countReals(cost) == 0 && presolve.fitsIntegers(cost);
    LinearForm<Unknown> single = whole ? separation.named(cost) : cost;
    offset = single.constant();
    if (whole && !single.isConstant()) {
      step = single.coefficient(0).abs();
      goal =
          integers()
              .integer(
                  single.coefficient(0).signum() > 0
                      ? single.variable(0)
                      : separation.name(Exprs.negate(Sort.INT, single.variable(0))));
    } else if (whole) {
      goal = integers().fd().constant(Rational.ZERO);
    } else {
      realObjective = cost;
      LinearForm<Unknown> sum = cost.withConstant(Rational.ZERO);
      Unknown total = integers().newUnknown(Sort.REAL);
      Grid.Cell cell = grid.addSum(total, sum, bounds.implied(sum));
      goal = cell == null ? integers().fd().newVariable(IntegerSet.range(0, 2)) : cell.variable();
      step = cell == null ? Rational.ZERO : Rational.ONE.divide(cell.scale());
      goalRow =
          cell == null ? null : new RealRow(sum.minus(LinearForm.of(total)), Relation.LE, null);
    }
  }

  private boolean isOrdinary() {
    FdStore store = integers().fd();
    Predicate<LinearForm<Unknown>> suits =
        form ->
            FloatSimplex.isOrdinary(form.constant())
                && form.addends().stream()
                    .allMatch(
                        addend ->
                            FloatSimplex.isOrdinary(addend.coefficient())
                                && (RealRow.isReal(addend.variable())
                                    || bounds.implied(addend.variable()).magnitude()
                                        < MAX_MAGNITUDE));
    // Without reals, only the problem's own variables must be small. The others are functions of
    // those, so propagation fixes them.
    List<IntVariable> searched =
        reals.isEmpty() && rows().isEmpty() && realObjective == null && terms() == null
            ? Stream.concat(
                    unknowns.stream().filter(x -> !RealRow.isReal(x)).map(integers()::integer),
                    Stream.ofNullable(goal))
                .toList()
            : store.variables().snapshot();
    return searched.stream()
            .allMatch(x -> x.isSmall() || (x != goal && (x.isFixed() || store.degree(x) == 0)))
        && rows().stream().allMatch(row -> suits.test(row.form().primitive()))
        && (realObjective == null || suits.test(realObjective))
        && (separation.terms == null
            || separation.terms.sums().stream().map(LinearForm::primitive).allMatch(suits))
        && reals.stream()
            .map(bounds::given)
            .flatMap(range -> Stream.of(range.lower(), range.upper()))
            .allMatch(end -> end == null || FloatSimplex.isOrdinary(end));
  }

  /** A number with few digits that is not above a finite one, and close to it. */
  public static Rational shortBelow(double value) {
    double unit =
        Math.min(1, Math.scalb(1.0, Math.getExponent(Math.max(Math.abs(value), 0x1p-20)) - 12));
    return Rounding.exactly(Math.floor(value / unit) * unit);
  }

  /** A range with short ends that holds an interval. */
  public static Range shortAround(Interval range) {
    return new Range(
        Double.isFinite(range.low()) ? shortBelow(range.low()) : null,
        Double.isFinite(range.high()) ? shortBelow(-range.high()).negate() : null);
  }

  public boolean isRefuted() {
    return !separation.consistent;
  }

  public Mediator integers() {
    return separation.integers;
  }

  public List<Unknown> reals() {
    return reals;
  }

  public List<RealRow> rows() {
    return separation.rows;
  }

  /** Null if the model is piecewise linear. */
  public @Nullable NonlinearTerms terms() {
    return separation.terms;
  }

  /** Whether it has non-linear terms, and nothing else to branch on. */
  public boolean isContinuous() {
    return separation.isContinuous;
  }

  /**
   * Whether some non-linear term has an operand without bounds, and so no relaxation to speak of.
   */
  public boolean hasUnboundedTerms() {
    NonlinearTerms terms = terms();
    return terms != null
        && !isRefuted()
        && terms.relaxed().stream()
            .anyMatch(
                node ->
                    node.kind() == Expression.Kind.VARIABLE
                        && !bounds.implied(terms.real(node)).isFinite());
  }

  public RealBounds bounds() {
    return bounds;
  }

  public Grid grid() {
    return grid;
  }

  /** What the search minimises, or null if there is no objective. */
  public @Nullable IntVariable goal() {
    return goal;
  }

  /** Zero if the objective has no bounds, and the goal tells nothing of it. */
  public Rational step() {
    return step;
  }

  public Rational offset() {
    return offset;
  }

  /** The objective, unless it is a multiple of an integer. */
  public @Nullable LinearForm<Unknown> realObjective() {
    return realObjective;
  }

  /** What ties the goal to that. Only the cells need it. */
  public @Nullable RealRow goalRow() {
    return goalRow;
  }

  /**
   * Whether a guarded row or a non-linear term has a real without a cell, which the bound of a
   * first solution might give it.
   */
  public boolean lacksCells() {
    return hasUnboundedTerms()
        || rows().stream()
            .filter(row -> row.guard() != null)
            .flatMap(row -> row.form().variables().stream())
            .anyMatch(unknown -> RealRow.isReal(unknown) && grid.cell(unknown) == null);
  }

  /** The values of the given unknowns at a leaf, given those of the reals that were left. */
  public List<Witness.Value> solution(Function<Unknown, Witness.Value> ofReal) {
    Map<Unknown, Witness.Value> removed = new HashMap<>();
    Function<Unknown, Witness.Value> value =
        unknown ->
            removed.containsKey(unknown)
                ? removed.get(unknown)
                : RealRow.isReal(unknown)
                    ? ofReal.apply(unknown)
                    : integers().valueIn(Witness.REFUTED, unknown);
    List<Map.Entry<Unknown, LinearForm<Unknown>>> definitions =
        new ArrayList<>(presolve.definitions.entrySet());
    Collections.reverse(definitions);
    definitions.forEach(
        entry -> removed.put(entry.getKey(), Witness.Value.of(entry.getValue(), value)));
    return unknowns.stream().map(value).toList();
  }
}
