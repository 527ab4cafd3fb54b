package dev.trestle.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.RealExpr;
import dev.trestle.Result;
import dev.trestle.Status;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads text as if it were a file. */
record Samples(Path folder) {
  ModelFile read(String name, byte[] content) throws IOException {
    return ModelFile.read(Files.write(folder.resolve(name), content));
  }

  ModelFile read(String name, String text) throws IOException {
    return read(name, text.getBytes(StandardCharsets.UTF_8));
  }

  /** The status and the objective of a file, which must have a solution that fits if it has any. */
  static String solve(ModelFile file) {
    Result result = file.solve();
    result
        .solution()
        .ifPresent(solution -> assertEquals(List.of(), file.model().violations(solution)));
    return result.status() == Status.UNBOUNDED ? "UNBOUNDED" : result.toString();
  }

  /** The least and the greatest value that a variable can take. */
  static String range(ModelFile file, String name) {
    RealExpr variable = file.variables().get(name);
    return Stream.of(file.model().minimize(variable), file.model().maximize(variable))
        .map(
            result ->
                result.status() == Status.UNBOUNDED
                    ? "inf"
                    : result.objective().orElseThrow().toString())
        .collect(Collectors.joining(".."));
  }

  void assertRefused(String name, String text, int line, String cause) {
    FormatException fault = assertThrows(FormatException.class, () -> read(name, text));
    assertEquals(line, fault.line(), fault.getMessage());
    assertTrue(fault.getMessage().contains(cause), fault.getMessage());
  }

  /** No proper beginning of a file may pass for a whole one. */
  void assertEveryCutIsRefused(String name, String text) {
    for (int length = 0; length < text.stripTrailing().length(); length++) {
      String cut = text.substring(0, length);
      assertThrows(FormatException.class, () -> read(name, cut), cut);
    }
  }
}
