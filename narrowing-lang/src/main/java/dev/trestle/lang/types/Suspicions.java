package dev.trestle.lang.types;

import dev.trestle.lang.source.Place;
import dev.trestle.lang.source.SourceError;
import java.util.ArrayList;
import java.util.List;

/** The likely causes of a type error in a group of rules, collected while they are checked. */
final class Suspicions {
  private record IntegerCall(Place place, String note) {}

  private final List<IntegerCall> calls = new ArrayList<>();
  private String general = "";

  /** Takes a note for any mismatch in these rules, unless the note is empty. */
  void add(String note) {
    general = note.isEmpty() ? general : note;
  }

  /** Takes a note for a real inside a call, unless the note is empty. Outer calls come first. */
  void addForReals(Place call, String note) {
    if (!note.isEmpty()) {
      calls.add(new IntegerCall(call, note));
    }
  }

  /** The error with the note that fits it best. */
  SourceError explain(SourceError error) {
    String message = String.valueOf(error.getMessage());
    Place place = error.place();
    for (int i = calls.size() - 1; i >= 0 && message.endsWith("`int`, but found `real`"); i--) {
      Place call = calls.get(i).place;
      if (call.file().equals(place.file())
          && call.start() <= place.start()
          && place.end() <= call.end()) {
        return error.alsoNoting(calls.get(i).note);
      }
    }
    return message.startsWith("type mismatch") ? error.noting(general) : error;
  }
}
