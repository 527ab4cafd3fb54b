package dev.trestle.search.nonlinear;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.KktPoint;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProvedPoint;
import dev.trestle.real.nlp.Substitution;
import dev.trestle.real.search.Isolator;
import dev.trestle.real.search.Witness;
import dev.trestle.real.search.WitnessSearch;
import dev.trestle.real.spatial.Satisfiability;
import dev.trestle.real.spatial.Univariate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Locates and proves real solutions from the formulas, where the flattened store cannot. */
public final class ExactRoots {
  private final Mediator mediator;
  private final Remainder remainder;
  private final List<? extends TermNode> targets;
  private final ProgramReader.Source source;

  /** Null unless the part around the targets is one smooth programme. */
  private final @Nullable NonlinearProgram program;

  private final @Nullable Satisfiability satisfiability;

  /** For the part of a mediator's formulas that bears on some real unknowns. */
  public ExactRoots(Mediator mediator, List<? extends TermNode> targets) {
    this(mediator, new Remainder(mediator), targets);
  }

  private ExactRoots(Mediator mediator, Remainder remainder, List<? extends TermNode> targets) {
    this.mediator = mediator;
    this.remainder = remainder;
    this.targets = targets;
    source = remainder.around(targets, Numeral.of(0));
    Limits limits = mediator.engine().limits();
    List<NonlinearProgram> cases =
        mediator.reals().delaysNonlinear() || mediator.reals().pending().isEmpty()
            ? null
            : ProgramReader.cases(source, limits);
    program =
        cases == null || cases.size() > 1
            ? null
            : Substitution.presolve(cases.get(0), false, limits);
    satisfiability = program == null ? null : new Satisfiability(program, limits);
  }

  /**
   * A second opinion for a mediator whose integers are fixed. It decides one group of connected
   * unknowns at a time, and keeps the simplex's values for those that they suit.
   */
  public static Witness prove(Mediator mediator) {
    Witness linear = WitnessSearch.linearPart(mediator.reals());
    if (!linear.isProved() || mediator.reals().delaysNonlinear()) {
      return Witness.UNDECIDED;
    }
    Remainder remainder = new Remainder(mediator);
    Map<Unknown, Witness.Value> values = new HashMap<>();
    Evaluation evaluation = Evaluation.enclosing(unknown -> mediator.valueIn(linear, unknown));
    for (TermNode formula : remainder.formulas()) {
      List<Unknown> unknowns = Graphs.unknowns(formula);
      if ((unknowns.isEmpty() || !values.containsKey(unknowns.get(0)))
          && evaluation.of(formula) != Compound.TRUE) {
        Verdict verdict =
            unknowns.isEmpty()
                ? Verdict.UNDECIDED
                : new ExactRoots(mediator, remainder, unknowns).decide(values);
        if (verdict != Verdict.PROVED) {
          return verdict == Verdict.REFUTED ? Witness.REFUTED : Witness.UNDECIDED;
        }
      }
    }
    return remainder.witness(
        unknown ->
            values.containsKey(unknown) ? values.get(unknown) : mediator.valueIn(linear, unknown));
  }

  private Verdict decide(Map<Unknown, Witness.Value> values) {
    return satisfiability == null
            || source.unknowns().stream().anyMatch(unknown -> unknown.sort() == Sort.INT)
        ? Verdict.UNDECIDED
        : satisfiability.decide(
            solution -> {
              for (int j = 0; j < source.unknowns().size(); j++) {
                values.put(source.unknowns().get(j), solution.outputs().get(j));
              }
            });
  }

  /** Whether whole expressions show that the present intervals of the store hold no solution. */
  public boolean refutesIntervals() {
    return program != null
        && satisfiability != null
        && satisfiability.refutes(
            program.origins().stream()
                .map(
                    j ->
                        j < source.unknowns().size() && source.unknowns().get(j).sort() == Sort.REAL
                            ? mediator.real(source.unknowns().get(j)).interval()
                            : Interval.ALL)
                .toArray(Interval[]::new));
  }

