package dev.trestle.search.scheduling;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.DisjointSets;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Diffn;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Unknown;
import dev.trestle.search.problem.Argument;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.ClauseList;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.Rows;
import dev.trestle.search.scheduling.Strip.Extent;
import dev.trestle.search.scheduling.Strip.Piece;
import dev.trestle.search.scheduling.TimeRows.Precedence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a {@link Strip} in a problem: in its one {@code diffn}, or in clauses that each put
 * one of two rectangles left of, right of, below or above the other.
 */
final class StripReader {
  /** A rectangle along one axis: its near side and its size. */
  private record Side(Argument place, Amount size) {}

  private final Problem problem;
  private final Choices choices;
  private final TimeRows times;

  /** The variable that is the length, or {@link Choices#NONE}. */
  private final int length;

  // By variable: the precedences from it to the length, and to time zero.
  private final Map<Integer, List<Amount>> toLength = new HashMap<>();
  private final Map<Integer, List<Amount>> toOrigin = new HashMap<>();

  private StripReader(Problem problem, BitSet amounts, boolean hasReals) {
    this.problem = problem;
    choices = new Choices(problem, amounts);
    times = new TimeRows(problem, choices, hasReals);
    LinearForm<Unknown> objective = problem.objective();
    boolean isOneVariable =
        objective != null
            && objective.size() == 1
            && objective.coefficient(0).signum() > 0
            && problem.nonlinearCost() == null;
    length = objective != null && isOneVariable ? objective.variable(0).index() : Choices.NONE;
  }

  /** Returns null if there are no such rectangles. */
  static @Nullable Strip read(Problem problem) {
    List<Global> packings =
        problem.globals().stream().filter(global -> global.definition() instanceof Diffn).toList();
    if (packings.size() == 1) {
      return readGlobal(problem, Argument.rowsOf(packings.get(0)));
    }
    ClauseList clauses = problem.clauses();
    if (!packings.isEmpty()
        || IntStream.range(0, clauses.size())
            .noneMatch(c -> clauses.end(c) - clauses.start(c) == 4)) {
      return null;
    }
    return new StripReader(problem, sizesInRows(problem), TimeRows.separatesReals(problem))
        .readClauses();
  }

  /** The 0/1 variables in guarded rows, which may say that a rectangle is turned. */
  private static BitSet sizesInRows(Problem problem) {
    Rows rows = problem.rows();
    BitSet bits = new BitSet();
    for (int i = 0; i < rows.size(); i++) {
      if (rows.guard(i) != Booleans.TRUE && rows.length(i) == 3) {
        IntStream.range(rows.start(i), rows.end(i))
            .map(rows::column)
            .filter(problem.variables()::isBoolean)
            .forEach(bits::set);
      }
    }
    return bits;
  }

  private static @Nullable Strip readGlobal(Problem problem, Argument[][] lists) {
    BitSet amounts = new BitSet();
    for (int list = 2; list < 4; list++) {
      Arrays.stream(lists[list])
          .mapToInt(Argument::variable)
          .filter(j -> j >= 0)
          .forEach(amounts::set);
    }
    StripReader reader = new StripReader(problem, amounts, false);
    List<List<Side>> rectangles = new ArrayList<>();
    for (int i = 0; i < lists[0].length; i++) {
      Amount width = reader.choices.amount(lists[2][i]);
      Amount height = reader.choices.amount(lists[3][i]);
      if (width == null || height == null) {
        return null;
      }
      rectangles.add(List.of(new Side(lists[0][i], width), new Side(lists[1][i], height)));
    }
    return reader.strip(rectangles);
  }

  /**
   * The coordinates that disjunctions compare fall into two axes. Presolve drops the sides that
   * cannot hold, so a clause may have fewer than four. Two coordinates belong to one rectangle if
   * they occur together in more clauses than with any other.
   */
  private @Nullable Strip readClauses() {
    DisjointSets axes = new DisjointSets(problem.variables().size());
    Map<Integer, Amount> sizes = new TreeMap<>();
    Map<Integer, Map<Integer, Integer>> together = new TreeMap<>();
    for (int c = 0; c < problem.clauses().size(); c++) {
      List<Precedence> sides = times.disjunction(c);
      if (sides == null || sides.size() > 4) {
        continue;
      }
      for (Precedence side : sides) {
        axes.join(side.from(), side.to());
        sizes.merge(side.from(), side.lag(), (a, b) -> a.inMode(0) >= b.inMode(0) ? a : b);
        for (Precedence other : sides) {
          together
              .computeIfAbsent(side.from(), unused -> new TreeMap<>())
              .merge(other.from(), 1, Integer::sum);
        }
      }
    }
    int[] roots = sizes.keySet().stream().mapToInt(axes::find).distinct().toArray();
    if (roots.length != 2) {
      return null;
    }
    List<List<Side>> rectangles = new ArrayList<>();
    BitSet paired = new BitSet();
    for (Map.Entry<Integer, Map<Integer, Integer>> entry : together.entrySet()) {
      int x = entry.getKey();
      int y =
          entry.getValue().entrySet().stream()
              .filter(
                  partner -> axes.find(x) == roots[0] && axes.find(partner.getKey()) == roots[1])
              .max(Map.Entry.comparingByValue())
              .map(Map.Entry::getKey)
              .orElse(-1);
      if (y >= 0 && !paired.get(y)) {
        paired.set(y);
        rectangles.add(List.of(side(x, sizes), side(y, sizes)));
      }
    }
    // A rectangle that spans the strip is compared along one axis only.
    BitSet lone = new BitSet();
    sizes.keySet().forEach(lone::set);
    rectangles.forEach(sides -> sides.forEach(side -> lone.clear(side.place.variable())));
    Side whole = new Side(new Argument(-1, 0), Amount.of(TimeRows.FAR));
    lone.stream()
        .mapToObj(
            j ->
                axes.find(j) == roots[0]
                    ? List.of(side(j, sizes), whole)
                    : List.of(whole, side(j, sizes)))
        .forEach(rectangles::add);
    return strip(rectangles);
  }

