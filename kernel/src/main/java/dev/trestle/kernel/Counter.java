package dev.trestle.kernel;

/** The kinds of statistics that a search counts, such as conflicts, cores and cuts. */
public enum Counter {
  CONFLICTS,
  LEARNED_CLAUSES,
  DELETED_CLAUSES,
  RESTARTS,
  /** Reasons that name every decision, for want of a better one. */
  FALLBACK_REASONS,
  /** Literals that presolve fixed, merged with another or left half reified. */
  PRESOLVED_LITERALS,
  /** Variables of linear rows that presolve fixed or substituted. */
  PRESOLVED_VARIABLES,
  CORES,
  NEIGHBOURHOODS,
  NEIGHBOURHOOD_SOLUTIONS,
  TREE_NODES,
  /** Open nodes that went from one search to another between rounds. */
  MOVED_NODES,
  LP_SOLVES,
  LP_PIVOTS,
  LP_CONFLICTS,
  LP_FIXINGS,
  LP_SOLUTIONS,
  CUTS,
  EXACT_SOLVES,
  IMPORTED_CLAUSES;

  /** As MiniZinc writes the names of statistics: {@code learnedClauses}. */
  public String key() {
    StringBuilder key = new StringBuilder();
    for (char letter : name().toCharArray()) {
      int last = key.length() - 1;
      if (last >= 0 && key.charAt(last) == '_') {
        key.setCharAt(last, letter);
      } else {
        key.append(Character.toLowerCase(letter));
      }
    }
    return key.toString();
  }
}
