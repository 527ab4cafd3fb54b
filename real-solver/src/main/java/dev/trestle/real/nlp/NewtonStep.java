package dev.trestle.real.nlp;

/**
 * A step in the variables and the multipliers of the rows, and in the slacks and duals of the ends.
 */
final class NewtonStep {
  final double[] lines;
  final double[] slacks;
  final double[] duals;

  NewtonStep(double[] lines, int ends) {
    this.lines = lines;
    slacks = new double[ends];
    duals = new double[ends];
  }
}
