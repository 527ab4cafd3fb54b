package dev.trestle.search.minlp;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.learning.Literals;
import dev.trestle.fd.learning.Reason;
import dev.trestle.kernel.IntList;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.number.Rational;
import dev.trestle.real.nlp.Expression;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProgramBuilder;
import dev.trestle.real.program.LinearProgram.Variable;
import dev.trestle.real.search.Witness;
import dev.trestle.search.lp.Columns;
import dev.trestle.search.lp.RealConstraints;
import dev.trestle.search.presolve.Grid;
import dev.trestle.search.presolve.MixedModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the non-linear programme of one leaf, and the reason for rejecting it. It has only the
 * rows that hold there and share reals, directly or not, with a non-linear term. The reals of all
 * other rows keep their values from the leaf's LP.
 */
final class LeafRows {
  /** The rows that are connected to a term or to a strict row, by the reals that they share. */
  final BitSet connected = new BitSet();

  private final MixedModel model;
  private final OuterApproximation approximation;
  private final TermColumns terms;
  private final Columns columns;
  private final List<RealConstraints.Half> rows;

  /** The reals come first among the columns. */
  private final int reals;

  /** The reals of the terms and of those rows. */
  private final BitSet searched = new BitSet();

  /** The same without the results of operations. They are the variables of the programme. */
  private final int[] variables;

  private final List<Rational> fixed;

  /** The optimum is the exact one of the leaf's LP. Without one, all rows count as connected. */
  LeafRows(
      MixedModel model,
      OuterApproximation approximation,
      List<RealConstraints.Half> rows,
      @Nullable List<Rational> optimum) {
    this.model = model;
    this.approximation = approximation;
    this.rows = rows;
    terms = approximation.terms;
    columns = approximation.columns;
    reals = model.reals().size();
    fixed =
        optimum != null
            ? optimum
            : IntStream.range(0, columns.size())
                .mapToObj(j -> columns.exactBounds(j).simplest())
                .toList();
    searched.set(0, optimum == null ? reals : 0);
    terms.terms.relaxed().forEach(node -> searched.set(terms.column(node)));
    connect(optimum == null);
    BitSet free = (BitSet) searched.clone();
    terms.terms.relaxed().stream()
        .filter(node -> node.kind() != Expression.Kind.VARIABLE)
        .forEach(node -> free.clear(terms.column(node)));
    variables = free.stream().toArray();
  }

  private void connect(boolean all) {
    Map<Integer, IntList> uses = new HashMap<>();
    IntList waiting = new IntList();
    for (int i = 0; i < rows.size(); i++) {
      RealConstraints.Half row = rows.get(i);
      if (columns.log.literals().isTrue(row.guard())) {
        boolean isSeed = all || row.relation() == Relation.LT;
        for (Variable x : row.form().variables()) {
          uses.computeIfAbsent(x.index(), unused -> new IntList()).add(i);
          isSeed |= searched.get(x.index());
        }
        if (isSeed) {
          waiting.add(i);
        }
      }
    }
    while (!waiting.isEmpty()) {
      int i = waiting.removeLast();
      for (Variable x : connected.get(i) ? List.<Variable>of() : rows.get(i).form().variables()) {
        if (x.index() < reals && !searched.get(x.index())) {
          searched.set(x.index());
          Arrays.stream(requireNonNull(uses.get(x.index())).toArray()).forEach(waiting::add);
        }
      }
      connected.set(i);
    }
  }

  /** The connected rows without those that would lengthen a reason and are not binding. */
  BitSet core(BitSet binding) {
    BitSet core = (BitSet) connected.clone();
    connected.stream()
        .filter(i -> !binding.get(i) && !isUnconditional(rows.get(i)))
        .forEach(core::clear);
    return core;
  }

  private boolean isUnconditional(RealConstraints.Half row) {
    return row.guard() == Literals.TRUE
        && row.form().variables().stream().allMatch(x -> x.index() < reals);
  }

  /** Equal for leaves that have the same programme within the same ranges. */
  List<Object> key() {
    Rational rest =
        columns
            .program
            .objective()
            .valueAt(x -> searched.get(x.index()) ? Rational.ZERO : fixed.get(x.index()));
    return List.of(
        connected,
        rest,
        fixed.subList(reals, fixed.size()),
        approximation.factors.stream().map(terms::present).toList());
  }

  /** The programme of the connected rows, whatever the cells are. */
  NonlinearProgram whole() {
    return program(connected, false);
  }

