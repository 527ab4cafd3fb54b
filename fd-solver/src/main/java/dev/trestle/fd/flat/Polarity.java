package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Inequality.opposite;
import static dev.trestle.fd.learning.Literals.idOf;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Literals.positive;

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
 * Polarity analysis for half reification. A literal is <em>wanted</em> if making it false could
 * violate a constraint, and a view is <em>wanted low</em> if raising it could.
 *
 * <p>If only one side of a reified literal is wanted, it needs only to imply its definition
 * (Plaisted and Greenbaum, 1986; Feydy, Somogyi and Stuckey, 2011). At a leaf it is then set to the
 * truth of the definition. That can only turn it from false to true, which violates nothing.
 */
final class Polarity {
  private final Literals literals;
  private final Equivalences same;
  private final boolean[] wantedTrue;
  private final BitSet wantedLow = new BitSet();

  /** The definitions that are only half reified, each before those that it depends on. */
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
      want(negate(inequality.guard()));
      wantLow(inequality);
    }
  }

  private boolean isTautology(int[] clause) {
    return clause.length == 2 && same.of(clause[0]) == negate(same.of(clause[1]));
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
    want(negate(literal));
  }

  void wantLow(int term) {
    if (isLiteral(term)) {
      want(negate(literalOf(term)));
    } else {
      wantedLow.set(term);
    }
  }

  private void wantLow(Inequality inequality) {
    for (int term : inequality.terms()) {
      wantLow(term);
    }
  }

  private void wantHigh(Inequality inequality) {
    for (int term : inequality.terms()) {
      wantLow(opposite(term));
    }
  }

  /** Passes polarities from each defined literal to its operands, in topological order. */
  void settle(List<Reification> definitions) {
    int[] users = new int[same.size() / 2];
    @Nullable Reification[] defining = new Reification[users.length];
    for (Reification definition : definitions) {
      int id = idOf(same.of(definition.literal()));
      if (defining[id] != null || literals.variable(positive(id)) != null) {
        keep(definition.literal());
      }
      defining[id] = definition;
      forEachOperand(definition, operand -> users[operand]++);
    }
    Deque<Reification> ready = new ArrayDeque<>();
    Set<Reification> done = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Reification definition : definitions) {
      int literal = definition.literal();
      if (users[idOf(same.of(literal))] == 0
          || !definition.equals(defining[idOf(same.of(literal))])) {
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
      if (isLiteral(term)) {
        action.accept(idOf(same.of(literalOf(term))));
      }
    }
  }

  private void passDown(Reification definition) {
    boolean positive = isWanted(definition.literal());
    boolean negative = isWanted(negate(definition.literal()));
    boolean equation = definition.opposite() != null && (positive || negative);
    if (positive || equation) {
      wantLow(definition.inequality());
    }
    if (negative || equation) {
      wantHigh(definition.inequality());
    }
    if ((!positive || !negative) && same.of(definition.literal()) > Literals.FALSE) {
      weakened.add(definition);
    }
  }
}
