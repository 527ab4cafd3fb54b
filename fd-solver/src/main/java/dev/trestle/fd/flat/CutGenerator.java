package dev.trestle.fd.flat;

import dev.trestle.fd.learning.Inequality;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;

/**
 * A constraint's own cut separator: it finds valid inequalities that an LP point violates, where
 * there are too many to list.
 */
@FunctionalInterface
public interface CutGenerator {
  /** The point gives the value of a literal, from 0 to 1. */
  void separate(IntToDoubleFunction point, Consumer<Inequality> cuts);
}
