package dev.trestle;

import dev.trestle.herbrand.Pair;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.DisjointSets;
import dev.trestle.kernel.Relation;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.access.Annotations;
import dev.trestle.mediator.parallel.SearchExecutor;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.model.expr.Comparison;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.report.Page;
import dev.trestle.search.task.SearchRequest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Everything that has been said to a {@link Model}, as data that each run loads afresh. */
final class ModelData {
  final List<Unknown> unknowns = new ArrayList<>();
  final List<String> names = new ArrayList<>();
  final List<IntVar> integers = new ArrayList<>();
  final List<Statement> statements = new ArrayList<>();
  final List<SearchRequest.Phase> phases = new ArrayList<>();
  final Map<IntVar, Representation> representations = new LinkedHashMap<>();
  boolean projection = true;
  boolean freeSearch;
  long seed;
  Annotations annotations = Annotations.NONE;
  SearchExecutor executor = Threads.ONE;
  @Nullable Page report;
  Consumer<? super Solution> listener = solution -> {};

  private int lazyCount;

  /** For one run only, so no copy has them. */
  Supervisor.Orders orders = Supervisor.Orders.NONE;

  /** A constraint with its label. */
  sealed interface Statement {
    String label();

    /** Returns false on a conflict. */
    boolean post(Mediator mediator, TermLoader terms);
  }

  /**
   * A constraint on numbers.
   *
   * @param isNumbered whether its label is only a number, which tells the user little
   */
  record Numeric(String label, TermNode formula, boolean isNumbered) implements Statement {
    Numeric(String label, TermNode formula) {
      this(label, formula, false);
    }

    static Numeric numbered(String label, Constraint constraint) {
      return new Numeric(label, constraint.operand.node(), true);
    }

    @Override
    public boolean post(Mediator mediator, TermLoader terms) {
      return mediator.post(formula);
    }
  }

  /** That two terms are equal, or that they differ. */
  record Symbolic(dev.trestle.Term left, dev.trestle.Term right, boolean equal)
      implements Statement {
    @Override
    public String label() {
      return left.name() + (equal ? " == " : " /= ") + right.name();
    }

    @Override
    public boolean post(Mediator mediator, TermLoader terms) {
      Pair pair = new Pair(terms.load(left), terms.load(right));
      return equal
          ? mediator.herbrand().unify(pair.left(), pair.right())
          : mediator.herbrand().differ(List.of(pair), null);
    }
  }

  /** Adds what a callback has returned. Its label counts on from those of its kind. */
  void addLazily(Constraint constraint) {
    statements.add(Numeric.numbered("lazy constraint " + ++lazyCount, constraint));
  }

  /** Whether the user has said how to branch, and wants that kept to. */
  boolean prescribesSearch() {
    return !phases.isEmpty() && !freeSearch;
  }

  /** A copy with other statements. */
  ModelData with(List<Statement> chosen) {
    ModelData copy = new ModelData();
    copy.unknowns.addAll(unknowns);
    copy.integers.addAll(integers);
    copy.statements.addAll(chosen);
    copy.phases.addAll(phases);
    copy.representations.putAll(representations);
    copy.projection = projection;
    copy.freeSearch = freeSearch;
    copy.seed = seed;
    copy.annotations = annotations;
    copy.executor = executor;
    copy.report = report;
    copy.names.addAll(names);
    copy.listener = listener;
    copy.lazyCount = lazyCount;
    return copy;
  }

  /** The indices of the unknowns, in sets that are stated to be equal. */
  DisjointSets aliases() {
    DisjointSets equal = new DisjointSets(unknowns.size());
    for (Statement statement : statements) {
      if (statement instanceof Numeric numeric
          && numeric.formula instanceof Comparison equation
          && equation.relation() == Relation.EQ
          && equation.sort() == Sort.INT
          && equation.operand(0) instanceof Unknown left
          && equation.operand(1) instanceof Unknown right) {
        equal.join(left.index(), right.index());
      }
    }
    return equal;
  }

  /** The formulas of its statements, or null if any is about terms. */
  @Nullable List<TermNode> formulas() {
    List<TermNode> formulas = numericFormulas();
    return formulas.size() == statements.size() ? formulas : null;
  }

  List<TermNode> numericFormulas() {
    List<TermNode> formulas = new ArrayList<>();
    for (Statement statement : statements) {
      if (statement instanceof Numeric numeric) {
        formulas.add(numeric.formula);
      }
    }
    return formulas;
  }

  static Unknown unknown(IntVar variable) {
    return (Unknown) variable.operand.node();
  }

  static List<Unknown> unknowns(List<? extends IntVar> variables) {
    return variables.stream().map(ModelData::unknown).toList();
  }

  SearchRequest request() {
    Map<Unknown, Long> start = new LinkedHashMap<>();
    annotations.start().forEach((variable, value) -> start.put(unknown(variable), value));
    return new SearchRequest(
        unknowns,
        names,
        phases,
        freeSearch,
        annotations.learnsUnderneath(),
        start,
        annotations.restarts());
  }
}
