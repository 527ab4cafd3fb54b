package dev.trestle.kernel;

/** The six ways to compare two numbers. */
public enum Relation {
  EQ("=="),
  NE("/="),
  LE("<="),
  LT("<"),
  GE(">="),
  GT(">");

  private final String symbol;

  Relation(String symbol) {
    this.symbol = symbol;
  }

  public String symbol() {
    return symbol;
  }

  /** Whether the relation holds between two numbers whose difference has this sign. */
  public boolean holds(int sign) {
    return switch (this) {
      case EQ -> sign == 0;
      case NE -> sign != 0;
      case LE -> sign <= 0;
      case LT -> sign < 0;
      case GE -> sign >= 0;
      case GT -> sign > 0;
    };
  }

  /** Whether the relation holds for every difference whose sign lies between these two. */
  public boolean holdsThroughout(int lowestSign, int highestSign) {
    return holds(lowestSign) && holds(highestSign) && (lowestSign * highestSign >= 0 || holds(0));
  }

  public Relation negated() {
    return switch (this) {
      case EQ -> NE;
      case NE -> EQ;
      case LE -> GT;
      case LT -> GE;
      case GE -> LT;
      case GT -> LE;
    };
  }

  /** The relation with its sides exchanged. */
  public Relation mirrored() {
    return switch (this) {
      case EQ, NE -> this;
      case LE -> GE;
      case LT -> GT;
      case GE -> LE;
      case GT -> LT;
    };
  }

  /** The relation after both sides are multiplied by a number of this sign. */
  public Relation scaledBy(int sign) {
    return sign < 0 ? mirrored() : this;
  }

  public boolean isStrict() {
    return this == LT || this == GT;
  }
}
