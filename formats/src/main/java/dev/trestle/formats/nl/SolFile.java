package dev.trestle.formats.nl;

import dev.trestle.formats.text.Cursor;
import dev.trestle.formats.text.Source;
import dev.trestle.formats.text.WholeFile;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The answer that a solver gives to an {@code .nl} file. It is text even for a binary model, since
 * its readers go by what it starts with.
 *
 * @param message lines that are not blank
 * @param code AMPL's {@code solve_result_num}
 * @param values none, or one for each variable
 * @param duals none, or those of the constraints and perhaps more after them
 */
public record SolFile(List<String> message, int code, List<Rational> values, List<Rational> duals) {
  /** A reader wants three options at least, and these are what modelling tools write. */
  private static final List<Long> USUAL_OPTIONS = List.of(1L, 1L, 0L);

  /** It needs only the model's header, so it can be written even if reading was cut short. */
  public void write(Path path, Path model) throws IOException {
    Source source = new Source(model);
    try (Cursor cursor = source.open()) {
      NlHeader header = NlHeader.read(new NlInput(source, cursor));
      WholeFile.write(path, out -> write(out, header));
    }
  }

  private void write(Writer out, NlHeader header) throws IOException {
    assert values.isEmpty() || values.size() == header.variables();
    boolean echoes = header.options().size() >= USUAL_OPTIONS.size();
    List<Long> options = echoes ? header.options() : USUAL_OPTIONS;
    Rational tolerance = echoes ? header.boundTolerance() : null;
    List<Rational> rates = duals.isEmpty() ? duals : duals.subList(0, header.constraints());
    List<Object> lines = new ArrayList<>(message);
    lines.addAll(List.of("", "Options", options.size() + (tolerance == null ? 0 : 2)));
    lines.addAll(options);
    lines.addAll(List.of(header.constraints(), rates.size(), header.variables(), values.size()));
    if (tolerance != null) {
      lines.add(tolerance.doubleValue());
    }
    rates.forEach(rate -> lines.add(rate.doubleValue()));
    values.forEach(value -> lines.add(value.doubleValue()));
    lines.add("objno 0 " + code);
    for (Object line : lines) {
      out.write(line + "\n");
    }
  }
}
