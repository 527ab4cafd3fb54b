package dev.trestle.herbrand;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Trail;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A symbol applied to arguments. Up to two are held inline, so a list cell is a single object. */
public final class Compound extends TermNode {
  public static final Compound FALSE = of(new Symbol("false", 0, 0));
  public static final Compound TRUE = of(new Symbol("true", 0, 1));

  static {
    Symbol.close(List.of(FALSE.symbol, TRUE.symbol));
  }

  private final Symbol symbol;
  private final @Nullable TermNode first;

  /** The second argument, or past two arguments a {@link Rest} with all but the first. */
  private final @Nullable TermNode second;

  private static final class Rest extends TermNode {
    final TermNode[] arguments;

    Rest(TermNode[] arguments) {
      this.arguments = arguments;
    }
  }

  /** For a symbol with at most two arguments. */
  public Compound(Symbol symbol, @Nullable TermNode first, @Nullable TermNode second) {
    this.symbol = symbol;
    this.first = first;
    this.second = second;
  }

  /** Keeps the array, which the caller must not change afterwards. */
  public static Compound of(Symbol symbol, TermNode... arguments) {
    return switch (arguments.length) {
      case 0 -> new Compound(symbol, null, null);
      case 1 -> new Compound(symbol, arguments[0], null);
      case 2 -> new Compound(symbol, arguments[0], arguments[1]);
      default -> new Compound(symbol, arguments[0], new Rest(arguments));
    };
  }

  public static Compound of(boolean truth) {
    return truth ? TRUE : FALSE;
  }

  /** The symbol applied to fresh variables. */
  public static Compound skeleton(Symbol symbol, Trail trail) {
    if (symbol == TRUE.symbol || symbol == FALSE.symbol) {
      return of(symbol == TRUE.symbol);
    }
    TermNode[] arguments = new TermNode[symbol.arity()];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = new Variable(trail);
    }
    return of(symbol, arguments);
  }

  public Symbol symbol() {
    return symbol;
  }

  public int arity() {
    return symbol.arity();
  }

  public TermNode argument(int position) {
    if (position == 0) {
      return requireNonNull(first);
    }
    return second instanceof Rest rest ? rest.arguments[position] : requireNonNull(second);
  }
}
