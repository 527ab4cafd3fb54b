package dev.trestle.fd.flat;

import dev.trestle.fd.learning.Inequality;
import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Digraph;
import dev.trestle.kernel.IntList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Finds the literals that imply each other through clauses of two, and picks one to stand for each
 * class. That is how a Boolean that reifies an atom becomes its alias.
 */
final class Equivalences {
  private final int[] representatives;

  /** The preference is greater for a literal that must stay anyway. */
  Equivalences(FlatModel model, IntUnaryOperator preference) {
    int size = 2 * model.literals().count();
    Digraph graph = implications(model, size);
    int[] chosen = new int[graph.findComponents()];
    Arrays.fill(chosen, -1);
    for (int literal = 0; literal < size; literal++) {
      int component = graph.componentOf(literal);
      if (chosen[component] < 0
          || preference.applyAsInt(literal) > preference.applyAsInt(chosen[component])) {
        chosen[component] = literal;
      }
    }
    representatives = new int[size];
    for (int literal = 0; literal < size; literal += 2) {
      if (graph.componentOf(literal) == graph.componentOf(literal + 1)) {
        model.clause();
      }
      representatives[literal] = chosen[graph.componentOf(literal)];
      representatives[literal + 1] = representatives[literal] ^ 1;
    }
  }

  private static Digraph implications(FlatModel model, int size) {
    int[] first = new int[size];
    IntList targets = new IntList();
    IntList next = new IntList();
    for (int[] clause : model.clauses) {
      // Encodings pad their clauses with FALSE.
      int one = -1;
      int other = -1;
      int length = 0;
      for (int k = 0; k < clause.length && length <= 2; k++) {
        if (clause[k] != Literals.FALSE) {
          length += clause[k] == Literals.TRUE ? 3 : 1;
          other = one;
          one = clause[k];
        }
      }
      for (int side = 0; length == 2 && side < 2; side++) {
        int premise = (side == 0 ? one : other) ^ 1;
        targets.add(side == 0 ? other : one);
        next.add(first[premise]);
        first[premise] = targets.size();
      }
    }
    Digraph graph = new Digraph();
    for (int literal = 0; literal < size; literal++) {
      graph.addNode();
      for (int edge = first[literal]; edge != 0; edge = next.get(edge - 1)) {
        graph.addEdge(targets.get(edge - 1));
      }
    }
    return graph;
  }

  /** The number of literals that were looked at. Later ones stand for themselves. */
  int size() {
    return representatives.length;
  }

  int of(int literal) {
    return literal < representatives.length ? representatives[literal] : literal;
  }

  int ofTerm(int term) {
    return Inequality.isLiteral(term) ? ~of(~term) : term;
  }
}
