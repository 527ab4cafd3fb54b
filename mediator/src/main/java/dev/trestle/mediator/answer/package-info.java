/** Turns the state of the solvers into an answer, and checks it against the constraints. */
package dev.trestle.mediator.answer;
