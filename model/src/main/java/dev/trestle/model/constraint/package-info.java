/** Global constraints as terms, and how each is posted. */
package dev.trestle.model.constraint;
