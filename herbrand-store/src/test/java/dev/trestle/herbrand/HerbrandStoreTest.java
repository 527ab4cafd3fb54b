package dev.trestle.herbrand;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Trail;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HerbrandStoreTest {
  private static final Symbol PAIR = new Symbol("pair", 2);
  private static final Symbol NEXT = new Symbol("next", 1);
  private static final List<TermNode> CONSTANTS =
      List.of(Compound.of(new Symbol("a", 0)), Compound.of(new Symbol("b", 0)), Numeral.of(7));

  private static final Theory NONE =
      new Theory() {
        @Override
        public TermNode simplify(Foreign term) {
          throw new AssertionError();
        }

        @Override
        public TermNode adopt(Foreign term) {
          throw new AssertionError();
        }

        @Override
        public boolean equate(TermNode left, TermNode right) {
          throw new AssertionError();
        }

        @Override
        public boolean separate(List<Pair> pairs) {
          throw new AssertionError();
        }
      };

  private final Trail trail = new Trail();
  private final HerbrandStore store = new HerbrandStore(trail, NONE);
  private final List<Variable> variables =
      List.of(new Variable(trail), new Variable(trail), new Variable(trail));

  private TermNode term(Random random, int depth) {
    int kind = random.nextInt(depth == 0 ? 4 : 6);
    if (kind < 4) {
      return kind < 3 ? variables.get(kind) : CONSTANTS.get(random.nextInt(3));
    }
    return Compound.of(PAIR, term(random, depth - 1), term(random, depth - 1));
  }

  private String text(TermNode term, List<TermNode> values) {
    if (term instanceof Variable) {
      return text(values.get(variables.indexOf(term)), values);
    }
    return term instanceof Compound c
        ? c.symbol()
            + IntStream.range(0, c.arity())
                .mapToObj(i -> text(c.argument(i), values))
                .toList()
                .toString()
        : term.toString();
  }

  @Test
  void acceptsExactlyTheGroundValuesThatSatisfyTheConstraints() {
    Random random = new Random(1);
    List<TermNode> universe =
        Stream.concat(
                CONSTANTS.stream(),
                Stream.of(Compound.of(PAIR, CONSTANTS.get(0), CONSTANTS.get(0))))
            .toList();
    for (int trial = 0; trial < 2000; trial++) {
      List<Pair> pairs =
          Stream.generate(() -> new Pair(term(random, 2), term(random, 2))).limit(3).toList();
      int equation = random.nextInt(5);
      long outer = trail.mark();
      boolean posted =
          IntStream.range(0, 3)
              .allMatch(
                  i ->
                      i == equation
                          ? store.unify(pairs.get(i).left(), pairs.get(i).right())
                          : store.differ(List.of(pairs.get(i)), null));
      for (int code = 0; code < 64; code++) {
        List<TermNode> values =
            List.of(universe.get(code & 3), universe.get(code >> 2 & 3), universe.get(code >> 4));
        boolean holds =
            IntStream.range(0, 3)
                .allMatch(
                    i ->
                        text(pairs.get(i).left(), values).equals(text(pairs.get(i).right(), values))
                            == (i == equation));
        long inner = trail.mark();
        assertEquals(
            holds,
            posted
                && IntStream.range(0, 3)
                    .allMatch(i -> store.unify(variables.get(i), values.get(i))));
        trail.undoTo(inner);
      }
      trail.undoTo(outer);
    }
  }

  @Test
  void aTermCannotContainItself() {
    assertTrue(
        store.differ(
            List.of(new Pair(variables.get(0), Compound.of(NEXT, variables.get(0)))), null));
    assertEquals(List.of(), store.pending());
    assertFalse(store.unify(variables.get(0), Compound.of(NEXT, variables.get(0))));
  }

  @Test
  void aBooleanDisequalityBinds() {
    assertTrue(store.differ(List.of(new Pair(variables.get(0), Compound.TRUE)), null));
    assertSame(Compound.FALSE, TermNode.resolve(variables.get(0)));
  }

  @Test
  void deepAndSharedTermsUnify() {
    TermNode left = variables.get(0);
    TermNode right = CONSTANTS.get(0);
    for (int i = 0; i < 300_000; i++) {
      left = i < 200 ? Compound.of(PAIR, left, left) : Compound.of(NEXT, left);
      right = i < 200 ? Compound.of(PAIR, right, right) : Compound.of(NEXT, right);
    }
    assertTrue(store.unify(variables.get(1), left) && store.unify(left, right));
    assertSame(CONSTANTS.get(0), TermNode.resolve(variables.get(0)));
  }
}
