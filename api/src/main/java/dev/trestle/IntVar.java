package dev.trestle;

/** An integer variable of a {@link Model}. */
public sealed class IntVar extends IntExpr permits BoolVar {
  private final String name;

  IntVar(String name, Operand operand) {
    super(operand);
    this.name = name;
  }

  /** Returns the name that the variable was given. */
  public String name() {
    return name;
  }

  @Override
  public String toString() {
    return name;
  }
}
