package dev.trestle.mediator.parallel;

import static java.util.Objects.requireNonNull;

import dev.trestle.fd.FdStore;
import dev.trestle.fd.IntVariable;
import dev.trestle.fd.domain.Endpoint;
import dev.trestle.fd.domain.Span;
import dev.trestle.fd.search.LabelingStrategy;
import dev.trestle.kernel.Brancher;
import dev.trestle.kernel.Choice;
import dev.trestle.kernel.Indexed;
import dev.trestle.real.program.Range;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a search into subproblems that survive propagation, by halving the largest again and again
 * (Régin, Rezgui and Malapert, 2013). It decides on the variables that the search itself would.
 */
final class Splitter {
  /**
   * Halving makes no more subproblems if one half fails, so the effort needs a limit of its own.
   */
  private static final int HALVINGS_PER_PART = 8;

  private static final LabelingStrategy FALLBACK =
      new LabelingStrategy(
          LabelingStrategy.Selection.WEIGHTED_DEGREE, LabelingStrategy.Split.BISECT, false);

  /** A subproblem, in a list that keeps the order of the search. */
  private static final class Part {
    Prefix prefix = Prefix.ROOT;
    @Nullable Part next;
    boolean refuted;

    /** The logarithm of the number of its assignments. */
    double size;

    /** Empty at a leaf. */
    List<Prefix> halves = List.of();
  }

  private final FdStore fd;
  private final List<IntVariable> variables;
  private final Map<Indexed, Integer> positions = new HashMap<>();
  private final Brancher brancher;
  private final BooleanSupplier cut;
  private final Queue<Part> largest =
      new PriorityQueue<>(Comparator.comparingDouble(part -> -part.size));
  private int alive;

  Splitter(FdStore fd, List<IntVariable> variables, Brancher brancher, BooleanSupplier cut) {
    this.fd = fd;
    this.variables = variables;
    this.brancher = brancher;
    this.cut = cut;
    for (int i = 0; i < variables.size(); i++) {
      positions.putIfAbsent(variables.get(i).representative(), i);
    }
  }

  List<Prefix> split(Prefix whole, int count) {
    Part first = new Part();
    become(first, whole);
    for (long left = (long) HALVINGS_PER_PART * count;
        left > 0 && alive < count && !largest.isEmpty();
        left--) {
      fd.engine().limits().check();
      Part part = largest.remove();
      List<Prefix> halves = part.halves;
      Part second = new Part();
      second.next = part.next;
      part.next = second;
      alive--;
      become(part, halves.get(0));
      become(second, halves.get(1));
    }
    return Stream.iterate(first, Objects::nonNull, part -> part.next)
        .filter(part -> !part.refuted)
        .map(part -> part.prefix)
        .toList();
  }

  private void become(Part part, Prefix prefix) {
    part.prefix = prefix;
    part.refuted = !fd.engine().tentatively(() -> examine(part));
    if (!part.refuted) {
      alive++;
      if (!part.halves.isEmpty()) {
        largest.add(part);
      }
    }
  }

  private boolean examine(Part part) {
    if (!(part.prefix.impose(variables) && cut.getAsBoolean() && fd.engine().propagate())) {
      return false;
    }
    part.size =
        variables.stream()
            .mapToDouble(variable -> Math.log((double) variable.representative().size()))
            .sum();
    Choice choice = brancher.choose();
    if (choice != null && !positions.containsKey(choice.subject())) {
      choice =
          FALLBACK
              .on(
                  fd,
                  variables.stream()
                      .map(IntVariable::representative)
                      .filter(variable -> variable.span().isFinite())
                      .toList())
              .choose();
    }
    part.halves = choice == null ? List.of() : halves(part.prefix, choice);
    return true;
  }

  /** The half with the choice's first branch comes first. One value would make too small a half. */
  private List<Prefix> halves(Prefix prefix, Choice choice) {
    IntVariable variable = (IntVariable) requireNonNull(choice.subject());
    Span whole = variable.span();
    Span first = choice.enterNext() ? variable.span() : whole;
    Endpoint end;
    if (whole.isFinite() && (first.isPoint() || first.equals(whole))) {
      end = whole.low().plus(whole.high()).floorDivide(Endpoint.of(2));
    } else {
      end = first.high().isBelow(whole.high()) ? first.high() : first.low().plus(-1);
    }
    Integer position = positions.get(variable);
    if (position == null || end.isBelow(whole.low()) || !end.isFinite() || whole.isPoint()) {
      return List.of();
    }
    Prefix low = prefix.then(position, new Range(null, end.toRational()));
    Prefix high = prefix.then(position, new Range(end.plus(1).toRational(), null));
    return end.isBelow(first.low()) ? List.of(high, low) : List.of(low, high);
  }
}
