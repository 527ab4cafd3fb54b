package dev.trestle.kernel;

/**
 * State of up to three words that the {@link Trail} saves whole, without allocating. It is a class
 * because the JVM checks each store into an array of an interface by a search.
 */
public abstract class Restorable {
  public abstract void restore(long first, long second, long third);
}
