package dev.trestle.search.local;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Draws moves that serve a purpose, such as mending a constraint. A wish for a cell that follows
 * others is passed down its definition to a decision (Niemetz, Preiner and Biere, 2017). A method
 * that returns true has left its move in {@link #cell} and {@link #value}.
 */
final class MoveGenerator {
  /** How many cells one draw may look at, beyond the terms of its first constraint. */
  private static final int FUEL = 200;

  /** How many more moves are made to flip a gate. */
  private static final int GATE_MOVES = 3;

  /** Wishes are passed down no deeper than this. */
  private static final int MAX_DEPTH = 60;

  /** A domain of at most this width is taken for a set of names, in which near means nothing. */
  private static final int SMALL_WIDTH = 8;

  /** Primes above any length, so that stepping by one of them visits every place once. */
  private static final int[] STRIDES = {
    1_000_000_007,
    1_000_000_009,
    998_244_353,
    1_234_567_891,
    2_147_483_647,
    715_827_883,
    433_494_437,
    982_451_653
  };

  private final Assignment assignment;
  private final SplittableRandom random;
  private final JumpValue jump = new JumpValue();
  private Cell cell = new Cell(-1, true, 0, 0);
  private double value;
  private @Nullable Cell gate;
  private int fuel;
  private int depth;
  private long tick;

  /** The value that the last move of a chain has left. Giving it to another cell makes a swap. */
  private double vacated = Double.NaN;

  MoveGenerator(Assignment assignment, SplittableRandom random) {
    this.assignment = assignment;
    this.random = random;
  }

  Cell cell() {
    return cell;
  }

  double value() {
    return value;
  }

  /** The outermost Boolean that the move is meant to flip. That may take further moves. */
  @Nullable Cell gate() {
    return gate;
  }

  SplittableRandom random() {
    return random;
  }

  /** Starts the next step of a search, at which some cells stop being tabu. */
  void tick() {
    tick++;
    vacated = Double.NaN;
  }

  /** Keeps a decision as it is for this tick and so many more. */
  void forbid(Cell decision, int tenure) {
    decision.tabuUntil = tick + tenure;
  }

  /** Makes a move on trial, and keeps later ones from taking it back. */
  void make(Cell decision, double newValue) {
    vacated = decision.value;
    forbid(decision, 0);
    assignment.move(decision, newValue);
  }

  /** Makes a move on trial, and a few more if these are needed to flip a gate. */
  void makeAll(Cell decision, double newValue, @Nullable Cell flipped) {
    double before = flipped == null ? 0 : flipped.value;
    make(decision, newValue);
    for (int k = 0;
        k < GATE_MOVES
            && flipped != null
            && flipped.value == before
            && drawToward(flipped, 1 - before);
        k++) {
      make(cell, value);
    }
  }

  /** Draws a move that lessens the violation of a constraint. */
  boolean drawRepair(SoftRow constraint) {
    fuel = FUEL + constraint.cells.length;
    boolean releasesFirst = random.nextInt(1 + Math.min(constraint.cells.length, 3)) == 0;
    return (releasesFirst && release(constraint))
        || satisfy(constraint)
        || (!releasesFirst && release(constraint));
  }

  /** Draws a move that brings a cell toward a target. */
  boolean drawToward(Cell goal, double target) {
    fuel = FUEL + 2 * goal.constraints.length;
    return seek(goal, target);
  }

  /** Draws any move. */
  boolean drawAny() {
    Cell[] decisions = assignment.network.decisions;
    fuel = FUEL;
    return change(decisions[random.nextInt(decisions.length)]);
  }

  /** A random cell whose cost could be lower, or null if none was hit. */
  @Nullable Cell drawCostly() {
    Cell[] priced = assignment.network.priced;
    for (int tried = 0; tried < Math.min(4 * priced.length, FUEL); tried++) {
      Cell costly = priced[random.nextInt(priced.length)];
      assignment.steps++;
      if (costly.cost > 0 ? costly.value > costly.low : costly.value < costly.high) {
        return costly;
      }
    }
    return null;
  }

  /** A random value at which a cell costs less than now. */
  double cheaperValue(Cell costly) {
    if (costly.isDecision() && costly.width() > 1 && random.nextBoolean()) {
      return jumpValue(costly);
    }
    double room = costly.cost > 0 ? costly.value - costly.low : costly.high - costly.value;
    return costly.reaching(costly.value - Math.copySign(randomStep(costly, room), costly.cost));
  }

  /** A length up to some room, about as likely to be of one order of magnitude as of another. */
  private double randomStep(Cell of, double room) {
    double longest = room > 1e9 ? 10 + 2 * Math.abs(of.value) : room;
    if (of.isInteger && longest <= 1) {
      return 1;
    }
    int halvings = of.isInteger ? Math.getExponent(longest) + 1 : 10;
    double step = Math.scalb(longest * (1 + random.nextDouble()), -random.nextInt(halvings + 1));
    return of.isInteger ? Math.max(1, Math.floor(step)) : step;
  }

  private double jumpValue(Cell decision) {
    assignment.steps += 4 + 2L * decision.constraints.length;
    return jump.of(decision, assignment.objectiveWeight, random);
  }

  /** Counts a step of the draw, and returns whether it may go on. */
  boolean spend() {
    assignment.steps++;
    return --fuel > 0;
  }

  void spend(int steps) {
    assignment.steps += steps;
  }

  /** A random step, below a length, that visits each place once when it wraps around. */
  int stride(int length) {
    return length <= 2 ? length - 1 : STRIDES[random.nextInt(STRIDES.length)] % length;
  }

  /** Brings the sum of a constraint to where it holds. */
  boolean satisfy(SoftRow constraint) {
    if (constraint.isNegated) {
      return changeTerm(constraint);
    }
    double end = constraint.sum > constraint.high ? constraint.high : constraint.low;
    return shift(constraint, end - constraint.sum);
  }

  /** Brings the sum of a constraint to where it does not hold. */
  boolean leaveRange(SoftRow constraint) {
    if (constraint.isNegated) {
      return shift(constraint, constraint.high - constraint.sum);
    }
    if (constraint.isEquation()) {
      return changeTerm(constraint);
    }
    double margin = 1e-3 / constraint.scale;
    double end =
        Double.isFinite(constraint.high) ? constraint.high + margin : constraint.low - margin;
    return shift(constraint, end - constraint.sum);
  }

  private boolean changeTerm(SoftRow constraint) {
    Cell[] cells = constraint.cells;
    for (int tried = 0; tried < Math.min(2 * cells.length, 8); tried++) {
      if (change(cells[random.nextInt(cells.length)])) {
        return true;
      }
    }
    return false;
  }

  private boolean release(SoftRow constraint) {
    Cell guard = constraint.guard;
    return guard != null && guard != constraint.owner && seek(guard, 1 - constraint.guardValue);
  }

  boolean shiftOrRelease(SoftRow constraint, double amount) {
    return (random.nextBoolean() && release(constraint)) || shift(constraint, amount);
  }

  /** Moves one term so that the sum changes by an amount, or as far that way as the term can. */
  boolean shift(SoftRow constraint, double amount) {
    Cell[] cells = constraint.cells;
    double[] coefficients = constraint.coefficients;
    int length = cells.length;
    int k = length <= 1 ? 0 : random.nextInt(length);
    int stride = stride(length);
    int tried = 0;
    boolean isFound = false;
    for (; tried < length && !isFound && fuel > 0; tried++) {
      Cell term = cells[k];
      boolean isUp = (amount > 0) == (coefficients[k] > 0);
      if ((isUp ? term.value < term.high : term.value > term.low) && term != constraint.owner) {
        isFound = moveTerm(term, term.value + amount / coefficients[k]);
      }
      k += k + stride >= length ? stride - length : stride;
    }
    assignment.steps += 2 + tried / 3;
    return isFound;
  }

  private boolean moveTerm(Cell term, double target) {
    if (term.definition == null && !term.isBoolean() && random.nextInt(4) == 0) {
      // An integer may also stop just short of the target.
      double other =
          random.nextBoolean() && term.isInteger ? term.nearest(target) : jumpValue(term);
      if ((other - term.value) * (target - term.value) > 0) {
        return propose(term, other);
      }
    }
    return seek(term, target);
  }

  /** Brings a cell to a target, or toward it. */
  boolean seek(Cell goal, double target) {
    double reachable = goal.reaching(target);
    if (!spend() || !((reachable - goal.value) * (target - goal.value) > 0)) {
      return false;
    }
    Definition definition = goal.definition;
    if (definition == null) {
      return propose(goal, reachable);
    }
    depth++;
    boolean isFound = depth < MAX_DEPTH && definition.invert(goal, reachable, this);
    depth--;
    if (isFound && definition instanceof Follower && goal.isBoolean()) {
      gate = goal;
    }
    return isFound;
  }

  /** Gives a cell any other value. */
  boolean change(Cell goal) {
    if (goal.isBoolean()) {
      return seek(goal, 1 - goal.value);
    }
    for (int tried = 0; tried < 4 && goal.tabuUntil < tick && spend(); tried++) {
      double other = otherValue(goal);
      if (other != goal.value) {
        return seek(goal, other);
      }
    }
    return false;
  }

  private double otherValue(Cell goal) {
    if (goal.isInteger
        && vacated == (double) (long) vacated
        && random.nextInt(5) < 2
        && goal.contains(vacated)) {
      return vacated;
    }
    double[] ranked = goal.valuesByCost;
    if (ranked != null && random.nextInt(8) > 0) {
      double draw = random.nextDouble();
      return ranked[(int) (ranked.length * draw * (ranked.length > SMALL_WIDTH ? draw * draw : 1))];
    }
    boolean isName = goal.tests != null || goal.dependents.length > 0;
    if (goal.isInteger
        && (goal.width() <= SMALL_WIDTH
            || (isName && goal.width() < 1e4 && random.nextInt(4) > 0))) {
      return goal.nearest(goal.low + random.nextInt((int) goal.width() + 1));
    }
    if (goal.definition == null && goal.constraints.length > 0 && random.nextBoolean()) {
      return jumpValue(goal);
    }
    double step = randomStep(goal, goal.width());
    return goal.reaching(goal.value + (random.nextBoolean() ? step : -step));
  }

  private boolean propose(Cell decision, double newValue) {
    cell = decision;
    gate = null;
    value = newValue;
    return decision.tabuUntil < tick && Math.abs(newValue - decision.value) > 1e-11;
  }
}
