package dev.trestle.search.exact;

import dev.trestle.fd.IntVariable;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Verdict;
import dev.trestle.mediator.Mediator;
import dev.trestle.mediator.parallel.Explorer;
import dev.trestle.mediator.parallel.FoundSolution;
import dev.trestle.mediator.parallel.Score;
import dev.trestle.mediator.parallel.SharedIncumbent;
import dev.trestle.mediator.parallel.Subtrees;
import dev.trestle.mediator.parallel.Summary;
import dev.trestle.model.expr.Unknown;
import dev.trestle.real.search.Witness;
import dev.trestle.real.search.WitnessSearch;
import dev.trestle.search.task.SearchRequest;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists or counts the solutions of a model that is in a mediator, depth first. */
public final class SolutionListing {
  private final Mediator mediator;
  private final SearchRequest request;
  private final List<Unknown> integers;

  public SolutionListing(Mediator mediator, SearchRequest request) {
    this.mediator = mediator;
    this.request = request;
    integers = request.integers();
  }

  /** Posts one solution for each assignment of the listed integers that cannot be refuted. */
  public Explorer all(List<Unknown> listed, SharedIncumbent incumbent) {
    return subtrees(
        listed,
        () -> {
          Stream.generate(listing(listed)).takeWhile(Objects::nonNull).forEach(incumbent::post);
          return Summary.NOTHING;
        });
  }

  /** Gives those solutions one by one, and then null. */
  public Supplier<@Nullable FoundSolution> listing(List<Unknown> listed) {
    Labeler labeler = labeler(listed);
    return () -> {
      FoundSolution found = null;
      while (found == null && labeler.next()) {
        found = listed.size() == integers.size() ? examineLeaf(null) : complete();
      }
      return found;
    };
  }

  public Explorer count() {
    return subtrees(integers, this::countLeaves);
  }

  private Summary countLeaves() {
    Labeler labeler = labeler(integers);
    // What is not listed is almost always fixed by what is, so only that is looked at.
    Set<IntVariable> unlisted = new LinkedHashSet<>(mediator.fd().variables().snapshot());
    SearchRequest.variables(mediator, integers).forEach(unlisted::remove);
    IntVariable[] others = unlisted.toArray(new IntVariable[0]);
    int known = mediator.fd().variables().size();
    long count = 0;
    while (labeler.next()) {
      boolean plain =
          mediator.reals().variables().isEmpty() && mediator.fd().variables().size() == known;
      for (int i = 0; plain && i < others.length; i++) {
        plain = others[i].isFixed();
      }
      count += plain || Prover.verdict(mediator) != Verdict.REFUTED ? 1 : 0;
    }
    return Summary.counted(count);
  }

  /** Posts the first solution that is proved. */
  public Subtrees first(SharedIncumbent incumbent) {
    return subtrees(
        integers,
        () ->
            post(firstOf(labeler(integers), Score.ANY), incumbent) == Verdict.UNDECIDED
                ? Summary.OPEN
                : Summary.NOTHING);
  }

  private Subtrees subtrees(List<Unknown> listed, Supplier<Summary> search) {
    return new Subtrees(
        mediator.fd(),
        () ->
            SearchRequest.variables(
                mediator,
                Stream.concat(
                        request.prescribed().stream().flatMap(phase -> phase.integers().stream()),
                        listed.stream())
                    .toList()),
        () -> brancher(listed),
        () -> true,
        search);
  }

  private Brancher brancher(List<Unknown> listed) {
    return request.brancher(mediator, SearchRequest.open(mediator, listed));
  }

  private Labeler labeler(List<Unknown> listed) {
    return new Labeler(mediator, brancher(listed), () -> true);
  }

  /** Posts a solution if it is proved. */
  public static Verdict post(@Nullable FoundSolution found, SharedIncumbent incumbent) {
    if (found != null && found.proved()) {
      incumbent.post(found);
    }
    return found == null ? Verdict.REFUTED : found.proved() ? Verdict.PROVED : Verdict.UNDECIDED;
  }

  /** The values of all the unknowns in a solution. */
  public List<Witness.Value> read(Witness witness) {
    return request.unknowns().stream().map(unknown -> mediator.valueIn(witness, unknown)).toList();
  }

  /** A proved solution at this node, or else one that cannot be refuted, or null. */
  public @Nullable FoundSolution examineLeaf(@Nullable Score score) {
    List<Witness.Value> values = new ArrayList<>();
    return switch (Prover.prove(mediator, witness -> values.addAll(read(witness)))) {
      case PROVED -> new FoundSolution(values, true, score);
      case UNDECIDED ->
          new FoundSolution(read(WitnessSearch.linearPart(mediator.reals())), false, score);
      case REFUTED -> null;
    };
  }

  /** Like {@link #examineLeaf}, after a search over the integers that are still open. */
  private @Nullable FoundSolution complete() {
    return mediator
        .engine()
        .tentatively(
            () ->
                firstOf(
                    new Labeler(
                        mediator, SearchRequest.open(mediator, integers), LabelingStrategy.AUTO),
                    null));
  }

  private @Nullable FoundSolution firstOf(Labeler search, @Nullable Score score) {
    FoundSolution unproved = null;
    while (search.next()) {
      FoundSolution found = examineLeaf(score);
      if (found != null && found.proved()) {
        return found;
      }
      unproved = found != null ? found : unproved;
    }
    return unproved;
  }
}
