package dev.trestle.fd.flat;

import static dev.trestle.fd.learning.Inequality.asTerm;
import static dev.trestle.fd.learning.Inequality.isLiteral;
import static dev.trestle.fd.learning.Inequality.literalOf;
import static dev.trestle.fd.learning.Literals.negate;
import static dev.trestle.fd.learning.Literals.positive;

import dev.trestle.fd.learning.Literals;
import dev.trestle.kernel.Digraph;
import dev.trestle.kernel.IntList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Equivalent-literal substitution. Literals in one strongly connected component of the binary
 * implication graph are equal, and one <em>representative</em> stands for them all. So a Boolean
 * that reifies an atom becomes an alias of that atom.
 */
final class Equivalences {
  private final int[] representatives;

  /** In each class, the literal with the greatest preference becomes the representative. */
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
    for (int id = 0; positive(id) < size; id++) {
      int literal = positive(id);
      if (graph.componentOf(literal) == graph.componentOf(negate(literal))) {
        model.clause();
      }
      representatives[literal] = chosen[graph.componentOf(literal)];
      representatives[negate(literal)] = negate(representatives[literal]);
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
        int premise = negate(side == 0 ? one : other);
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
    return isLiteral(term) ? asTerm(of(literalOf(term))) : term;
  }
}
