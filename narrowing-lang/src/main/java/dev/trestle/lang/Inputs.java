package dev.trestle.lang;

import dev.trestle.kernel.Refusal;
import dev.trestle.lang.machine.Streams;
import dev.trestle.lang.source.TextFiles;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * What a goal has read from files and from the console. It lets the goal be run again on the same
 * data, without asking for them again and without changing anything.
 */
public final class Inputs {
  /** The most characters that are kept. It is the size of the largest file that can be read. */
  private static final long MAX_CHARACTERS = 64L << 20;

  /** What it costs to remember that a file was read, in characters. */
  private static final int COST_OF_ENTRY = 64;

  private final Path directory;

  /** What each file held, each time that it was read. */
  private final Map<Path, List<String>> files = new HashMap<>();

  private final StringBuilder typed = new StringBuilder();
  private boolean consoleEnded;
  private long size;

  /** Nothing has been read yet. File names are relative to the directory. */
  public Inputs(Path directory) {
    this.directory = directory;
  }

  /** Streams that really read and write, and keep here what they read. */
  Streams recording(Reader input, Writer output) {
    return new Streams(new Recording(input), output, directory);
  }

  /** Streams for one more run, which reads the same and whose output goes nowhere. */
  Streams replaying() {
    return new Streams(new Replaying(), Writer.nullWriter(), directory);
  }

  /** Counts what is to be kept, and drops everything once that is too much. */
  private boolean hasRoomFor(long characters) {
    size += characters;
    if (size > MAX_CHARACTERS + COST_OF_ENTRY) {
      files.clear();
      typed.setLength(0);
      return false;
    }
    return true;
  }

  private String keep(Path file, String text) {
    List<String> earlier = files.getOrDefault(key(file), List.of());
    boolean isSame = !earlier.isEmpty() && earlier.get(earlier.size() - 1).equals(text);
    String kept = isSame ? earlier.get(earlier.size() - 1) : text;
    if (hasRoomFor(COST_OF_ENTRY + (isSame ? 0L : text.length()))) {
      files.computeIfAbsent(key(file), unused -> new ArrayList<>()).add(kept);
    }
    return kept;
  }

  private void requireComplete() {
    if (!hasRoomFor(0)) {
      throw new Refusal(
          "the goal read more than " + (MAX_CHARACTERS >> 20) + " MB, which is too much to keep");
    }
  }

  private static Path key(Path file) {
    return file.toAbsolutePath().normalize();
  }

  private final class Recording implements Streams.Device {
    private final Reader console;

    Recording(Reader console) {
      this.console = console;
    }

    @Override
    public int readConsole() throws IOException {
      int c = console.read();
      consoleEnded = c < 0;
      if (c >= 0 && hasRoomFor(1)) {
        typed.append((char) c);
      }
      return c;
    }

    @Override
    public String read(Path file, Function<Path, String> reader) {
      return keep(file, reader.apply(file));
    }

    @Override
    public Writer write(Path file, boolean append) throws IOException {
      return Files.newBufferedWriter(
          file,
          StandardOpenOption.CREATE,
          StandardOpenOption.WRITE,
          append ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING);
    }

    @Override
    public boolean isReplay() {
      return false;
    }
  }

  /** With constraints switched off, a run may get further than the recorded one, and read more. */
  private final class Replaying implements Streams.Device {
    private final Map<Path, Integer> reads = new HashMap<>();

    /** The files whose whole content this run has written. */
    private final Map<Path, StringWriter> written = new HashMap<>();

    /** What this run has added to other files. */
    private final Map<Path, StringWriter> appended = new HashMap<>();

    /** How much had been added to each file when a recorded text of it was last read. */
    private final Map<Path, Integer> included = new HashMap<>();

    private int position;

    @Override
    public int readConsole() {
      requireComplete();
      if (position == typed.length() && !consoleEnded) {
        throw new Refusal("this reads from the console. Run the goal first, and then ask `/why`");
      }
      return position < typed.length() ? typed.charAt(position++) : -1;
    }

    @Override
    public String read(Path file, Function<Path, String> reader) {
      requireComplete();
      Path key = key(file);
      StringWriter own = written.get(key);
      if (own != null) {
        return TextFiles.withoutMark(own.toString());
      }
      String added = appended.getOrDefault(key, new StringWriter()).toString();
      List<String> texts = files.getOrDefault(key, List.of());
      int count = reads.merge(key, 1, Integer::sum);
      if (count <= texts.size()) {
        included.put(key, added.length());
        return texts.get(count - 1);
      }
      String last = texts.isEmpty() ? unread(file, reader) : texts.get(texts.size() - 1);
      return last + added.substring(included.getOrDefault(key, 0));
    }

    /** A file that the recorded run did not read. */
    private String unread(Path file, Function<Path, String> reader) {
      if (!Files.exists(file) && appended.containsKey(key(file))) {
        return "";
      }
      if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
        throw new Refusal("reading " + file + " would use it up, since it is a pipe or a device");
      }
      return reader.apply(file);
    }

    @Override
    public Writer write(Path file, boolean append) {
      if (!append) {
        written.put(key(file), new StringWriter());
      }
      return (written.containsKey(key(file)) ? written : appended)
          .computeIfAbsent(key(file), unused -> new StringWriter());
    }

    @Override
    public boolean isReplay() {
      return true;
    }
  }
}
