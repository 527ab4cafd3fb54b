package dev.trestle;

/** An integer or a real, for the sums that take either. */
public sealed interface NumExpr permits IntExpr, RealExpr {
  /** Returns the same number as a real. */
  RealExpr toReal();
}
