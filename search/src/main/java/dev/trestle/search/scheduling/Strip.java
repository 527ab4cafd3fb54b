package dev.trestle.search.scheduling;

import dev.trestle.search.problem.Restriction;
import java.util.List;

/**
 * Rectangles that must not overlap, in a strip whose used length is to be least. Without such an
 * objective they just have to keep to their bounds. Sizes and places are in ticks.
 *
 * @param isMinimised whether the objective is {@code costPerTick} times the length, plus a constant
 */
record Strip(
    List<Piece> pieces,
    Choices choices,
    TimeRows times,
    boolean isMinimised,
    double costPerTick,
    double constant) {

  /**
   * One rectangle along one axis.
   *
   * @param variable its near side less the offset; negative for a constant
   * @param low the least place of the near side
   * @param limit the greatest place of the far side, in each mode of the piece
   * @param size in each mode of the piece
   */
  @SuppressWarnings("ArrayRecordComponent") // Nobody changes the arrays.
  record Extent(int variable, long offset, long low, long[] limit, long[] size) {}

  /**
   * A rectangle. Its choice, such as whether it is turned, decides its sizes.
   *
   * @param margin by mode, how far the length must reach past its far side
   */
  @SuppressWarnings("ArrayRecordComponent") // Nobody changes the array.
  record Piece(Extent along, Extent across, int choice, long[] margin) {}

  /**
   * A place for the near sides of each piece, and its mode.
   *
   * @param length the used length, or without an objective the greatest excess over a limit
   * @param fits whether all pieces keep to their limits
   */
  @SuppressWarnings("ArrayRecordComponent") // Nobody changes the arrays.
  record Layout(long[] along, long[] across, int[] modes, long length, boolean fits) {}

  /** Demands the places and modes of a layout. */
  void fix(Layout layout, Restriction restriction) {
    for (int p = 0; p < pieces.size(); p++) {
      Piece piece = pieces.get(p);
      choices.fix(piece.choice, layout.modes[p], restriction);
      fix(piece.along, layout.along[p], restriction);
      fix(piece.across, layout.across[p], restriction);
    }
  }

  private void fix(Extent extent, long place, Restriction restriction) {
    if (extent.variable >= 0) {
      times.fix(extent.variable, place - extent.offset, restriction);
    }
  }
}
