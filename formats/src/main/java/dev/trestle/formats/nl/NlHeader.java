package dev.trestle.formats.nl;

import dev.trestle.number.Rational;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The first ten lines of a file, which are always text.
 *
 * @param options AMPL's own, which a solution file repeats
 * @param boundTolerance one more of those, if the second option is 3
 * @param integers the variables that are integers
 * @param jacobianEntries how many terms the linear parts of the constraints have
 * @param gradientEntries the same for the objectives
 */
record NlHeader(
    List<Long> options,
    @Nullable Rational boundTolerance,
    int variables,
    int constraints,
    int objectives,
    int logicalConstraints,
    int definedVariables,
    BitSet integers,
    int jacobianEntries,
    int gradientEntries) {
  private static final int MAX_OPTIONS = 9;

  /** How the header names the order of bytes with the greatest first. */
  private static final int BIG_ENDIAN = 2;

  /** Leaves the input at the first segment, in text or in binary. */
  static NlHeader read(NlInput in) throws IOException {
    String start = "'g' or 'b', with which an .nl file starts";
    char letter = in.letter(start);
    char kind = Character.toLowerCase(letter);
    if ("gbzh".indexOf(kind) < 0) {
      throw in.expected(start, letter);
    }
    List<Long> options = new ArrayList<>();
    int count = in.hasMore() ? in.within(0, MAX_OPTIONS, "the number of options") : 0;
    while (options.size() < count) {
      options.add(in.hasMore() ? in.integer("an option") : 0);
    }
    Rational boundTolerance = null;
    if (count >= 2 && options.get(1) == 3) {
      boundTolerance = in.hasMore() ? in.number("a tolerance") : Rational.ZERO;
    }
    in.skipLine();
    int[] sizes = line(in, 3, 6, "the numbers of variables, constraints and objectives");
    line(in, 2, 6, "the numbers of non-linear constraints and objectives");
    line(in, 2, 2, "the numbers of network constraints");
    int[] nonlinear = line(in, 2, 3, "the numbers of non-linear variables");
    int arithmetic = line(in, 2, 4, "the numbers of network variables and functions")[2];
    if (kind != 'g' && arithmetic > BIG_ENDIAN) {
      throw in.error("the numbers of this binary file are not IEEE doubles: write it as text");
    }
    int[] discrete = line(in, 2, 5, "the numbers of discrete variables");
    BitSet integers = integers(in, sizes[0], nonlinear, discrete);
    int[] entries = line(in, 2, 2, "the numbers of linear terms");
    line(in, 2, 2, "the lengths of the longest names");
    int[] common = line(in, 5, 5, "the numbers of defined variables");
    if (kind != 'g') {
      in.goOnInBinary(
          new NlInput.Binary(kind == 'h' ? 8 : 4, kind == 'b' ? 4 : 2, arithmetic == BIG_ENDIAN));
    }
    int defined = common[0] + common[1] + common[2] + common[3] + common[4];
    return new NlHeader(
        options,
        boundTolerance,
        sizes[0],
        sizes[1],
        sizes[2],
        sizes[5],
        defined,
        integers,
        entries[0],
        entries[1]);
  }

  /** Old files leave out the last numbers of a line, which are then zero. */
  private static int[] line(NlInput in, int least, int most, String what) throws IOException {
    int[] counts = new int[most];
    for (int k = 0; k < most && (k < least || in.hasMore()); k++) {
      counts[k] = in.count(what);
    }
    in.skipLine();
    return counts;
  }

  /**
   * The variables come in four groups: non-linear in both constraints and objectives, only in
   * constraints, only in objectives, and linear. Each group has its integers last.
   */
  private static BitSet integers(NlInput in, int variables, int[] nonlinear, int[] discrete)
      throws IOException {
    int[] ends = {nonlinear[2], nonlinear[0], Math.max(nonlinear[0], nonlinear[1]), variables};
    int[] counts = {discrete[2], discrete[3], discrete[4], discrete[0] + discrete[1]};
    BitSet integers = new BitSet();
    for (int k = 0; k < ends.length; k++) {
      if (ends[k] - counts[k] < (k == 0 ? 0 : ends[k - 1])) {
        throw in.error(
            "the numbers of non-linear and discrete variables do not fit "
                + variables
                + " variables");
      }
      integers.set(ends[k] - counts[k], ends[k]);
    }
    return integers;
  }
}
