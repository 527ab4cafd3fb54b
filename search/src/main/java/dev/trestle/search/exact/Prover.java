package dev.trestle.search.exact;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Search;
import dev.trestle.kernel.Statistics;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.Aim;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.search.Isolator;
import dev.trestle.real.search.Witness;
import dev.trestle.real.search.WitnessSearch;
import dev.trestle.search.nonlinear.ExactRoots;
import dev.trestle.search.task.SolutionCheck;
import dev.trestle.search.task.Task;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tries to complete the stores to a whole solution, within a budget. That tells a proved answer
 * from a conditional one, and sometimes shows that there is no answer at all.
 */
public final class Prover implements Brancher {
  private static final long NODE_BUDGET = 20_000;
  private static final long PROPAGATION_BUDGET = 300_000;

  /** In propagations. Stepping along bounds that run away is slow, and seldom ends. */
  private static final long STALL_COST = 500;

  /** How many integer assignments may end in an undecided real problem before giving up. */
  private static final int UNDECIDED_BUDGET = 4;

  private final Mediator mediator;
  private final long lastWork;

  /** A node costs a propagation for each word of its huge numbers. */
  private long hugeWords;

  private int undecided;
  private boolean exhausted;

  private Prover(Mediator mediator) {
    this.mediator = mediator;
    this.lastWork = work() + PROPAGATION_BUDGET + 100L * mediator.fd().variables().size();
  }

  /**
   * Draws the conclusions that cost too much to draw at every step. False if they refute it all.
   */
  public static boolean settle(Mediator mediator) {
    boolean wantsSimplex = mediator.projector().isOn() && OpenIntegers.anyVast(mediator.fd());
    if (wantsSimplex
        && !(mediator.projector().projectEverything() && mediator.engine().propagate())) {
      return false;
    }
    return mediator.reals().pending().isEmpty() || Isolator.tighten(mediator.reals());
  }

  /** Leaves the stores as they were. */
  public static Verdict verdict(Mediator mediator) {
    boolean plain = OpenIntegers.select(mediator.fd()) == null && !mediator.reals().hasNonlinear();
    return plain ? Verdict.PROVED : prove(mediator, witness -> {});
  }

  /** Like {@link #verdict}. If proved, it first shows the solution to the reader. */
  public static Verdict prove(Mediator mediator, Consumer<Witness> reader) {
    Verdict verdict = mediator.engine().tentatively(() -> new Prover(mediator).run(reader));
    return verdict == Verdict.UNDECIDED && OpenIntegers.anyHuge(mediator.fd())
        ? byLattice(mediator, reader)
        : verdict;
  }

  /** Where all is linear, the lattice search refutes it or says which integers to try. */
  private static Verdict byLattice(Mediator mediator, Consumer<Witness> reader) {
    List<Unknown> integers = Task.free(mediator.unknowns()).integers();
    SharedIncumbent own = new SharedIncumbent(Aim.FIRST, false, new Statistics(), found -> {});
    LatticeSearch search =
        LatticeSearch.of(
            Task.at(mediator, Sort.INT, null, false, integers), mediator.engine(), own);
    if (search == null || !search.run(LatticeSearch.SHORT_TURN)) {
      return Verdict.UNDECIDED;
    }
    FoundSolution found = own.best();
    if (found == null) {
      return Verdict.REFUTED;
    }
    boolean isProved =
        mediator
            .engine()
            .tentatively(
                () ->
                    fix(mediator, integers, found.values())
                        && new Prover(mediator).run(reader) == Verdict.PROVED);
    return isProved ? Verdict.PROVED : Verdict.UNDECIDED;
  }

  private static boolean fix(
      Mediator mediator, List<Unknown> integers, List<Witness.Value> values) {
    return IntStream.range(0, integers.size())
            .allMatch(
                i ->
                    mediator
                        .integer(integers.get(i))
                        .restrict(Span.point(Endpoint.of(values.get(i).low()))))
        && mediator.engine().propagate();
  }

  private Verdict run(Consumer<Witness> reader) {
    if (!settle(mediator)) {
      return Verdict.REFUTED;
    }
    Search search =
        new Search(mediator.engine(), this)
            .withBudget(NODE_BUDGET + mediator.fd().variables().size());
    while (undecided < UNDECIDED_BUDGET && search.next()) {
      if (exhausted) {
        return Verdict.UNDECIDED;
      }
      Witness witness = WitnessSearch.find(mediator.reals());
      witness = witness.verdict() == Verdict.UNDECIDED ? ExactRoots.prove(mediator) : witness;
      if (witness.isProved() && isConfirmed(witness)) {
        reader.accept(witness);
        return Verdict.PROVED;
      }
      undecided += witness.verdict() == Verdict.REFUTED ? 0 : 1;
    }
    return undecided > 0 || search.gaveUp() ? Verdict.UNDECIDED : Verdict.REFUTED;
  }

  /**
   * Without reals every propagator has seen its variables fixed, and the check would cost more than
   * the search for each solution of a listing. So there only tests make it.
   */
  private boolean isConfirmed(Witness witness) {
    if (!mediator.reals().variables().isEmpty()) {
      return SolutionCheck.confirms(mediator, witness);
    }
    assert SolutionCheck.confirms(mediator, witness);
    return true;
  }

  private long work() {
    return mediator.engine().statistics().propagations()
        + STALL_COST * mediator.projector().stalls();
  }

  @Override
  public @Nullable Choice choose() {
    IntVariable variable = OpenIntegers.select(mediator.fd());
    hugeWords += OpenIntegers.hugeWords(mediator.fd());
    exhausted = variable != null && work() + hugeWords > lastWork;
    return variable == null || exhausted
        ? null
        : OpenIntegers.around(variable, OpenIntegers.hint(mediator, variable));
  }
}