  /** The values of the targets, if a tight box of them holds one solution and that is rational. */
  public @Nullable List<Rational> rationalPoint(List<Interval> box) {
    List<TermNode> free =
        targets.stream().map(target -> remainder.canonical((Unknown) target)).toList();
    int[] positions =
        program == null
            ? null
            : program.origins().stream()
                .mapToInt(
                    j -> j < source.unknowns().size() ? free.indexOf(source.unknowns().get(j)) : -1)
                .toArray();
    ProvedPoint solution =
        program == null || positions == null || Arrays.stream(positions).anyMatch(k -> k < 0)
            ? null
            : KktPoint.onlyRoot(
                program,
                Arrays.stream(positions).mapToObj(box::get).toArray(Interval[]::new),
                mediator.engine().limits());
    List<Witness.Value> values = solution == null ? null : valuesOfTargets(solution);
    return values != null && values.stream().allMatch(Witness.Value::isExact)
        ? values.stream().map(Witness.Value::low).toList()
        : null;
  }

  private List<Witness.Value> valuesOfTargets(ProvedPoint solution) {
    return targets.stream()
        .map(
            target ->
                remainder.valueOf(
                    (Unknown) target,
                    unknown -> solution.outputs().get(source.unknowns().indexOf(unknown))))
        .toList();
  }

  /**
   * If all hangs on one variable and on finitely many roots of polynomials in it, a formula that
   * isolates each solution, in the ascending order of the targets. Otherwise null.
   */
  public @Nullable List<TermNode> isolate() {
    Univariate univariate =
        program == null ? null : Univariate.of(program, mediator.engine().limits());
    if (program == null
        || univariate == null
        || program.origins().get(0) >= source.unknowns().size()) {
      return null;
    }
    Unknown free = source.unknowns().get(program.origins().get(0));
    List<Univariate.Cell> cells = univariate.solutions();
    TreeMap<List<Witness.Value>, TermNode> answers = new TreeMap<>(ExactRoots::compare);
    List<ProvedPoint> solutions =
        cells.stream()
            .filter(Univariate.Cell::isPoint)
            .map(univariate::solutionIn)
            .filter(Objects::nonNull)
            .toList();
    for (int k = 0; k < solutions.size(); k++) {

      List<TermNode> parts = new ArrayList<>(List.of(between(free, isolating(cells, k))));
      List<Witness.Value> values = new ArrayList<>(valuesOfTargets(solutions.get(k)));
      for (int i = 0; i < targets.size(); i++) {
        parts.add(between(targets.get(i), padded(values.get(i))));
        // Only the isolating intervals are sure to be apart.
        values.set(
            i,
            remainder.canonical((Unknown) targets.get(i)) == free
                ? cells.get(k).sample().interval()
                : values.get(i));
      }
      answers.put(values, Formulas.all(parts));
    }
    // Solutions that the targets do not tell apart make one answer, which is left to the intervals.
    return answers.size() == cells.size() ? List.copyOf(answers.values()) : null;
  }

  /** With room for interval Newton, unless that would take in a neighbour. */
  private static Witness.Value isolating(List<Univariate.Cell> cells, int position) {
    Witness.Value own = cells.get(position).sample().interval();
    Witness.Value wide = padded(own);
    return IntStream.of(position - 1, position + 1)
            .filter(k -> k >= 0 && k < cells.size())
            .anyMatch(k -> compare(List.of(wide), List.of(cells.get(k).sample().interval())) == 0)
        ? own
        : wide;
  }

  private static Witness.Value padded(Witness.Value value) {
    Interval wide = Isolator.padded(value.enclosure());
    return value.isExact() || !wide.isFinite() ? value : Witness.Value.within(wide);
  }

  private static TermNode between(TermNode real, Witness.Value range) {
    return range.isExact()
        ? Formulas.compare(Sort.REAL, real, Relation.EQ, Numeral.of(range.low()))
        : Formulas.and(
            Formulas.compare(Sort.REAL, real, Relation.GE, Numeral.of(range.low())),
            Formulas.compare(Sort.REAL, real, Relation.LE, Numeral.of(range.high())));
  }

  /** By the first coordinate in which they are apart, and zero if there is none. */
  private static int compare(List<Witness.Value> a, List<Witness.Value> b) {
    for (int i = 0; i < a.size(); i++) {
      if (a.get(i).high().compareTo(b.get(i).low()) < 0
          || b.get(i).high().compareTo(a.get(i).low()) < 0) {
        return a.get(i).low().compareTo(b.get(i).low());
      }
    }
    return 0;
  }
}
