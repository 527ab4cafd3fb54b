package dev.trestle.lang;

import dev.trestle.lang.source.TextFiles;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;

/**
 * The files of a program as they were first read, so that another process can load it without them.
 */
final class Sources implements Serializable {
  private static final long serialVersionUID = 1;

  /** The identity is the same for all paths to one file. */
  record Text(String text, String identity) implements Serializable {}

  private final HashMap<String, Text> texts = new HashMap<>();
  private final HashMap<String, Boolean> present = new HashMap<>();

  /** Throws a {@link Refusal} if the file cannot be read. */
  Text read(Path path) {
    return texts.computeIfAbsent(
        path.toString(), unused -> new Text(TextFiles.read(path), identity(path).toString()));
  }

  boolean exists(Path path) {
    return present.computeIfAbsent(path.toString(), unused -> Files.exists(path));
  }

  private static Path identity(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException pipe) {
      return path.toAbsolutePath();
    }
  }
}
