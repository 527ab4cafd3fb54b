package dev.trestle.lang.source;

/** The text of a program or a goal, with every line ending turned into a line feed. */
public final class SourceFile {
  private final String name;
  private final String text;
  private final boolean library;

  public SourceFile(String name, String text, boolean library) {
    this.name = name;
    this.text = text.replace("\r\n", "\n").replace('\r', '\n');
    this.library = library;
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  /** Whether this is part of Trestle, and not something that the user wrote. */
  public boolean isLibrary() {
    return library;
  }
}
