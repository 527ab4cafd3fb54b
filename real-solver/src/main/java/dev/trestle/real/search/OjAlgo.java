package dev.trestle.real.search;

/** Keeps ojAlgo from printing a notice about hardware profiles on the user's standard output. */
final class OjAlgo {
  private OjAlgo() {}

  /** Must come before the first use of the library. */
  static void silence() {
    System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
  }
}
