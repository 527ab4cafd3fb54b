package dev.trestle.mediator.expr;

/** Which solver a number belongs to. */
public enum Sort {
  INT,
  REAL
}