  /** The LP's point, for a start in that. */
  double[] start() {
    return Arrays.stream(variables).mapToDouble(j -> fixed.get(j).doubleValue()).toArray();
  }

  /** The programme of some rows, with the factors of the terms kept within their present cells. */
  NonlinearProgram withinCells(BitSet chosen) {
    return program(chosen, true);
  }

  private NonlinearProgram program(BitSet chosen, boolean isLocal) {
    ProgramBuilder builder = new ProgramBuilder();
    Map<Integer, LinearForm<Expression>> images = new HashMap<>();
    boolean lacksRows = !chosen.equals(connected);
    for (int j : variables) {
      images.put(j, builder.newVariable(false));
      if (lacksRows) {
        // The rows that are left out may be all that bounds it.
        builder.require(requireNonNull(images.get(j)), MixedModel.shortAround(columns.atRoot(j)));
      }
    }
    List<LinearForm<Expression>> copies = new ArrayList<>();
    for (Expression node : terms.graph.nodes()) {
      LinearForm<Expression> copy =
          node.kind() == Expression.Kind.VARIABLE
              ? requireNonNull(images.get(terms.column(node)))
              : builder.copy(node, operand -> copies.get(operand.index()));
      copies.add(
          isLocal && approximation.factors.contains(node) ? confined(node, copy, builder) : copy);
      images.put(terms.column(node), copies.get(node.index()));
    }
    terms.graph.nonzero().forEach(node -> builder.require(copies.get(node.index()), Relation.NE));
    Function<Variable, LinearForm<Expression>> image =
        x ->
            searched.get(x.index())
                ? requireNonNull(images.get(x.index()))
                : LinearForm.constant(fixed.get(x.index()));
    searched.stream()
        .forEach(
            j ->
                builder.require(
                    requireNonNull(images.get(j)), model.bounds().given(model.reals().get(j))));
    chosen.stream()
        .mapToObj(rows::get)
        .forEach(row -> builder.require(row.form().substitute(image), row.relation()));
    return builder.build(
        columns.program.objective().substitute(image),
        Arrays.stream(variables).mapToObj(j -> requireNonNull(images.get(j))).toList());
  }

  /**
   * Keeps a node within its cell. A long sum gets a variable of its own, since the search over
   * boxes splits only variables.
   */
  private LinearForm<Expression> confined(
      Expression node, LinearForm<Expression> copy, ProgramBuilder builder) {
    LinearForm<Expression> value = copy;
    if (node.isLinear() && node.arity() > 2) {
      value = builder.newVariable(false);
      builder.require(value.minus(copy), Relation.EQ);
    }
    Grid.Cell cell = terms.cell(node);
    if (cell != null) {
      builder.require(value, cell.range());
    }
    return value;
  }

  /**
   * The values of the columns at a solution of one of these programmes. The caller still has to set
   * the results of operations.
   */
  List<Witness.Value> point(List<Witness.Value> outputs) {
    List<Witness.Value> values =
        new ArrayList<>(fixed.stream().map(Witness.Value::exactly).toList());
    for (int k = 0; k < variables.length; k++) {
      values.set(variables[k], outputs.get(k));
    }
    return values;
  }

  /**
   * The guards and bounds under which the programme of some rows is as tight as here, or tighter. A
   * row only gets tighter, and the objective higher, as an integer with a positive weight rises. So
   * one bound of each integer is enough. The binding rows keep the reals that were not searched
   * from doing better than in the LP.
   */
  Reason reason(BitSet chosen, BitSet binding) {
    Reason reason = columns.log.newReason();
    BitSet blamed = (BitSet) chosen.clone();
    blamed.or(binding);
    for (RealConstraints.Half row : blamed.stream().mapToObj(rows::get).toList()) {
      reason.literal(row.guard());
      blame(row.form(), reason);
      if (row.relation() == Relation.EQ) {
        blame(row.form().negate(), reason);
      }
    }
    blame(columns.program.objective(), reason);
    approximation.factors.stream()
        .map(terms::cell)
        .filter(Objects::nonNull)
        .forEach(cell -> reason.bounds(cell.variable()));
    return reason;
  }

  private void blame(LinearForm<Variable> form, Reason reason) {
    for (LinearForm.Addend<Variable> addend : form.addends()) {
      if (addend.variable().index() >= reals) {
        columns.blame(addend.variable().index(), addend.coefficient().signum() < 0, reason);
      }
    }
  }
}
