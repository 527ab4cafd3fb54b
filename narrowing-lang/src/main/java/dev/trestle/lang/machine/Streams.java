package dev.trestle.lang.machine;

import dev.trestle.kernel.Refusal;
import dev.trestle.lang.source.TextFiles;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The console and the files that a goal has open. Handles 0 and 1 are the console. */
public final class Streams implements AutoCloseable {
  private final Path directory;
  private final Map<Long, Reader> readers = new HashMap<>();
  private final Map<Long, Writer> writers = new HashMap<>();
  private final Map<Long, Integer> lookahead = new HashMap<>();
  private final Writer console;
  private long nextHandle = 2;

  /** File names are relative to the directory. */
  public Streams(Reader input, Writer output, Path directory) {
    this.directory = directory;
    this.console = output;
    readers.put(0L, input);
    writers.put(1L, output);
  }

  public Path path(String name) {
    try {
      return directory.resolve(name);
    } catch (InvalidPathException invalid) {
      throw new Refusal("this is not a file name: " + invalid.getReason());
    }
  }

  public long openForReading(String name) {
    readers.put(nextHandle, new StringReader(TextFiles.read(path(name))));
    return nextHandle++;
  }

  public long openForWriting(String name, boolean append) {
    try {
      writers.put(
          nextHandle,
          Files.newBufferedWriter(
              path(name),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE,
              append ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING));
      return nextHandle++;
    } catch (IOException problem) {
      throw new Refusal("cannot write " + name + ": " + TextFiles.cause(problem));
    }
  }

  /** The next code point, or -1 at the end. It stays there unless it is consumed. */
  public int read(long handle, boolean consume) {
    Reader reader = readers.get(handle);
    if (reader == null) {
      throw new Refusal("this file is not open for reading");
    }
    Integer next = lookahead.remove(handle);
    try {
      if (handle == 0) {
        console.flush();
      }
      int c = next != null ? next : reader.read();
      if (next == null && Character.isHighSurrogate((char) c)) {
        c = Character.toCodePoint((char) c, (char) reader.read());
      }
      if (!consume) {
        lookahead.put(handle, c);
      }
      return c;
    } catch (IOException problem) {
      throw new Refusal("cannot read: " + TextFiles.cause(problem));
    }
  }

  public void write(long handle, int codePoint) {
    Writer writer = writers.get(handle);
    if (writer == null) {
      throw new Refusal("this file is not open for writing");
    }
    try {
      writer.write(Character.toChars(codePoint));
      if (handle == 1 && codePoint == '\n') {
        writer.flush();
      }
    } catch (IOException problem) {
      throw new Refusal("cannot write: " + TextFiles.cause(problem));
    }
  }

  public void close(long handle) {
    readers.remove(handle);
    Writer writer = writers.remove(handle);
    try {
      if (writer != null && handle == 1) {
        writer.flush();
      } else if (writer != null) {
        writer.close();
      }
    } catch (IOException problem) {
      throw new Refusal("cannot write: " + TextFiles.cause(problem));
    }
  }

  @Override
  public void close() {
    List.copyOf(writers.keySet()).forEach(this::close);
  }
}
