package dev.trestle.cli;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Refusal;
import dev.trestle.lang.Definitions;
import dev.trestle.lang.Program;
import dev.trestle.lang.ProgramException;
import dev.trestle.lang.source.TextFiles;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Saves the definitions of the prompt, to a new file or after the text of a loaded one. Nothing
 * that a file held is ever lost, and a file is written whole or not at all.
 */
final class SavedFiles {
  /** What a file held before anything was saved to it, and what it should hold now. */
  private record Contents(String own, String latest) {}

  private final Map<Path, Contents> writable = new HashMap<>();
  private List<Path> loaded = List.of();

  /** Starts afresh, since what a saved file holds is no longer the prompt's once it is loaded. */
  void noteLoad(List<Path> files, Program program) {
    loaded = files;
    writable.clear();
    for (Path file : files) {
      writable.put(identity(file), new Contents(program.textOf(file), program.textOf(file)));
    }
  }

  /** Throws an {@link IllegalArgumentException} that says why nothing was written. */
  void save(Path file, Definitions definitions) {
    Path identity = identity(file);
    Contents known = writable.get(identity);
    if (Files.exists(file) && known == null) {
      throw new IllegalArgumentException(
          file + " exists already; load it first to add to it, or choose another name");
    }
    String own = known == null ? "" : known.own;
    try {
      if (known != null && Files.exists(file) && !TextFiles.read(file).equals(known.latest)) {
        throw new IllegalArgumentException(
            file + " has been changed meanwhile; /reload first, or choose another name");
      }
      String text = text(file, own, definitions);
      replace(identity, text);
      writable.put(identity(file), new Contents(own, text));
    } catch (IOException problem) {
      throw new IllegalArgumentException(
          "cannot write " + file + ": " + TextFiles.cause(problem), problem);
    } catch (Refusal unreadable) {
      throw new IllegalArgumentException(unreadable.getMessage(), unreadable);
    }
  }

  /** A loaded file includes the others only if it needs them, since they may include it. */
  private String text(Path file, String own, Definitions definitions) {
    List<Path> others =
        loaded.stream().filter(other -> !identity(other).equals(identity(file))).toList();
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    ProgramException fault = null;
    for (List<Path> included :
        List.of(others.size() < loaded.size() ? List.<Path>of() : others, others)) {
      String text = joined(own, definitions.asFile(folder, included));
      try {
        Program.parse(file.toString(), text);
        return text;
      } catch (ProgramException misfit) {
        fault = misfit;
      }
    }
    throw new IllegalArgumentException(
        "nothing was written, since the file would not load:\n"
            + requireNonNull(fault).getMessage());
  }

  /** Includes and fixities stay the prompt's after a load, so the file may have them already. */
  private static String joined(String own, String added) {
    String lineEnd = own.contains("\r\n") ? "\r\n" : "\n";
    return own
        + (own.isEmpty() || own.endsWith("\n") ? "" : lineEnd)
        + added
            .lines()
            .filter(
                line ->
                    !line.matches("(include|infix[lr]?) .*") || own.lines().noneMatch(line::equals))
            .map(line -> line + lineEnd)
            .collect(Collectors.joining());
  }

  /** The text goes to a file beside it first, so that a full disk leaves the old one as it was. */
  private static void replace(Path file, String text) throws IOException {
    Path draft =
        file.resolveSibling("." + file.getFileName() + "." + ProcessHandle.current().pid());
    try {
      if (Files.exists(file)) {
        if (!Files.isWritable(file)) {
          throw new AccessDeniedException(file.toString());
        }
        Files.copy(file, draft, StandardCopyOption.COPY_ATTRIBUTES);
      }
      Files.writeString(draft, text);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static Path identity(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException missing) {
      return file.toAbsolutePath().normalize();
    }
  }
}
