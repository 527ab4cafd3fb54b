package dev.trestle.search.exact;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Prefix;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.model.expr.Apply;
import dev.trestle.model.expr.Evaluation;
import dev.trestle.model.expr.Expr;
import dev.trestle.model.expr.Graphs;
import dev.trestle.model.expr.Node;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.interval.Rounding;
import dev.trestle.real.nlp.NonlinearProgram;
import dev.trestle.real.nlp.ProvedPoint;
import dev.trestle.real.search.Witness;
import dev.trestle.real.spatial.BestPoint;
import dev.trestle.real.spatial.GlobalMinimizer;
import dev.trestle.search.nonlinear.ProgramReader;
import dev.trestle.search.nonlinear.Remainder;
import dev.trestle.search.task.SolutionCheck;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a smooth non-linear minimisation to a {@link GlobalMinimizer}. It works from the formulas,
 * so the stores of a mediator have no part in it. The search is not shared among threads.
 */
public final class NonlinearExplorer implements Explorer {
  /** Takes the values that a solution has from those of the unknowns. */
  public interface Reader {
    List<Witness.Value> read(Function<Unknown, Witness.Value> values);
  }

  /** A search in steps leaves an assignment of the integers open after so many boxes. */
  private static final long MAX_BOXES_IN_A_STEP = 2000;

  private final ProgramReader.Source source;
  private final List<NonlinearProgram> cases;
  private final Engine engine;
  private final SharedIncumbent shared;
  private final Reader reader;
  private @Nullable Supplier<Explorer> fallback;

  /** Whether a solution did not pass the check, so that nothing pruned by it is proved. */
  private boolean withheld;

  private NonlinearExplorer(
      ProgramReader.Source source,
      List<NonlinearProgram> cases,
      Engine engine,
      SharedIncumbent shared,
      Reader reader) {
    this.source = source;
    this.cases = cases;
    this.engine = engine;
    this.shared = shared;
    this.reader = reader;
  }

  /** Returns null if the source is not of that kind, or is piecewise linear. */
  public static @Nullable NonlinearExplorer of(
      ProgramReader.Source source, Engine engine, SharedIncumbent shared, Reader reader) {
    boolean curved =
        Stream.concat(Stream.of(source.cost()), source.formulas().stream())
            .flatMap(term -> Graphs.bottomUp(term).stream())
            .anyMatch(NonlinearExplorer::isCurved);
    List<NonlinearProgram> cases = curved ? ProgramReader.cases(source, engine.limits()) : null;
    return cases != null
            && cases.stream().allMatch(program -> GlobalMinimizer.suits(program, engine.limits()))
        ? new NonlinearExplorer(source, cases, engine, shared, reader)
        : null;
  }

  private static boolean isCurved(Node node) {
    return node instanceof Apply apply
        && apply.sort() == Sort.REAL
        && Expr.enclosure(apply) == null
        && !Set.of(Operation.ABS, Operation.MAX, Operation.MIN, Operation.TO_REAL)
            .contains(apply.operation());
  }

  /** The same for the present state of a mediator, with a reader of its witnesses. */
  static @Nullable NonlinearExplorer of(
      Mediator mediator,
      TermNode cost,
      SharedIncumbent shared,
      Function<Witness, List<Witness.Value>> reader) {
    if (mediator.reals().delaysNonlinear()) {
      return null;
    }
    Remainder remainder = new Remainder(mediator);
    return of(
        remainder.whole(cost),
        mediator.engine(),
        shared,
        values ->
            mediator
                .engine()
                .tentatively(
                    () -> {
                      mediator.unknowns().stream()
                          .filter(unknown -> unknown.sort() == Sort.INT)
                          .forEach(
                              unknown ->
                                  mediator
                                      .integer(unknown)
                                      .restrict(
                                          Span.point(
                                              Endpoint.of(
                                                  remainder.valueOf(unknown, values).low()))));
                      return reader.apply(remainder.witness(values));
                    }));
  }

