package dev.trestle.real.mip;

/** How the search of a linear programme ended. */
public enum Conclusion {
  /** The last solution shown is optimal. If none was shown, there is none. */
  COMPLETE,
  /** From any solution, there are ever better ones (Meyer, 1974). There may be none at all. */
  UNBOUNDED,
  /** What is left of the search was handed over. See {@link Sharing}. */
  HANDED_OVER,
  /** It ran out of nodes, or floating point could not cope. */
  OPEN
}
