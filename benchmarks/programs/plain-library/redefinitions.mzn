% With this as its only library, MiniZinc writes FlatZinc that every solver can read.
include "nosets.mzn";
