package dev.trestle.model.expr;

/** Which solver a number belongs to. */
public enum Sort {
  INT,
  REAL
}
