package dev.trestle.kernel;

/** A variable with a number that is unique in its store and gives terms their order. */
public interface Indexed {
  int index();
}
