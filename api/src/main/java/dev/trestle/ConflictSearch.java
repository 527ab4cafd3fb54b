package dev.trestle;

import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LimitReached;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.UnsatisfiableSubsets;
import dev.trestle.mediator.parallel.Threads;
import dev.trestle.model.text.Notation;
import dev.trestle.search.lcg.AssumptionCore;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds the constraints of a model that are to blame for its having no solution, by solving parts
 * of it.
 */
final class ConflictSearch {
  private static final int MAX_QUOTED = 200;

  private final Model model;
  private final ModelData problem;
  private final Limits limits;

  ConflictSearch(Model model, ModelData problem, Limits limits) {
    this.model = model;
    this.problem = problem;
    this.limits = limits;
  }

  Optional<Conflict> find() {
    return subset()
        .map(
            subset ->
                new Conflict(
                    subset.elements().stream().map(ModelData.Statement::label).toList(),
                    subset.isMinimal()));
  }

  List<String> describe() {
    return subset().stream()
        .flatMap(subset -> subset.elements().stream())
        .map(this::describe)
        .toList();
  }

  private String describe(ModelData.Statement statement) {
    if (!(statement instanceof ModelData.Numeric numeric && numeric.isNumbered())) {
      return statement.label();
    }
    String text = Notation.of(numeric.formula(), problem.names);
    return numeric.label()
        + ": "
        + (text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + " ..." : text);
  }

  private Optional<UnsatisfiableSubsets.Subset<ModelData.Statement>> subset() {
    return test(problem.statements) == UnsatisfiableSubsets.Verdict.UNSATISFIABLE
        ? Optional.of(UnsatisfiableSubsets.shrink(suspects(), this::test, limits))
        : Optional.empty();
  }

  /** The assumptions that conflict, given the whole problem. */
  Optional<List<Constraint>> among(List<Constraint> assumptions) {
    Function<List<Constraint>, UnsatisfiableSubsets.Verdict> test =
        chosen -> {
          List<ModelData.Statement> statements = new ArrayList<>(problem.statements);
          chosen.forEach(
              assumption -> statements.add(new ModelData.Numeric("", assumption.operand.node())));
          return test(statements);
        };
    return test.apply(assumptions) == UnsatisfiableSubsets.Verdict.UNSATISFIABLE
        ? Optional.of(UnsatisfiableSubsets.shrink(assumptions, test, limits).elements())
        : Optional.empty();
  }

  /**
   * The statements that the final conflict of one search needs. Solving them again confirms that.
   */
  private List<ModelData.Statement> suspects() {
    List<ModelData.Statement> all = problem.statements;
    List<TermNode> formulas = problem.formulas();
    try {
      BitSet unneeded =
          formulas == null
              ? new BitSet()
              : AssumptionCore.unneeded(problem.unknowns, formulas, limits);
      List<ModelData.Statement> needed =
          IntStream.range(0, all.size()).filter(i -> !unneeded.get(i)).mapToObj(all::get).toList();
      return unneeded.isEmpty() || test(needed) == UnsatisfiableSubsets.Verdict.UNSATISFIABLE
          ? needed
          : all;
    } catch (LimitReached limit) {
      return all;
    }
  }

  private UnsatisfiableSubsets.Verdict test(List<ModelData.Statement> statements) {
    ModelData part = problem.with(statements);
    part.representations.clear();
    part.report = null;
    part.executor = Threads.ONE;
    part.listener = solution -> {};
    Result result = new Run(model, part, limits).solve();
    if (result.status() == Status.INFEASIBLE) {
      return UnsatisfiableSubsets.Verdict.UNSATISFIABLE;
    }
    return result.solution().filter(Solution::isProved).isPresent()
        ? UnsatisfiableSubsets.Verdict.SATISFIABLE
        : UnsatisfiableSubsets.Verdict.UNKNOWN;
  }
}
