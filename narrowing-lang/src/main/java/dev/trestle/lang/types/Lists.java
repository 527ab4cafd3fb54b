package dev.trestle.lang.types;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Letter;
import dev.trestle.herbrand.Symbol;
import dev.trestle.herbrand.TermNode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The symbols of lists and tuples, and conversions to and from lists. */
public final class Lists {
  public static final Compound NIL = Compound.of(new Symbol("[]", 0, 0));
  public static final Symbol CONS = new Symbol(":", 2, 1);
  public static final String TUPLE = "()";

  private static final Map<Integer, Symbol> TUPLES = new ConcurrentHashMap<>();

  static {
    Symbol.close(List.of(NIL.symbol(), CONS));
  }

  private Lists() {}

  public static Symbol tuple(int size) {
    return TUPLES.computeIfAbsent(
        size,
        unused -> {
          Symbol symbol = new Symbol(TUPLE, size, 0);
          Symbol.close(List.of(symbol));
          return symbol;
        });
  }

  public static TermNode of(List<? extends TermNode> elements) {
    TermNode list = NIL;
    for (int i = elements.size() - 1; i >= 0; i--) {
      list = new Compound(CONS, elements.get(i), list);
    }
    return list;
  }

  public static TermNode string(String text) {
    return of(text.codePoints().mapToObj(Letter::new).toList());
  }

  /** Adds the elements of the evaluated part of a list, and returns what follows them. */
  public static TermNode spine(TermNode list, List<TermNode> elements) {
    TermNode rest = TermNode.resolve(list);
    while (rest instanceof Compound cell && cell.symbol() == CONS) {
      elements.add(cell.argument(0));
      rest = TermNode.resolve(cell.argument(1));
    }
    return rest;
  }
}
