package dev.trestle.search.quadratic;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The neighbourhood of the tabu search. A move flips a loose variable, swaps two of those, changes
 * the choice of a group, or lets two groups exchange their resources. Each group keeps one member
 * at 1 throughout.
 */
final class TabuMoves {
  /** Swaps are tried among so many of the best flips in each direction. */
  private static final int SWAP_CANDIDATES = 8;

  /** Exchanges are tried for so many groups in one scan, each with all others. */
  private static final int EXCHANGED_GROUPS = 40;

  private final FlipGains gains;
  private final OneHotGroups groups;
  private final SplittableRandom random;

  /** By group, the member that is 1. */
  private final int[] chosen;

  /** By variable, the iteration from which it may be flipped again. */
  private final long[] freeFrom;

  private long iteration;

  // What the present scan goes by.
  private double pressure;
  private double penalty;
  private double aspiration;

  private final int[] move = new int[4];
  private final int[] best = new int[4];
  private int bestLength;
  private double bestChange;
  private int ties;

  // The best flips up and down, by rising change.
  private final int[][] candidates = new int[2][SWAP_CANDIDATES];
  private final double[][] candidateChanges = new double[2][SWAP_CANDIDATES];

  TabuMoves(FlipGains gains, OneHotGroups groups, SplittableRandom random) {
    this.gains = gains;
    this.groups = groups;
    this.random = random;
    freeFrom = new long[gains.point.length];
    chosen = groups.members.stream().mapToInt(this::anyOf).toArray();
    Arrays.stream(chosen).forEach(gains::flip);
  }

  private int anyOf(int[] some) {
    return some[random.nextInt(some.length)];
  }

  /** How many choices make a point. */
  int choices() {
    return chosen.length + groups.loose.length;
  }

  /** Goes to a point that has one member of each group at 1. */
  void moveTo(boolean[] point) {
    for (int j = 0; j < point.length; j++) {
      if (point[j] != gains.point[j]) {
        gains.flip(j);
      }
    }
    Arrays.fill(freeFrom, 0);
    findChosen();
  }

  private void findChosen() {
    for (int g = 0; g < chosen.length; g++) {
      int[] members = groups.members.get(g);
      for (int k = 0; !gains.point[chosen[g]]; k++) {
        chosen[g] = members[k];
      }
    }
  }

  /** Makes a random move. */
  void perturb(int tenure) {
    int g = random.nextInt(choices());
    bestLength = 0;
    if (g >= chosen.length) {
      best[bestLength++] = anyOf(groups.loose);
    } else if (setExchange(g, random.nextInt(chosen.length))) {
      keep(4);
    } else {
      move[0] = chosen[g];
      move[1] = anyOf(groups.members.get(g));
      keep(move[0] == move[1] ? 0 : 2);
    }
    apply(tenure);
  }

  /**
   * Makes the best move that is not tabu, or that ends below the aspiration level.
   *
   * @param newPressure the factor of the penalty
   * @param tenure a flip may not be undone for up to so many iterations
   */
  void step(double newPressure, double level, int tenure) {
    iteration++;
    pressure = newPressure;
    penalty = pressure * gains.penalty();
    aspiration = level - gains.cost() - penalty;
    bestChange = Double.POSITIVE_INFINITY;
    bestLength = 0;
    scanLoose();
    scanGroups();
    apply(tenure);
  }

  private void apply(int tenure) {
    for (int k = 0; k < bestLength; k++) {
      gains.flip(best[k]);
      freeFrom[best[k]] = iteration + 2 + random.nextInt(tenure);
    }
    findChosen();
  }

  private boolean isTabu(int variable) {
    return freeFrom[variable] > iteration;
  }

  private void scanLoose() {
    Arrays.fill(candidateChanges[0], Double.POSITIVE_INFINITY);
    Arrays.fill(candidateChanges[1], Double.POSITIVE_INFINITY);
    for (int j : groups.loose) {
      double change = gains.costChange(j);
      move[0] = j;
      if (gains.isConstrained(j)) {
        change += pressure * gains.penaltyChange(move, 1);
        nominate(j, change);
      }
      if (change <= bestChange) {
        judge(1, change, isTabu(j));
      }
    }
    gains.steps += 2L * groups.loose.length;
    for (int a = 0; a < SWAP_CANDIDATES && Double.isFinite(candidateChanges[0][a]); a++) {
      for (int b = 0; b < SWAP_CANDIDATES && Double.isFinite(candidateChanges[1][b]); b++) {
        move[0] = candidates[0][a];
        move[1] = candidates[1][b];
        consider(2, false);
      }
    }
  }

  private void nominate(int variable, double change) {
    int[] list = candidates[gains.point[variable] ? 1 : 0];
    double[] changes = candidateChanges[gains.point[variable] ? 1 : 0];
    int place = SWAP_CANDIDATES - 1;
    if (change < changes[place] && !isTabu(variable)) {
      for (; place > 0 && change < changes[place - 1]; place--) {
        list[place] = list[place - 1];
        changes[place] = changes[place - 1];
      }
      list[place] = variable;
      changes[place] = change;
    }
  }

  private void scanGroups() {
    int first = chosen.length > EXCHANGED_GROUPS ? random.nextInt(chosen.length) : 0;
    for (int k = 0; k < Math.min(chosen.length, EXCHANGED_GROUPS); k++) {
      int g = (first + k) % chosen.length;
      for (int other = k + 1; other < chosen.length && groups.hasResources(g); other++) {
        if (setExchange(g, (first + other) % chosen.length)) {
          consider(4, isTabu(move[1]) && isTabu(move[3]));
        }
      }
    }
    for (int g = 0; g < chosen.length; g++) {
      move[0] = chosen[g];
      for (int member : groups.members.get(g)) {
        move[1] = member;
        if (member != chosen[g]) {
          consider(2, isTabu(member));
        }
      }
    }
  }

  private boolean setExchange(int g, int h) {
    gains.steps += 20;
    move[0] = chosen[g];
    move[1] = groups.counterpart(g, chosen[h]);
    move[2] = chosen[h];
    move[3] = move[1] < 0 ? -1 : groups.counterpart(h, chosen[g]);
    return g != h && move[3] >= 0 && move[0] != move[1] && move[2] != move[3];
  }

  /** The constraints are looked at only if mending them all could make the move the best. */
  private void consider(int length, boolean isTabu) {
    double change = gains.costChange(move, length);
    if (change - penalty <= bestChange && (!isTabu || change - penalty < aspiration)) {
      judge(length, change + pressure * gains.penaltyChange(move, length), isTabu);
    }
  }

  private void judge(int length, double change, boolean isTabu) {
    if (change <= bestChange && (!isTabu || change < aspiration)) {
      ties = change < bestChange ? 1 : ties + 1;
      bestChange = change;
      gains.steps += 10;
      if (ties == 1 || random.nextInt(ties) == 0) {
        keep(length);
      }
    }
  }

  private void keep(int length) {
    System.arraycopy(move, 0, best, 0, length);
    bestLength = length;
  }
}
