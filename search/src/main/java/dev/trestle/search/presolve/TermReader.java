package dev.trestle.search.presolve;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.convex.Convexity;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.nlp.ExactRanges;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProgramBuilder;
import dev.trestle.real.nlp.Row;
import dev.trestle.search.nonlinear.SmoothOperations;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes {@link NonlinearTerms} of the applications that presolve has left. An operand that is the
 * result of another is replaced by it, which restores what a modelling language has cut up.
 */
final class TermReader {
  private static final int MAX_PASSES = 30;

  final ProgramBuilder builder = new ProgramBuilder();
  final Map<Expression, NonlinearTerms.Remainder> remainders = new HashMap<>();

  /** The integer that a variable of the graph equals, if there is one. */
  final Map<Expression, Unknown> integers = new HashMap<>();

  private final Separation separation;
  private final RealBounds bounds;
  private final RealPresolve presolve;
  private final ExactRanges ranges;
  private final Map<Expression, Unknown> reals = new LinkedHashMap<>();
  private final Map<Unknown, LinearForm<Expression>> images = new HashMap<>();

  /** The operands of the operations whose domains a solution need not keep to. */
  private final Map<Apply, List<Expression>> optional = new LinkedHashMap<>();

  TermReader(Separation separation, RealBounds bounds, RealPresolve presolve) {
    this.separation = separation;
    this.bounds = bounds;
    this.presolve = presolve;
    ranges = new ExactRanges(variable -> bounds.given(real(variable)));
  }

  /** Defines the results. Presolve may have put one into an earlier operand, or into its own. */
  void read(List<Separation.Application> applications) {
    List<Separation.Application> left = new ArrayList<>(applications);
    Set<Unknown> awaited = new HashSet<>();
    left.forEach(application -> awaited.add(application.result()));
    for (int pass = 0; !left.isEmpty(); pass++) {
      List<Separation.Application> later = new ArrayList<>();
      for (Separation.Application application : left) {
        separation.integers.engine().limits().check();
        LinearForm<Unknown> x = presolve.current(application.left());
        LinearForm<Unknown> y = presolve.current(application.right());
        if (pass < MAX_PASSES
            && !(Collections.disjoint(awaited, x.variables())
                && Collections.disjoint(awaited, y.variables()))) {
          later.add(application);
        } else {
          define(application, x, y);
          awaited.remove(application.result());
        }
      }
      left = later;
    }
  }

  private void define(
      Separation.Application application, LinearForm<Unknown> x, LinearForm<Unknown> y) {
    LinearForm<Expression> first = x.substitute(this::image);
    LinearForm<Expression> second = y.substitute(this::image);
    LinearForm<Expression> value =
        SmoothOperations.apply(
            application.apply(), first, second, () -> bounds.implied(x).low() > 0, builder);
    if (value == null) {
      throw new Separation.Unsupported();
    }
    if (separation.optional.contains(application.apply())) {
      optional.put(application.apply(), List.of(builder.node(first), builder.node(second)));
    }
    // Asked now, a range finds those of the operands known.
    ranges.of(value);
    Unknown result = application.result();
    if (images.containsKey(result) || presolve.definitions.containsKey(result)) {
      separation.require(inModel(value).minus(LinearForm.of(result)), Relation.EQ);
    } else {
      presolve.define(result, inModel(value));
    }
  }

  /** An integer gets a real that equals it, so that every node has a cell. */
  private LinearForm<Expression> image(Unknown unknown) {
    LinearForm<Expression> image = images.get(unknown);
    if (image == null) {
      image = builder.newVariable(false);
      Unknown real = RealRow.isReal(unknown) ? unknown : separation.integers.newUnknown(Sort.REAL);
      if (real != unknown) {
        integers.put(image.variable(0), unknown);
        bounds.restrict(real, RealBounds.range(separation.integers.integer(unknown)));
        separation.require(LinearForm.difference(real, unknown), Relation.EQ);
      }
      reals.put(image.variable(0), real);
      images.put(real, image);
      images.put(unknown, image);
    }
    return image;
  }

  /** Whether a row on nodes holds wherever the variables are within their own bounds. */
  boolean isNeedless(RealRow row) {
    if (row.guard() != null
        || row.relation() != Relation.LE
        || row.form().variables().stream().anyMatch(real -> node(real) == null)) {
      return false;
    }
    Rational greatest = ranges.of(row.form().rename(real -> requireNonNull(node(real)))).upper();
    return greatest != null && greatest.signum() <= 0;
  }

  /** The node that a real stands for, or null. */
  @Nullable Expression node(Unknown real) {
    LinearForm<Expression> image = RealRow.isReal(real) ? images.get(real) : null;
    return image == null ? null : image.variable(0);
  }

  private Unknown real(Expression node) {
    return reals.computeIfAbsent(
        node,
        unused -> {
          Unknown real = separation.integers.newUnknown(Sort.REAL);
          images.put(real, LinearForm.of(node));
          return real;
        });
  }

  LinearForm<Unknown> inModel(LinearForm<Expression> form) {
    return form.rename(this::real);
  }

  /** Ends the reading. The domains of the operations become rows. */
  NonlinearTerms finish() {
    optional.values().forEach(operands -> operands.forEach(this::real));
    NonlinearProgram graph =
        builder.build(
            LinearForm.constant(Rational.ZERO),
            reals.keySet().stream().map(LinearForm::of).toList());
    graph.nodes().forEach(this::real);
    NonlinearTerms terms = new NonlinearTerms(graph, reals, remainders);

    // These bounds do not yet rest on any domain.
    Interval[] implied = terms.enclose(bounds::implied);
    optional.forEach(
        (apply, operands) -> {
          TermNode x = constant(operands.get(0), implied);
          TermNode y = constant(operands.get(1), implied);
          if (!Expr.isTotal(
              apply.rebuild(apply.operands().size() == 1 ? List.of(x) : List.of(x, y)))) {
            throw new Separation.Unsupported();
          }
        });
    separation.consistent &= !graph.infeasible();
    graph.bounds().forEach(this::require);
    Interval[] given =
        graph.variables().stream()
            .map(x -> bounds.given(real(x)).enclosure())
            .toArray(Interval[]::new);
    new Convexity(graph, given, separation.integers.engine().limits())
        .withoutImpliedRows()
        .rows()
        .forEach(this::require);
    return terms;
  }

  private static TermNode constant(Expression node, Interval[] ranges) {
    if (ranges[node.index()].isEmpty()) {
      throw new Separation.Unsupported();
    }
    return node.form().isConstant()
        ? Numeral.of(node.form().constant())
        : Exprs.enclosed(ranges[node.index()]);
  }

  private void require(Row row) {
    LinearForm<Unknown> value = LinearForm.of(real(row.expression()));
    row.forEachEnd((end, relation) -> separation.require(value.plus(end.negate()), relation));
  }
}
