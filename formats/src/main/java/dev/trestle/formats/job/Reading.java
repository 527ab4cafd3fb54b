package dev.trestle.formats.job;

import dev.trestle.Model;
import dev.trestle.RealExpr;
import dev.trestle.formats.flatzinc.FlatZinc;
import dev.trestle.formats.flatzinc.FlatZincReader;
import dev.trestle.formats.linear.LargeBounds;
import dev.trestle.formats.linear.LinearFile;
import dev.trestle.formats.linear.LpReader;
import dev.trestle.formats.linear.Misses;
import dev.trestle.formats.linear.MpsReader;
import dev.trestle.formats.linear.ToleranceRewriting;
import dev.trestle.formats.nl.NlFile;
import dev.trestle.formats.nl.NlModel;
import dev.trestle.formats.nl.NlReader;
import dev.trestle.formats.solution.SolutionReader;
import dev.trestle.formats.solution.SolutionValues;
import dev.trestle.formats.text.Contents;
import dev.trestle.formats.text.Format;
import dev.trestle.formats.text.Source;
import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a file, under the options of a job.
 *
 * @param largeBounds null unless it is MPS or LP
 * @param canBeLoosened whether the tolerance would allow more solutions if it applied everywhere
 * @param looksRounded whether the rows of MPS or LP still have long decimals
 * @param rows the sums of the rows of MPS or LP, if a tool will want their values
 */
record Reading(
    Contents contents,
    @Nullable FlatZinc flatZinc,
    @Nullable LargeBounds largeBounds,
    boolean canBeLoosened,
    boolean looksRounded,
    Map<String, RealExpr> rows) {
  /** PuLP prints 13 digits, of which the last two are zeros by chance once in a hundred times. */
  private static final int TOOL_DIGITS = 11;

  private static final Rational GREATEST_CLOSED_GAP = Rational.of(1, 1_000_000_000);

  Reading(Contents contents, @Nullable FlatZinc flatZinc, boolean canBeLoosened) {
    this(contents, flatZinc, null, canBeLoosened, false, Map.of());
  }

  /**
   * The gap that counts as closed. The slack of rounded rows gives many solutions that differ only
   * in the last digits of their objectives, and telling those apart would take long and mean
   * nothing.
   */
  Rational closedGap(Rational tolerance) {
    return looksRounded ? Collections.min(List.of(tolerance, GREATEST_CLOSED_GAP)) : Rational.ZERO;
  }

  /** Stands in until the file has been read. */
  static Reading empty() {
    return new Reading(new Contents(new Model(), null, false, Map.of(), List.of()), null, false);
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
      return new Reading(contents, file, !everywhere && file.canBeLoosened());
    }
    if (format == Format.NL) {
      NlFile written = NlReader.read(source);
      if (options.origin() == Origin.TOOL_RELAXING) {
        written.relax();
      }
      NlModel file = new NlModel(written, tolerance, everywhere, options.maximize());
      hint(file.contents(), start);
      return new Reading(file.contents(), null, file.canBeLoosened());
    }
    return ofLinear(linear(source, format), options, tolerance, everywhere, start);
  }

  private static Reading ofLinear(
      LinearFile file,
      JobOptions options,
      Rational tolerance,
      boolean everywhere,
      @Nullable Source start)
      throws IOException {
    boolean forTool = options.origin() != Origin.PERSON;
    if (options.origin() == Origin.TOOL_RELAXING) {
      file.relax();
    }
    Supplier<Map<String, RealExpr>> rows = forTool ? file.sums() : Map::of;
    if (options.maximize() != null) {
      file.overrideSense(options.maximize());
    }
    LargeBounds largeBounds = new LargeBounds(file);
    if (everywhere) {
      new ToleranceRewriting(file, tolerance).loosenAll();
    } else if (tolerance.signum() > 0) {
      new ToleranceRewriting(file, tolerance)
          .loosenLongDecimals(forTool ? TOOL_DIGITS : ToleranceRewriting.ROUNDED_DIGITS);
    }
    Contents contents = file.build();
    if (start != null) {
      SolutionValues values = SolutionReader.read(start, file.columnNames(), file::rowNames);
      if (forTool) {
        values.hintWhatFits(contents);
      } else {
        new Misses(file, values).requireWithinBounds();
        values.hint(contents);
      }
    }
    return new Reading(
        contents,
        null,
        largeBounds,
        !everywhere && tolerance.signum() > 0,
        ToleranceRewriting.hasLongDecimals(file),
        rows.get());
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
