package dev.trestle.cli;

import java.io.BufferedReader;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;

/** One run of the command, in this process, on pipes. */
record Call(int status, String out, String err) {
  static Call of(String input, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            arguments,
            new Console(
                new BufferedReader(new StringReader(input)),
                new PrintWriter(out),
                new PrintWriter(err),
                false));
    return new Call(status, out.toString().replace("\r", ""), err.toString().replace("\r", ""));
  }
}
