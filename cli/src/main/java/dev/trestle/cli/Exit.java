package dev.trestle.cli;

/** The exit statuses. */
enum Exit {
  FOUND(0),
  NONE(1),
  ERROR(2),
  LIMIT(3);

  final int code;

  Exit(int code) {
    this.code = code;
  }
}
