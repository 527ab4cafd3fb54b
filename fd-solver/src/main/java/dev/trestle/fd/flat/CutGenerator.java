package dev.trestle.fd.flat;

import dev.trestle.fd.learning.Inequality;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;

/**
 * Finds valid inequalities that a point of the LP violates, of which there are too many to list.
 */
@FunctionalInterface
public interface CutGenerator {
  /** The point gives the value of a literal, from 0 to 1. */
  void separate(IntToDoubleFunction point, Consumer<Inequality> cuts);
}
