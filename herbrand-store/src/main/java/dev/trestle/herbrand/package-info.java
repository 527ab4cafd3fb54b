/** Terms, with unification and disequality. */
package dev.trestle.herbrand;
