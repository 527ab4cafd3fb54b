package dev.trestle;

/** A real variable of a {@link Model}. */
public final class RealVar extends RealExpr {
  private final String name;

  RealVar(String name, Operand operand) {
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
