package dev.trestle.search.flatten;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Connective;
import dev.trestle.model.expr.Enclosed;
import dev.trestle.model.expr.Flag;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Indicator;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.search.problem.LinearTerms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the unknowns that only name a term: a Boolean that is equivalent to a formula, the result
 * of a maximum, and the sums that make up the objective. FlatZinc is written that way. Such an
 * unknown is treated like the term itself, and is computed from it when a solution is restored.
 */
final class FunctionalDefinitions {
  /**
   * A root equals a term over other unknowns. For a Boolean the term is a formula.
   *
   * @param source the constraint that says so
   */
  record Entry(int root, TermNode term, Object source) {}

  /** Each after those that it depends on. */
  final List<Entry> ordered = new ArrayList<>();

  /** Then a solution may be an enclosure, at which a comparison has no truth value. */
  final boolean isSmooth;

  private final Declarations model;
  private final BitSet kept;

  private final Map<Integer, Entry> byRoot = new LinkedHashMap<>();
  private final Set<Object> sources = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Roots that are kept get no definition. */
  FunctionalDefinitions(Declarations model, BitSet kept, @Nullable TermNode cost) {
    this.model = model;
    this.kept = kept;

    isSmooth =
        Stream.concat(model.others.stream(), Stream.ofNullable(cost))
            .anyMatch(FunctionalDefinitions::hasSmoothTerm);
    model.others.forEach(this::read);
    if (cost != null && !byRoot.isEmpty()) {
      readSums(cost);
    }
    sort();
    sources.clear();
    ordered.forEach(entry -> sources.add(entry.source));
  }

  private static boolean hasSmoothTerm(TermNode term) {
    return term instanceof Node root
        && root.mentionsReals()
        && Graphs.bottomUp(root).stream()
            .anyMatch(
                node ->
                    node instanceof Enclosed
                        || (node instanceof Apply apply
                            && apply.sort() == Sort.REAL
                            && apply.operation() != Operation.TO_REAL
                            && !Extrema.isExtremum(apply)));
  }

  /** Whether a constraint is one of the definitions. */
  boolean contains(Object constraint) {
    return sources.contains(constraint);
  }

  private void read(TermNode formula) {
    if (formula instanceof Connective iff && iff.kind() == Connective.Kind.IFF) {
      if (!defineTruth(iff.operand(1), iff.operand(0), iff)) {
        defineTruth(iff.operand(0), iff.operand(1), iff);
      }
    } else if (formula instanceof Comparison equation && equation.relation() == Relation.EQ) {
      defineNumber(equation.operand(1), equation.operand(0), equation);
      defineNumber(equation.operand(0), equation.operand(1), equation);
    }
  }

  private boolean defineTruth(TermNode name, TermNode formula, TermNode source) {
    TermNode bit =
        name instanceof Flag flag
            ? flag.bit()
            : name instanceof Comparison test
                    && test.relation() == Relation.EQ
                    && test.operand(1).equals(Numeral.of(1))
                ? test.operand(0)
                : null;
    return bit instanceof Unknown unknown
        && model.offset(unknown) == 0
        && model.isBoolean(model.root(unknown))
        && define(model.root(unknown), formula, source);
  }

  private void defineNumber(TermNode name, TermNode term, TermNode source) {
    if (!(name instanceof Unknown unknown) || model.offset(unknown) != 0) {
      return;
    }
    int root = model.root(unknown);
    if (term instanceof Indicator indicator && model.isBoolean(root)) {
      define(root, indicator.operand(0), source);
    } else if (term instanceof Apply apply
        && Extrema.isExtremum(apply)
        && apply.sort() == model.unknowns.get(root).sort()
        && apply.operands().stream().noneMatch(o -> o instanceof Node && !(o instanceof Unknown))) {
      define(root, apply, source);
    }
  }

  private boolean define(int root, TermNode term, Object source) {
    boolean mayDefine =
        !kept.get(root)
            && !byRoot.containsKey(root)
            && !model.domains.range(root).isPoint()
            && !(isSmooth && term instanceof Node node && node.mentionsReals());
    if (mayDefine) {
      byRoot.put(root, new Entry(root, term, source));
    }
    return mayDefine;
  }

  /** Follows the objective through the equations that are the only ones for their unknowns. */
  private void readSums(TermNode cost) {
    Map<Integer, List<Declarations.LinearPart>> equations = new HashMap<>();
    for (Declarations.LinearPart row : model.rows) {
      for (int k = 0; row.relation() == Relation.EQ && k < row.form().size(); k++) {
        int root = model.root(row.form().variable(k));
        equations.computeIfAbsent(root, none -> new ArrayList<>()).add(row);
      }
    }
    Deque<Unknown> work = new ArrayDeque<>(Graphs.unknowns(cost));
    while (!work.isEmpty()) {
      int root = model.root(work.remove());
      List<Declarations.LinearPart> unused =
          equations.getOrDefault(root, List.of()).stream()
              .filter(row -> !sources.contains(row))
              .limit(2)
              .toList();
      if (unused.size() != 1 || byRoot.containsKey(root)) {
        continue;
      }
      Declarations.LinearPart equation = unused.get(0);
      Unknown name = model.unknowns.get(root);
      LinearForm<Unknown> form = model.overRoots(equation.form());
      LinearForm<Unknown> sum =
          LinearForm.of(name).minus(form.times(Rational.ONE.divide(form.coefficientOf(name))));
      if ((name.sort() == Sort.REAL || LinearTerms.isWhole(sum))
          && define(root, LinearTerms.term(name.sort(), sum), equation)) {
        sources.add(equation);
        work.addAll(sum.variables());
      }
    }
  }

  /** Kahn's algorithm. Definitions on a cycle, and those after them, stay ordinary constraints. */
  private void sort() {
    int[] waiting = new int[model.unknowns.size()];
    Map<Integer, List<Entry>> dependants = new HashMap<>();
    for (Entry entry : byRoot.values()) {
      for (Unknown input : Graphs.unknowns(entry.term)) {
        if (byRoot.containsKey(model.root(input))) {
          waiting[entry.root]++;
          dependants.computeIfAbsent(model.root(input), unused -> new ArrayList<>()).add(entry);
        }
      }
      if (waiting[entry.root] == 0) {
        ordered.add(entry);
      }
    }
    for (int k = 0; k < ordered.size(); k++) {
      for (Entry dependant : dependants.getOrDefault(ordered.get(k).root, List.of())) {
        if (--waiting[dependant.root] == 0) {
          ordered.add(dependant);
        }
      }
    }
  }
}
