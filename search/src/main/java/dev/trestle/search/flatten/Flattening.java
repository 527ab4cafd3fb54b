package dev.trestle.search.flatten;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formula;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.search.Witness;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The flat {@link Problem} of some formulas. Each solution of the formulas is one of the problem at
 * the same cost, and each solution of the problem gives one of the formulas that costs no more.
 */
public final class Flattening {
  private final List<Unknown> unknowns;
  private final int[] roots;
  private final long[] offsets;

  /** For each root, its form in the problem. */
  private final Map<Integer, LinearForm<Unknown>> forms = new HashMap<>();

  private final List<FunctionalDefinitions.Entry> definitions = new ArrayList<>();

  private boolean isSmooth;

  private Flattening(Declarations model) {
    unknowns = model.unknowns;
    roots = unknowns.stream().mapToInt(model::root).toArray();
    offsets = unknowns.stream().mapToLong(model::offset).toArray();
  }

  /**
   * The problem, as a reduction of the unknowns.
   *
   * @param offsets what must be added to its image to give each unknown
   * @param isSmooth whether the model has operations whose results may be only enclosures
   */
  @SuppressWarnings("ArrayRecordComponent") // Nobody changes the array.
  public record Flat(Reduction reduction, long[] offsets, boolean isSmooth) {}

  /**
   * Flattens a model.
   *
   * @param unknowns in the order of their indices
   * @param cost a real term to minimise, or null
   * @param kept the unknowns that must stay variables
   */
  public static Flat of(
      List<Unknown> unknowns,
      List<TermNode> formulas,
      @Nullable TermNode cost,
      Collection<Unknown> kept,
      Limits limits) {
    Declarations model = new Declarations(unknowns, formulas, limits);
    Flattening flattening = new Flattening(model);
    Encoder encoder = new Encoder(model);
    int[] images = new int[unknowns.size()];
    Arrays.fill(images, -1);
    if (model.domains.isRefuted()) {
      encoder.problem.refute();
    } else {
      BitSet keptRoots = new BitSet();
      kept.forEach(unknown -> keptRoots.set(model.root(unknown)));
      flattening.encode(model, keptRoots, cost, encoder, limits);
      Arrays.setAll(images, flattening::image);
    }
    return new Flat(
        new Reduction(encoder.problem.build(), flattening::restore, images),
        flattening.offsets,
        flattening.isSmooth);
  }

  private int image(int unknown) {
    LinearForm<Unknown> form = requireNonNull(forms.get(roots[unknown]));
    return form.isVariable() ? form.variable(0).index() : -1;
  }

  private void encode(
      Declarations model, BitSet kept, @Nullable TermNode cost, Encoder encoder, Limits limits) {
    FunctionalDefinitions found = new FunctionalDefinitions(model, kept, cost);
    definitions.addAll(found.ordered);
    isSmooth = found.isSmooth;
    BitSet literals = new BitSet();
    definitions.forEach(entry -> literals.set(entry.root(), entry.term() instanceof Formula));
    for (int j = 0; j < roots.length; j++) {
      if (roots[j] == j && !literals.get(j)) {
        LinearForm<Unknown> form = encoder.declare(j);
        if (kept.get(j) && !form.isConstant()) {
          encoder.problem.keep(form.variable(0).index());
        }
      }
    }
    definitions.forEach(entry -> define(entry, encoder));
    for (Declarations.LinearPart row : model.rows) {
      limits.check();
      if (!found.contains(row)) {
        encoder.requireRow(encoder.form(row.form()), row.relation());
      }
    }
    for (TermNode formula : model.others) {
      limits.check();
      if (!found.contains(formula)) {
        encoder.logic.require(formula);
      }
    }
    if (cost != null) {
      encoder.minimize(cost);
    }
    encoder.demands.settle(limits);
    encoder.logic.finish();
    encoder.extrema.finish();
    for (int j = 0; j < roots.length; j++) {
      if (roots[j] == j) {
        forms.put(j, encoder.form(unknowns.get(j)));
      }
    }
  }

  private void define(FunctionalDefinitions.Entry entry, Encoder encoder) {
    TermNode term = entry.term();
    if (term instanceof Formula) {
      encoder.declare(entry.root(), encoder.logic.literal(term));
      return;
    }
    Unknown name = encoder.form(unknowns.get(entry.root())).variable(0);
    if (term instanceof Apply apply && Extrema.isExtremum(apply)) {
      encoder.extrema.add(name, apply);
      return;
    }
    // The equation stays, but it pushes its terms only as the sum itself is pushed.
    LinearForm<Unknown> sum = encoder.formOf(term);
    encoder.demands.tie(name.index(), high -> encoder.demands.push(sum, high));
    encoder.pushByDomain(name, encoder.range(sum));
    encoder.problem.addRow(Booleans.TRUE, sum.minus(LinearForm.of(name)), Relation.EQ, false);
  }

  private List<Witness.Value> restore(List<Witness.Value> values) {
    Witness.Value[] ofRoots = new Witness.Value[roots.length];
    forms.forEach(
        (root, form) ->
            ofRoots[root] =
                form.isVariable()
                    ? values.get(form.variable(0).index())
                    : Witness.Value.of(form, variable -> values.get(variable.index())));
    // Definitions that mention reals exist only where every value is exact.
    Evaluation evaluation =
        new Evaluation(unknown -> Numeral.of(value(unknown.index(), ofRoots).low()));
    for (FunctionalDefinitions.Entry entry : definitions) {
      TermNode value = evaluation.of(entry.term());
      TermNode number = entry.term() instanceof Formula ? Exprs.indicator(value) : value;
      ofRoots[entry.root()] = Witness.Value.exactly(((Numeral) number).value());
    }
    return IntStream.range(0, roots.length).mapToObj(j -> value(j, ofRoots)).toList();
  }

  private Witness.Value value(int unknown, Witness.Value[] ofRoots) {
    Witness.Value root = ofRoots[roots[unknown]];
    return offsets[unknown] == 0
        ? root
        : Witness.Value.exactly(root.low().add(Rational.of(offsets[unknown])));
  }
}
