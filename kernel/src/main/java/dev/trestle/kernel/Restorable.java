package dev.trestle.kernel;

/**
 * State of up to three words that the {@link Trail} saves without allocating. It is a class and not
 * an interface, since the JVM checks a store into an array of an interface type more slowly.
 */
public abstract class Restorable {
  public abstract void restore(long first, long second, long third);
}
