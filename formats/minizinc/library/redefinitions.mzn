% Set variables become arrays of Booleans.
include "nosets.mzn";

% The global constraints that Trestle takes whole. Positions count from 1.
predicate trestle_all_different(array[int] of var int: x);
predicate trestle_all_different_except(int: exempt, array[int] of var int: x);
predicate trestle_bin_packing(array[int] of var int: bins, array[int] of int: sizes,
                              array[int] of var int: loads);
predicate trestle_circuit(array[int] of var int: successors);
predicate trestle_count(array[int] of var int: x, var int: value, var int: times);
predicate trestle_cumulative(array[int] of var int: starts, array[int] of var int: durations,
                             array[int] of var int: demands, var int: capacity);
predicate trestle_cumulative_optional(array[int] of var int: starts,
    array[int] of var int: durations, array[int] of var int: demands,
    array[int] of var bool: presences, var int: capacity);
predicate trestle_diffn(array[int] of var int: x, array[int] of var int: y,
                        array[int] of var int: widths, array[int] of var int: heights);
predicate trestle_disjunctive_optional(array[int] of var int: starts,
    array[int] of var int: durations, array[int] of var bool: presences);
predicate trestle_disjunctive(array[int] of var int: starts, array[int] of var int: durations);
predicate trestle_global_cardinality(array[int] of var int: x, array[int] of int: values,
                                     array[int] of var int: counts);
predicate trestle_inverse(array[int] of var int: first, array[int] of var int: second);
predicate trestle_lex_less(array[int] of var int: first, array[int] of var int: second);
predicate trestle_lex_lesseq(array[int] of var int: first, array[int] of var int: second);
predicate trestle_nvalue(array[int] of var int: x, var int: values);
predicate trestle_regular(array[int] of var int: word, int: symbols, array[int] of int: next,
                          int: start, array[int] of int: accepting);
predicate trestle_subcircuit(array[int] of var int: successors);
predicate trestle_table(array[int] of var int: x, array[int] of int: rows);
predicate trestle_value_precede(array[int] of int: values, array[int] of var int: x);

% Members of an index set, renumbered so that it starts at 1.
function array[int] of var int: trestle_from_one(array[int] of var int: x, set of int: indices) =
  if card(indices) = 0 \/ min(indices) = 1 then array1d(x)
  else [member - min(indices) + 1 | member in x] endif;
