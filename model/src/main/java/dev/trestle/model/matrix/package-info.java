/** A model as columns and rows, which is what files hold and what dual values are about. */
package dev.trestle.model.matrix;
