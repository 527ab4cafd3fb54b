package dev.trestle.lang.machine;

import dev.trestle.kernel.Refusal;
import dev.trestle.lang.source.TextFiles;
import java.io.IOException;
import java.io.StringReader;
import java.io.Writer;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** The console and the files that a goal has open. Handles 0 and 1 are the console. */
public final class Streams implements AutoCloseable {
  /** Where the input comes from, and where files go. */
  public interface Device {
    /** The next UTF-16 unit, or -1 at the end. */
    int readConsole() throws IOException;

    /** The text of a file. The reader gets it from the disk. */
    String read(Path file, Function<Path, String> reader);

    Writer write(Path file, boolean append) throws IOException;

    /** Whether the input is that of an earlier run, and nothing is really written. */
    boolean isReplay();
  }

  /** Gives the next UTF-16 unit, or -1 at the end. */
  private interface Source {
    int read() throws IOException;
  }

  private final Device device;
  private final Path directory;
  private final Map<Long, Source> readers = new HashMap<>();
  private final Map<Long, Writer> writers = new HashMap<>();
  private final Map<Long, Integer> lookahead = new HashMap<>();
  private final Writer console;
  private long nextHandle = 2;
  private IntConsumer consoleCopy = codePoint -> {};

  /** File names are relative to the directory. */
  public Streams(Device device, Writer output, Path directory) {
    this.device = device;
    this.directory = directory;
    this.console = output;
    readers.put(0L, device::readConsole);
    writers.put(1L, output);
  }

  /** Shows a reader each character that is written to the console. */
  public void copyConsoleTo(IntConsumer reader) {
    consoleCopy = reader;
  }

  boolean isReplay() {
    return device.isReplay();
  }

  public String readTable(String name) {
    return device.read(path(name), TextFiles::readTable);
  }

  private Path path(String name) {
    try {
      return directory.resolve(name);
    } catch (InvalidPathException invalid) {
      throw new Refusal("this is not a file name: " + invalid.getReason());
    }
  }

  public long openForReading(String name) {
    readers.put(nextHandle, new StringReader(device.read(path(name), TextFiles::read))::read);
    return nextHandle++;
  }

  public long openForWriting(String name, boolean append) {
    try {
      writers.put(nextHandle, device.write(path(name), append));
      return nextHandle++;
    } catch (IOException problem) {
      throw new Refusal("cannot write " + name + ": " + TextFiles.cause(problem));
    }
  }

  /** The next code point, or -1 at the end. It stays there unless it is consumed. */
  public int read(long handle, boolean consume) {
    Source reader = readers.get(handle);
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
      if (handle == 1) {
        consoleCopy.accept(codePoint);
      }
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
