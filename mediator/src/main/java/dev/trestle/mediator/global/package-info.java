/** Global constraints as terms, and how each is posted. */
package dev.trestle.mediator.global;
