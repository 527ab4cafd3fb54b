/**
 * What the readers of files and the command need of a model, and the public API does not show.
 *
 * <p>It forms a cycle with {@code dev.trestle} on purpose. Java has no friend packages, so these
 * abstract classes take the API's types as arguments, and the API implements them with its
 * package-private members.
 */
package dev.trestle.mediator.access;
