package dev.trestle.search.scheduling;

import dev.trestle.search.scheduling.Strip.Layout;
import dev.trestle.search.scheduling.Strip.Piece;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Packs a {@link Strip} by best fit on a skyline (Burke, Kendall and Whitwell, 2004). The lowest
 * gap gets the piece that matches most of its walls (Leung et al., 2011), and the order of the
 * pieces breaks ties. A gap that nothing fits into is raised to its lower neighbour.
 */
final class Skyline {
  private static final long WALL = 4 * TimeRows.FAR;

  /** The score of a piece that fills the gap and is level with both neighbours. */
  private static final int PERFECT = 4;

  /** With more pieces, a gap is offered to the first so many that fit, and to no others. */
  private static final int MAX_CANDIDATES = 200;

  /** A piece in one of its modes. Its width is across the strip. */
  record Shape(
      int piece, int mode, long width, long length, long left, long right, long low, long margin) {}

  /** How many pieces and gaps it has looked at. The owner may reset that. */
  long visits;

  private final List<Piece> pieces;
  private final long left;
  private final long right;
  private final long floor;

  // Each segment has a level, from its edge up to the next edge. The first and last are walls.
  private final long[] edges;
  private final long[] levels;
  private int segments;

  // The last packing, by piece.
  private final Shape[] placed;
  private final long[] along;
  private final long[] across;

  private final Shape[] shapes;

  Skyline(Strip strip) {
    pieces = strip.pieces();
    List<Piece> narrow = pieces.stream().filter(piece -> !spans(piece)).toList();
    left = narrow.stream().mapToLong(piece -> piece.across().low()).min().orElse(0);
    right = narrow.stream().flatMapToLong(p -> Arrays.stream(p.across().limit())).max().orElse(1);
    floor = pieces.stream().mapToLong(piece -> piece.along().low()).min().orElse(0);
    edges = new long[2 * pieces.size() + 4];
    levels = new long[edges.length];
    along = new long[pieces.size()];
    across = new long[along.length];
    placed = new Shape[along.length];
    shapes =
        IntStream.range(0, along.length)
            .boxed()
            .flatMap(
                p ->
                    Arrays.stream(strip.choices().modes(pieces.get(p).choice()))
                        .mapToObj(mode -> shape(p, mode)))
            .toArray(Shape[]::new);
  }

  private static boolean spans(Piece piece) {
    return piece.across().size()[0] == TimeRows.FAR;
  }

  private Shape shape(int p, int mode) {
    Piece piece = pieces.get(p);
    boolean spans = spans(piece);
    return new Shape(
        p,
        mode,
        spans ? right - left : piece.across().size()[mode],
        piece.along().size()[mode],
        spans ? left : piece.across().low(),
        spans ? right : piece.across().limit()[mode],
        piece.along().low(),
        piece.margin()[mode]);
  }

  /** All pieces in all their modes. */
  Shape[] shapes() {
    return shapes.clone();
  }

  /** Packs all pieces, and returns the length. */
  long pack(Shape[] order) {
    Shape[] waiting = order.clone();
    int count = waiting.length;
    segments = 3;
    edges[1] = left;
    edges[2] = right;
    levels[0] = WALL;
    levels[1] = floor;
    levels[2] = WALL;
    long length = Long.MIN_VALUE;
    while (count > 0) {
      int gap = lowestGap();
      int chosen = bestFit(gap, waiting, count);
      if (chosen < 0) {
        raise(gap, waiting, count);
        continue;
      }
      Shape shape = waiting[chosen];
      length = Math.max(length, levels[gap] + shape.length + shape.margin);
      place(shape, gap);
      count = remove(waiting, count, chosen);
    }
    return length;
  }

  /** Takes a piece out of the list, in all its modes. */
  private int remove(Shape[] waiting, int count, int chosen) {
    if (shapes.length == placed.length) {
      System.arraycopy(waiting, chosen + 1, waiting, chosen, count - chosen - 1);
      return count - 1;
    }
    int piece = waiting[chosen].piece;
    int kept = 0;
    for (int k = 0; k < count; k++) {
      waiting[kept] = waiting[k];
      kept += waiting[k].piece == piece ? 0 : 1;
    }
    visits += count;
    return kept;
  }

