package dev.trestle.kernel;

/** Is told how a search advances, on whichever thread that happens. */
public interface Monitor {
  /** The best objective has changed, or the bound if {@code isSolution} is false. */
  void advanced(boolean isSolution);

  /** Something was done before the search that is worth a line of a log. */
  void noted(String line);
}
