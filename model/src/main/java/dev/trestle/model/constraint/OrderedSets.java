package dev.trestle.model.constraint;

import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.Relation;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Sort;
import java.util.ArrayList;
import java.util.List;

/**
 * Special ordered sets of reals (SOS1 and SOS2), as formulas whose only atoms say that a member is
 * zero.
 */
public final class OrderedSets {
  private OrderedSets() {}

  private static TermNode isZero(TermNode member) {
    return Formulas.compare(Sort.REAL, member, Relation.EQ, Numeral.of(0));
  }

  /** At most one member is not zero. */
  public static TermNode ofTypeOne(List<TermNode> members) {
    if (members.size() == 2) {
      return Formulas.or(isZero(members.get(0)), isZero(members.get(1)));
    }
    return Ints.le(
        Numeral.of(members.size() - 1L),
        Ints.sum(members.size(), i -> Exprs.indicator(isZero(members.get(i)))));
  }

  /**
   * At most two members are not zero, and they are neighbours. The pairs of neighbours are numbered
   * by a Gray code, and each bit of the chosen pair's number zeroes the members whose two pairs
   * both have the other bit (Vielma and Nemhauser, 2011). Those two numbers differ in one bit, so a
   * member is spared only if one of them is the chosen one.
   */
  public static TermNode ofTypeTwo(List<TermNode> members) {
    List<TermNode> zero = members.stream().map(OrderedSets::isZero).toList();
    int lastPair = members.size() - 2;
    List<TermNode> choices = new ArrayList<>();
    for (int bit = 0; lastPair >> bit > 0; bit++) {
      List<List<TermNode>> sides = List.of(new ArrayList<>(), new ArrayList<>());
      for (int i = 0; i < members.size(); i++) {
        int before = grayBit(Math.max(i - 1, 0), bit);
        if (before == grayBit(Math.min(i, lastPair), bit)) {
          sides.get(before).add(zero.get(i));
        }
      }
      choices.add(Formulas.or(Formulas.all(sides.get(0)), Formulas.all(sides.get(1))));
    }
    return Formulas.all(choices);
  }

  private static int grayBit(int number, int bit) {
    return ((number ^ (number >> 1)) >> bit) & 1;
  }
}
