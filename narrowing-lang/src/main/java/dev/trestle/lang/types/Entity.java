package dev.trestle.lang.types;

/** What a lower-case name or an operator stands for. */
public sealed interface Entity permits Constructor, FunctionDefinition {
  String name();

  /** How many arguments it takes before something happens. */
  int arity();

  /** Its type. For a function that has no signature, inference must have run. */
  Scheme scheme();
}
