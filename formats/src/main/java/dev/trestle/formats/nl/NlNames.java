package dev.trestle.formats.nl;

import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The names in the {@code .col} and {@code .row} files beside a model, or else those that its text
 * uses: v0, C0, L0 and O0.
 *
 * @param rows the constraints, the logical constraints and the objectives
 */
record NlNames(List<String> variables, List<String> rows, int firstObjective) {
  static NlNames of(NlFile file, List<String> warnings) throws IOException {
    NlHeader header = file.header;
    List<String> variables = numbered("v", header.variables()).toList();
    List<String> rows =
        Stream.of(
                numbered("C", header.constraints()),
                numbered("L", header.logicalConstraints()),
                numbered("O", header.objectives()))
            .flatMap(names -> names)
            .toList();
    return new NlNames(
        read(file.source, ".col", variables, warnings),
        read(file.source, ".row", rows, warnings),
        header.constraints() + header.logicalConstraints());
  }

  String objective(int index) {
    return rows.get(firstObjective + index);
  }

  private static Stream<String> numbered(String letter, int count) {
    return IntStream.range(0, count).mapToObj(k -> letter + k);
  }

  /** A file that does not fit may be left from an older model, so it is not an error. */
  private static List<String> read(
      Source model, String extension, List<String> defaults, List<String> warnings)
      throws IOException {
    Path path = Path.of(model.name().replaceFirst("(?i)(\\.nl)?(\\.gz)?$", "") + extension);
    if (!Files.isRegularFile(path)) {
      return defaults;
    }
    Source source = new Source(path, model::checkpoint);
    int count = defaults.size();
    List<String> names = new ArrayList<>();
    try (Cursor cursor = source.open()) {
      for (cursor.skipBlanks(); cursor.peek() >= 0; cursor.skipBlanks()) {
        names.add(cursor.takeWhile(unused -> true).strip());
      }
    }
    if (names.size() != count || Set.copyOf(names).size() < count) {
      warnings.add(source.warning("ignored, since the model needs " + count + " different names"));
      return defaults;
    }
    return names;
  }
}
