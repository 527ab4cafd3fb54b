package dev.trestle.cli;

import java.io.File;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** Tells the line editor where a goal ends, and what the word at the cursor may become. */
final class Editing implements Parser, Completer {
  private static final Pattern FILE_COMMAND =
      Pattern.compile("\\s*/(load|run|compile|save|cd|ls)[ (]+");

  private final Session session;
  private final Commands commands;

  /** A line, cut only around the word that ends at the cursor. */
  private record Line(String line, int cursor, String word) implements CompletingParsedLine {
    @Override
    public int wordCursor() {
      return word.length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word);
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return word.length();
    }

    @Override
    public int rawWordLength() {
      return word.length();
    }
  }

  Editing(Session session, Commands commands) {
    this.session = session;
    this.commands = commands;
  }

  @Override
  public ParsedLine parse(String line, int cursor, ParseContext context) {
    // An empty line ends a goal whatever it lacks, so that the error can be seen.
    // Only that ends a definition of several lines.
    if (context == ParseContext.ACCEPT_LINE
        && !line.endsWith("\n")
        && (commands.isIncomplete(line) || (line.contains("\n") && Commands.isDefinition(line)))) {
      throw new EOFError(-1, cursor, "the goal goes on");
    }
    Matcher command = FILE_COMMAND.matcher(line).region(0, cursor);
    int start = cursor;
    while (start > 0
        && (Character.isJavaIdentifierPart(line.charAt(start - 1))
            || (line.charAt(start - 1) == '/' && line.substring(0, start - 1).isBlank()))) {
      start--;
    }
    return new Line(
        line, cursor, line.substring(command.lookingAt() ? command.end() : start, cursor));
  }

  @Override
  public boolean isEscapeChar(char c) {
    return false;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    if (FILE_COMMAND.matcher(line.line()).region(0, line.cursor()).lookingAt()) {
      completeFile(line.word(), candidates);
    } else {
      (line.word().startsWith("/") ? commands.names() : session.program().names())
          .forEach(name -> candidates.add(new Candidate(name)));
    }
  }

  private void completeFile(String word, List<Candidate> candidates) {
    String folder = word.substring(0, word.lastIndexOf('/') + 1);
    File[] files =
        session
            .resolve(folder)
            .toAbsolutePath()
            .toFile()
            .listFiles(
                file ->
                    !file.isHidden() && (file.isDirectory() || file.getName().endsWith(".toy")));
    for (File file : files == null ? new File[0] : files) {
      String name = file.getName() + (file.isDirectory() ? "/" : "");
      candidates.add(
          new Candidate(folder + name, name, null, null, null, null, !file.isDirectory()));
    }
  }
}
