package dev.trestle.lang.source;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Something wrong at a place in a program. Whoever catches it may go on to find more. */
public final class SourceError extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Place place;
  private final transient List<String> notes;

  /** Each note becomes a line under the excerpt. Empty ones are left out. */
  public SourceError(Place place, String message, String... notes) {
    super(message, null, false, false);
    this.place = place;
    this.notes = Arrays.stream(notes).filter(note -> !note.isEmpty()).toList();
  }

  /** The same error, with this note in place of its own unless the note is empty. */
  public SourceError noting(String note) {
    return note.isEmpty() ? this : new SourceError(place, String.valueOf(getMessage()), note);
  }

  /** The same error, with one more note in front of its own. */
  public SourceError alsoNoting(String note) {
    return new SourceError(
        place,
        String.valueOf(getMessage()),
        Stream.concat(Stream.of(note), notes.stream()).toArray(String[]::new));
  }

  public Place place() {
    return place;
  }

  public String render() {
    StringBuilder text = new StringBuilder(place + ": " + getMessage() + "\n" + place.excerpt());
    notes.forEach(note -> text.append("\n   ").append(note));
    return text.toString();
  }
}
