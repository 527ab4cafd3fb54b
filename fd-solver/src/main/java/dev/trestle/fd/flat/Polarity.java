package dev.trestle.fd.flat;

import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Works out in which direction the constraints push each literal and each view.
 *
 * <p>A defined literal that is only ever wanted true needs only to imply its definition (Plaisted
 * and Greenbaum, 1986; Feydy, Somogyi and Stuckey, 2011). Setting it to the truth of the definition
 * afterwards can only turn it from false to true, which breaks nothing.
 */
final class Polarity {
  private final Literals literals;
  private final Equivalences same;
  private final boolean[] wantedTrue;
  private final BitSet wantedLow = new BitSet();

  /** The definitions that lose a half, each before those that it rests on. */
  final List<Reification> weakened = new ArrayList<>();

  Polarity(FlatModel model, Equivalences same) {
    this.literals = model.literals();
    this.same = same;
    wantedTrue = new boolean[same.size()];
    want(Literals.TRUE);
    for (int[] clause : model.clauses) {
      if (!isTautology(clause)) {
        for (int literal : clause) {
          want(literal);
        }
      }
    }
    for (Inequality inequality : model.inequalities) {
      want(inequality.guard() ^ 1);
      wantLow(inequality, 0);
    }
  }

  private boolean isTautology(int[] clause) {
    return clause.length == 2 && same.of(clause[0]) == (same.of(clause[1]) ^ 1);
  }

  boolean isWanted(int literal) {
    return wantedTrue[same.of(literal)];
  }

  boolean isWantedLow(int view) {
    return wantedLow.get(view);
  }

  void want(int literal) {
    wantedTrue[same.of(literal)] = true;
  }

  /** Says that the literal matters both ways. */
  void keep(int literal) {
    want(literal);
    want(literal ^ 1);
  }

  void wantLow(int term) {
    if (Inequality.isLiteral(term)) {
      want(~term ^ 1);
    } else {
      wantedLow.set(term);
    }
  }

  private void wantLow(Inequality inequality, int flip) {
    for (int term : inequality.terms()) {
      wantLow(term ^ flip);
    }
  }

  /** Passes the wishes down through the definitions, from those that nothing else is defined by. */
  void settle(List<Reification> definitions) {
    int[] users = new int[same.size() / 2];
    @Nullable Reification[] defining = new Reification[users.length];
    for (Reification definition : definitions) {
      int id = same.of(definition.literal()) >> 1;
      if (defining[id] != null || literals.variable(2 * id) != null) {
        keep(definition.literal());
      }
      defining[id] = definition;
      forEachOperand(definition, operand -> users[operand]++);
    }
    Deque<Reification> ready = new ArrayDeque<>();
    Set<Reification> done = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Reification definition : definitions) {
      int literal = definition.literal();
      if (users[same.of(literal) >> 1] == 0
          || !definition.equals(defining[same.of(literal) >> 1])) {
        ready.add(definition);
      }
    }
    while (!ready.isEmpty()) {
      Reification definition = ready.remove();
      done.add(definition);
      passDown(definition);
      forEachOperand(
          definition,
          operand -> {
            Reification released = defining[operand];
            if (--users[operand] == 0 && released != null) {
              ready.add(released);
            }
          });
    }
    // What is left lies on a cycle or below one, so it could not be evaluated in order.
    for (Reification definition : definitions) {
      if (!done.contains(definition)) {
        keep(definition.literal());
        passDown(definition);
      }
    }
  }

  private void forEachOperand(Reification definition, IntConsumer action) {
    for (int term : definition.inequality().terms()) {
      if (Inequality.isLiteral(term)) {
        action.accept(same.of(~term) >> 1);
      }
    }
  }

  private void passDown(Reification definition) {
    boolean positive = isWanted(definition.literal());
    boolean negative = isWanted(definition.literal() ^ 1);
    boolean equation = definition.opposite() != null && (positive || negative);
    if (positive || equation) {
      wantLow(definition.inequality(), 0);
    }
    if (negative || equation) {
      wantLow(definition.inequality(), 1);
    }
    if ((!positive || !negative) && same.of(definition.literal()) > Literals.FALSE) {
      weakened.add(definition);
    }
  }
}
