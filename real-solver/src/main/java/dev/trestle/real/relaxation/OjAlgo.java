package dev.trestle.real.relaxation;

/** Keeps ojAlgo from printing a notice about hardware profiles on the user's standard output. */
public final class OjAlgo {
  private OjAlgo() {}

  /** Must come before the first use of the library. */
  public static void silence() {
    System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
  }
}
