package dev.trestle.lang.types;

/** Small things that messages need. */
final class Words {
  private Words() {}

  static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
