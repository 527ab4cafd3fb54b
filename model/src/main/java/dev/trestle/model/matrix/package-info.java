/**
 * A model as columns and rows, as MPS and LP files hold it and as dual values need it.
 *
 * <ul>
 *   <li>{@code Matrix}: the columns and rows
 *   <li>{@code MatrixReading}: reads formulas as a matrix
 * </ul>
 */
package dev.trestle.model.matrix;