  private int lowestGap() {
    int lowest = 1;
    for (int s = 2; s < segments - 1; s++) {
      lowest = levels[s] < levels[lowest] ? s : lowest;
    }
    visits += 8 + segments / 2;
    return lowest;
  }

  private int bestFit(int gap, Shape[] waiting, int count) {
    long width = edges[gap + 1] - edges[gap];
    long toLeft = levels[gap - 1] - levels[gap];
    long toRight = levels[gap + 1] - levels[gap];
    int best = -1;
    int bestScore = -1;
    int k = 0;
    for (int fitting = 0; k < count && bestScore < PERFECT && fitting < MAX_CANDIDATES; k++) {
      Shape shape = waiting[k];
      if (shape.width > width) {
        continue;
      }
      int score =
          shape.width == width
              ? 2 + (shape.length == toLeft ? 1 : 0) + (shape.length == toRight ? 1 : 0)
              : shape.length == Math.max(toLeft, toRight) ? 1 : 0;
      fitting++;
      if (score > bestScore && shape.low <= levels[gap] && fitsAcross(shape, gap)) {
        best = k;
        bestScore = score;
      }
    }
    visits += k;
    return best;
  }

  private boolean fitsAcross(Shape shape, int gap) {
    return Math.max(edges[gap], shape.left) + shape.width <= Math.min(edges[gap + 1], shape.right);
  }

  /** Lifts a gap to a neighbour, or to the next level at which a piece may lie if that is lower. */
  private void raise(int gap, Shape[] waiting, int count) {
    long level = Math.min(levels[gap - 1], levels[gap + 1]);
    for (int k = 0; k < count; k++) {
      level = waiting[k].low > levels[gap] ? Math.min(level, waiting[k].low) : level;
    }
    assert level < WALL : "each piece fits across the empty strip";
    visits += count;
    levels[gap] = level;
    merge(gap);
  }

  /** Puts a piece against the higher neighbour of a gap. */
  private void place(Shape shape, int gap) {
    long from =
        levels[gap - 1] >= levels[gap + 1]
            ? Math.max(edges[gap], shape.left)
            : Math.min(edges[gap + 1], shape.right) - shape.width;
    placed[shape.piece] = shape;
    along[shape.piece] = levels[gap];
    across[shape.piece] = from;
    int segment = gap;
    if (from > edges[gap]) {
      split(segment++, from);
    }
    if (from + shape.width < edges[segment + 1]) {
      split(segment, from + shape.width);
    }
    levels[segment] += shape.length;
    merge(segment);
  }

  private void split(int segment, long edge) {
    for (int s = segments++; s > segment; s--) {
      edges[s] = edges[s - 1];
      levels[s] = levels[s - 1];
    }
    edges[segment + 1] = edge;
  }

  /** Joins a segment with the neighbours that are level with it. */
  private void merge(int segment) {
    for (int later = segment + 1; later >= segment; later--) {
      if (levels[later] == levels[later - 1]) {
        segments--;
        System.arraycopy(edges, later + 1, edges, later, segments - later);
        System.arraycopy(levels, later + 1, levels, later, segments - later);
      }
    }
  }

  /** The area of the last packing that would have to go for the strip to have some length. */
  double areaBeyond(long length) {
    double area = 0;
    for (Shape shape : placed) {
      long excess = along[shape.piece] + shape.length + shape.margin - length;
      area += excess > 0 ? (double) excess * (double) shape.width : 0;
    }
    return area;
  }

  /** The last packing, which has some length. */
  Layout layout(long length) {
    int[] modes = Arrays.stream(placed).mapToInt(Shape::mode).toArray();
    boolean fits =
        Arrays.stream(placed)
            .allMatch(
                s -> along[s.piece] + s.length <= pieces.get(s.piece).along().limit()[s.mode]);
    return new Layout(along.clone(), across.clone(), modes, length, fits);
  }
}
