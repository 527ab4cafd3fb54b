package dev.trestle.lang.types;

import dev.trestle.herbrand.Symbol;
import java.util.List;

/** A data constructor. Its fields are types over the parameters of its data type. */
public final class Constructor implements Entity {
  private final Symbol symbol;
  private final DataType owner;
  private final List<Type> fields;

  Constructor(Symbol symbol, DataType owner, List<Type> fields) {
    this.symbol = symbol;
    this.owner = owner;
    this.fields = fields;
  }

  public DataType owner() {
    return owner;
  }

  public Symbol symbol() {
    return symbol;
  }

  @Override
  public String name() {
    return symbol.name();
  }

  @Override
  public int arity() {
    return fields.size();
  }

  @Override
  public Scheme scheme() {
    Type type = owner.self();
    for (int i = fields.size() - 1; i >= 0; i--) {
      type = Type.function(fields.get(i), type);
    }
    return new Scheme(owner.parameters, type);
  }

  /** The type of a field in a value of the given type. */
  public Type field(int position, Type.Applied whole) {
    return new Scheme(owner.parameters, fields.get(position)).with(whole.arguments());
  }

  /** Whether the library keeps it from programs. */
  public boolean isPrivate() {
    return owner.isLibrary && name().endsWith("'");
  }

  /**
   * Whether it makes the rows of the library's tables, which are shown without their bookkeeping.
   */
  public boolean isRowOfTable() {
    return owner.isLibrary && name().equals("csvRowAt");
  }
}
