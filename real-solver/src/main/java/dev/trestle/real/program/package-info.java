/**
 * Mixed-integer linear programmes with exact data, and their presolve.
 *
 * <ul>
 *   <li>{@code LinearProgram}, {@code Range}: the programme, and the bounds of a variable or a row.
 *   <li>{@code Presolve}: runs the reductions until none applies. Start here.
 *   <li>{@code RowReduction}: bound tightening, redundant and forcing rows, and coefficient
 *       tightening. {@code RowScreening} spares it the rows that it would not change.
 *   <li>{@code DualReductions}: dominated and duplicate columns, rows that must be tight, and
 *       implied integers.
 *   <li>{@code Substitutions}: slacks, equations of two variables, and implied free variables.
 *   <li>{@code ParallelColumns}: merges reals whose columns are multiples of each other.
 *   <li>{@code Sparsification}: cancels entries of a row by an equation.
 *   <li>{@code Postsolve}: the way back to a solution of the given programme.
 *   <li>{@code LatticeBasis}: a change of basis for unbounded integers, so that branching on them
 *       ends.
 *   <li>{@code Symmetry}: rows that break symmetries.
 *   <li>{@code RowActivity}, {@code ColumnIndex}: what the reductions look up.
 * </ul>
 */
package dev.trestle.real.program;
