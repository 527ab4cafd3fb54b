package dev.trestle.herbrand;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The name at the root of a compound. Two symbols are the same only if they are one object. */
public class Symbol {
  private final String name;
  private final int arity;
  private final int tag;
  private List<Symbol> family = List.of();
  private @Nullable Object declaration;

  /** A symbol of an open type, which has endlessly many values. */
  public Symbol(String name, int arity) {
    this(name, arity, -1);
  }

  /** The constructor with this position in a closed type. See {@link #close}. */
  public Symbol(String name, int arity, int tag) {
    this.name = name;
    this.arity = arity;
    this.tag = tag;
  }

  /** Declares that these are all the constructors of one type, in the order of their tags. */
  public static void close(List<Symbol> constructors) {
    List<Symbol> family = List.copyOf(constructors);
    for (Symbol constructor : family) {
      constructor.family = family;
    }
  }

  public final String name() {
    return name;
  }

  public final int arity() {
    return arity;
  }

  public final int tag() {
    return tag;
  }

  /** All the constructors of this symbol's type, or none if the type is open. */
  public final List<Symbol> family() {
    return family;
  }

  /** What the language knows about this constructor. The store only carries it along. */
  public final @Nullable Object declaration() {
    return declaration;
  }

  public final void declare(Object newDeclaration) {
    declaration = newDeclaration;
  }

  @Override
  public final String toString() {
    return name;
  }
}
