package dev.trestle.lang;

import java.io.Reader;
import java.io.Writer;
import java.nio.file.Path;

/** Where a goal's console is, and the folder that its file names are relative to. */
public record Surroundings(Reader input, Writer output, Path directory) {
  /** No input, output that goes nowhere, and the working directory. */
  public static Surroundings silent() {
    return new Surroundings(Reader.nullReader(), Writer.nullWriter(), Path.of(""));
  }
}
