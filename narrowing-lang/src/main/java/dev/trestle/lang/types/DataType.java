package dev.trestle.lang.types;

import dev.trestle.herbrand.Compound;
import dev.trestle.herbrand.Symbol;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A type constructor, with its data constructors if it has any. Compared by identity. */
public final class DataType {
  public static final DataType INT = new DataType("int", 0);
  public static final DataType REAL = new DataType("real", 0);
  public static final DataType CHAR = new DataType("char", 0);
  public static final DataType BOOL = new DataType("bool", 0);
  public static final DataType FUNCTION = new DataType("->", 2);
  public static final DataType LIST = new DataType("[]", 1);

  private static final Map<Integer, DataType> TUPLES = new ConcurrentHashMap<>();

  static {
    BOOL.add(Compound.FALSE.symbol(), List.of());
    BOOL.add(Compound.TRUE.symbol(), List.of());
    LIST.add(Lists.NIL.symbol(), List.of());
    LIST.add(Lists.CONS, List.of(LIST.parameters.get(0), LIST.self()));
  }

  final String name;
  boolean isLibrary;
  final List<Type.Var> parameters = new ArrayList<>();
  private final List<Constructor> constructors = new ArrayList<>();

  DataType(String name, int arity) {
    this.name = name;
    for (int i = 0; i < arity; i++) {
      parameters.add(new Type.Var(null, Type.Bound.NONE));
    }
  }

  static DataType tuple(int size) {
    return TUPLES.computeIfAbsent(
        size,
        unused -> {
          DataType tuple = new DataType("()", size);
          tuple.add(Lists.tuple(size), List.copyOf(tuple.parameters));
          return tuple;
        });
  }

  public String name() {
    return name;
  }

  public List<Constructor> constructors() {
    return constructors;
  }

  Type self() {
    return new Type.Applied(this, List.copyOf(parameters));
  }

  Constructor add(Symbol symbol, List<Type> fields) {
    Constructor constructor = new Constructor(symbol, this, fields);
    constructors.add(constructor);
    symbol.declare(constructor);
    return constructor;
  }
}