  private static Side side(int variable, Map<Integer, Amount> sizes) {
    return new Side(new Argument(variable, 0), requireNonNull(sizes.get(variable)));
  }

  private void readBounds() {
    Rows rows = problem.rows();
    for (int i = 0; i < rows.size(); i++) {
      Precedence arc =
          rows.guard(i) == Booleans.TRUE && rows.relation(i) != Relation.EQ
              ? times.precedence(i, 1)
              : null;
      if (arc != null && (arc.to() == TimeRows.ORIGIN || arc.to() == length)) {
        (arc.to() == TimeRows.ORIGIN ? toOrigin : toLength)
            .computeIfAbsent(arc.from(), unused -> new ArrayList<>())
            .add(arc.lag());
      }
    }
  }

  private @Nullable Strip strip(List<List<Side>> rectangles) {
    readBounds();
    long[] measured = new long[2];
    for (int axis = 0; axis < 2; axis++) {
      for (List<Side> sides : rectangles) {
        measured[axis] += toLength.containsKey(sides.get(axis).place.variable()) ? 1 : 0;
      }
    }
    int along = measured[1] > measured[0] ? 1 : 0;
    boolean isMinimised = measured[along] > 0 && measured[1 - along] == 0;
    List<Piece> pieces = new ArrayList<>();
    BitSet taken = new BitSet();
    for (List<Side> sides : rectangles) {
      Piece piece = piece(sides.get(along), sides.get(1 - along), isMinimised);
      if (piece == null || (piece.choice() != Choices.CONSTANT && taken.get(piece.choice()))) {
        return null;
      }
      taken.set(piece.choice());
      pieces.add(piece);
    }
    if (pieces.size() < 3 || !choices.arePossible()) {
      return null;
    }
    double costPerTick = isMinimised ? problem.cost(length) / (double) times.ticks : 0;
    double constant = problem.objectiveAt(new double[problem.variables().size()]);
    return new Strip(pieces, choices, times, isMinimised, costPerTick, constant);
  }

  private @Nullable Piece piece(Side along, Side across, boolean isMinimised) {
    int choice = Math.max(along.size.choice(), across.size.choice());
    Extent first = extent(along, choice);
    Extent second = extent(across, choice);
    if (first == null || second == null || first.size()[0] > TimeRows.MAX_TIME) {
      return null;
    }
    long[] margin = new long[choices.width(choice)];
    for (int mode = 0; mode < margin.length; mode++) {
      long reach = greatest(toLength, along.place, choice, mode) - along.place.offset();
      margin[mode] = isMinimised ? reach - first.size()[mode] : -first.limit()[mode];
      if (second.low() + second.size()[mode] > second.limit()[mode]) {
        choices.ruleOut(choice, mode);
      }
    }
    return new Piece(first, second, choice, margin);
  }

  private @Nullable Extent extent(Side side, int choice) {
    int j = side.place.variable();
    long offset = side.place.offset();
    long[] size = new long[choices.width(choice)];
    if (!(side.size.isConstant() || side.size.choice() == choice)
        || Math.abs(offset) > TimeRows.MAX_TIME
        || (j >= 0 && choices.of(j) != Choices.NONE)
        || (j >= 0 && times.ticks > 1 && problem.variables().isInteger(j))) {
      return null;
    }
    long high = j < 0 ? 0 : times.high(j);
    long low = j < 0 ? 0 : times.low(j) == -TimeRows.FAR ? Math.min(0, high) : times.low(j);
    long[] limit = new long[size.length];
    for (int mode = 0; mode < size.length; mode++) {
      size[mode] = side.size.inMode(mode);
      limit[mode] =
          Math.min(high, -greatest(toOrigin, side.place, choice, mode)) + offset + size[mode];
    }
    boolean hasSize = Arrays.stream(size).allMatch(s -> s > 0 && s <= TimeRows.FAR);
    return hasSize ? new Extent(j, offset, low + offset, limit, size) : null;
  }

  /** The greatest lag, in a mode, of the precedences that leave a variable. */
  private static long greatest(
      Map<Integer, List<Amount>> arcs, Argument from, int choice, int mode) {
    return arcs.getOrDefault(from.variable(), List.of()).stream()
        .filter(lag -> !from.isConstant() && (lag.isConstant() || lag.choice() == choice))
        .mapToLong(lag -> lag.inMode(mode))
        .max()
        .orElse(-TimeRows.FAR);
  }
}
