package dev.trestle.cli;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/**
 * The three standard streams, in UTF-8.
 *
 * @param interactive whether a person is at both input and output
 */
record Console(BufferedReader in, PrintWriter out, PrintWriter err, boolean interactive) {
  static Console standard() {
    return new Console(
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)),
        writer(FileDescriptor.out),
        writer(FileDescriptor.err),
        isTerminal());
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8)));
  }

  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    java.io.Console console = System.console();
    try {
      // From Java 22 on there may be a console even on a pipe.
      return console != null
          && (Runtime.version().feature() < 22
              || (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException missing) {
      return false;
    }
  }

  /** Writes a line at once. Returns false if nobody reads the output any more. */
  boolean print(String line) {
    out.println(line);
    return !out.checkError();
  }

  void error(String message) {
    out.flush();
    err.println(message);
    err.flush();
  }
}
