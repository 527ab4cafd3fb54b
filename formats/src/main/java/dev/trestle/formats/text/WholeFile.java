package dev.trestle.formats.text;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;

/** Writes a text file whole or not at all, by renaming a finished one into its place. */
public final class WholeFile {
  /** What there is to write. */
  public interface Text {
    void writeTo(Writer out) throws IOException;
  }

  private WholeFile() {}

  /** A name that ends in {@code .gz} gets a gzipped file. */
  public static void write(Path path, Text text) throws IOException {
    boolean gzipped = path.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    boolean exists = Files.exists(path);
    if (exists && !Files.isRegularFile(path)) {
      // A pipe or a device must not be replaced.
      write(Files.newOutputStream(path), gzipped, text);
      return;
    }
    Path target = exists ? path.toRealPath() : path;
    if (exists && !Files.isWritable(target)) {
      throw new java.nio.file.AccessDeniedException(path.toString());
    }
    Path draft = target.resolveSibling(".trestle-" + UUID.randomUUID());
    try {
      write(Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW), gzipped, text);
      if (exists && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void write(OutputStream file, boolean gzipped, Text text) throws IOException {
    try (file;
        Writer out =
            new BufferedWriter(
                new OutputStreamWriter(
                    gzipped ? new GZIPOutputStream(file) : file, StandardCharsets.UTF_8))) {
      text.writeTo(out);
    }
  }
}
