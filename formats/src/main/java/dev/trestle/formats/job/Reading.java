package dev.trestle.formats.job;

import dev.trestle.Model;
import dev.trestle.formats.flatzinc.FlatZinc;
import dev.trestle.formats.flatzinc.FlatZincReader;
import dev.trestle.formats.linear.LargeBounds;
import dev.trestle.formats.linear.LinearFile;
import dev.trestle.formats.linear.LpReader;
import dev.trestle.formats.linear.Misses;
import dev.trestle.formats.linear.MpsReader;
import dev.trestle.formats.linear.ToleranceRewriting;
import dev.trestle.formats.nl.NlModel;
import dev.trestle.formats.nl.NlReader;
import dev.trestle.formats.solution.SolutionReader;
import dev.trestle.formats.solution.SolutionValues;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Format;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a file, under the options of a job.
 *
 * @param largeBounds null unless it is MPS or LP
 * @param canBeLoosened whether the tolerance would allow more solutions if it applied everywhere
 */
record Reading(
    Contents contents,
    @Nullable FlatZinc flatZinc,
    @Nullable LargeBounds largeBounds,
    boolean canBeLoosened) {
  /** Stands in until the file has been read. */
  static Reading empty() {
    return new Reading(
        new Contents(new Model(), null, false, Map.of(), List.of()), null, null, false);
  }

  /** Unless it applies everywhere, the tolerance is only for numbers that look rounded. */
  static Reading of(
      Source source, Format format, JobOptions options, boolean everywhere, @Nullable Source start)
      throws IOException {
    Rational tolerance = options.tolerance(format);
    if (format == Format.FLATZINC) {
      if (options.maximize() != null) {
        throw source.error(
            1, 1, "--maximize and --minimize are for MPS and LP: FlatZinc states its own goal");
      }
      FlatZinc file = FlatZincReader.read(source, tolerance, everywhere);
      Contents contents = file.contents();
      hint(contents, start);
      return new Reading(contents, file, null, !everywhere && file.canBeLoosened());
    }
    if (format == Format.NL) {
      NlModel file = new NlModel(NlReader.read(source), tolerance, everywhere, options.maximize());
      hint(file.contents(), start);
      return new Reading(file.contents(), null, null, file.canBeLoosened());
    }
    LinearFile file = linear(source, format);
    if (options.maximize() != null) {
      file.overrideSense(options.maximize());
    }
    LargeBounds largeBounds = new LargeBounds(file);
    if (everywhere) {
      new ToleranceRewriting(file, tolerance).loosenAll();
    } else if (tolerance.signum() > 0) {
      new ToleranceRewriting(file, tolerance).loosenLongDecimals();
    }
    Contents contents = file.build();
    if (start != null) {
      SolutionValues values = SolutionReader.read(start, file.columnNames(), file::rowNames);
      new Misses(file, values).requireWithinBounds();
      values.hint(contents);
    }
    return new Reading(contents, null, largeBounds, !everywhere && tolerance.signum() > 0);
  }

  private static void hint(Contents contents, @Nullable Source start) throws IOException {
    if (start != null) {
      SolutionReader.read(start, contents.variables().keySet(), Set::of).hint(contents);
    }
  }

  static LinearFile linear(Source source, Format format) throws IOException {
    return format == Format.MPS ? MpsReader.read(source) : LpReader.read(source);
  }
}