  /**
   * The same for just the part of a mediator that bears on the cost, if the rest has a solution.
   */
  public static @Nullable NonlinearExplorer around(
      Mediator mediator, TermNode cost, List<Unknown> wanted, SharedIncumbent shared) {
    if (mediator.reals().delaysNonlinear()) {
      return null;
    }
    Remainder remainder = new Remainder(mediator);
    ProgramReader.Source part =
        remainder.around(Stream.concat(Stream.of(cost), wanted.stream()).toList(), cost);
    NonlinearExplorer explorer =
        of(
            part,
            mediator.engine(),
            shared,
            values -> wanted.stream().map(unknown -> remainder.valueOf(unknown, values)).toList());
    return explorer == null
            || part.formulas().size() == remainder.formulas().size()
            || Prover.verdict(mediator) == Verdict.PROVED
        ? explorer
        : null;
  }

  public boolean isConvex() {
    return cases.stream().allMatch(program -> GlobalMinimizer.isConvex(program, engine.limits()));
  }

  /** Names the search that takes over if this one can neither find a solution nor rule them out. */
  public Explorer orElse(Supplier<Explorer> other) {
    fallback = other;
    return this;
  }

  @Override
  public Engine engine() {
    return engine;
  }

  @Override
  public List<Prefix> split(Prefix part, int count) {
    return List.of(part);
  }

  @Override
  public Summary explore(Prefix part) {
    Summary summary = search(bound -> shared.raiseBound(Rounding.exactly(bound)));
    Supplier<Explorer> other = fallback;
    return other != null && summary.isOpen() && shared.score() == null
        ? other.get().explore(part)
        : summary;
  }

  /** Searches to the end, and tells the reader of bounds that hold for all the cases. */
  Summary search(DoubleConsumer bounds) {
    BestPoint incumbent = newIncumbent();
    GlobalMinimizer minimizer =
        new GlobalMinimizer(engine, incumbent, cases.size() == 1 ? bounds : bound -> {});
    cases.forEach(minimizer::minimize);
    return summary(incumbent);
  }

  private BestPoint newIncumbent() {
    Score toBeat = shared.score();
    return new BestPoint(
        toBeat == null ? null : toBeat.value(), toBeat == null || toBeat.attained(), this::post);
  }

  private Summary summary(BestPoint incumbent) {
    return withheld
        ? Summary.OPEN
        : new Summary(0, incumbent.isUnbounded(), incumbent.openBound(), incumbent.enclosedBound());
  }

  /** The search in short steps. Null unless there is just one case, and that has integers. */
  public @Nullable Steps inSteps() {
    Steps steps = cases.size() == 1 ? new Steps(cases.get(0)) : null;
    return steps == null || steps.search == null ? null : steps;
  }

  /** A search that others may interrupt, and whose solutions it must beat too. */
  public final class Steps {
    private final BestPoint incumbent = newIncumbent();
    private final @Nullable BooleanSupplier search;
    private final int size;
    private double bound = Double.NEGATIVE_INFINITY;

    private Steps(NonlinearProgram program) {
      size = program.nodes().size();
      search =
          new GlobalMinimizer(engine, incumbent, this::raise, MAX_BOXES_IN_A_STEP).inSteps(program);
    }

    private void raise(double least) {
      bound = least;
      shared.raiseBound(Rounding.exactly(least));
    }

    /** Returns false once the search has ended. */
    public boolean next() {
      engine.limits().check();
      Score score = shared.score();
      if (score != null) {
        incumbent.follow(score.value(), score.attained());
      }
      return requireNonNull(search).getAsBoolean();
    }

    /** The number of nodes in the graph of the programme. */
    public int size() {
      return size;
    }

    /** The bound that this search has proved. */
    public double bound() {
      return bound;
    }

    /** How it has ended. */
    public Summary summary() {
      return NonlinearExplorer.this.summary(incumbent);
    }
  }

  private void post(ProvedPoint solution, Witness.Value score, boolean attained) {
    Map<Unknown, Witness.Value> values = new HashMap<>();
    for (int j = 0; j < source.unknowns().size(); j++) {
      values.put(source.unknowns().get(j), solution.outputs().get(j));
    }
    Function<Unknown, Witness.Value> valueOf = unknown -> requireNonNull(values.get(unknown));
    if (SolutionCheck.admits(source.formulas(), Evaluation.enclosing(valueOf), engine.limits())) {
      shared.post(new FoundSolution(reader.read(valueOf), true, new Score(score, attained)));
    } else {
      withheld = true;
    }
  }
}
