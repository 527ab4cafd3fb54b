package dev.trestle.kernel;

/** State of up to three words that the {@link Trail} saves whole, without allocating. */
public interface Restorable {
  void restore(long first, long second, long third);
}
