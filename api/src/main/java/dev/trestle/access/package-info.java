/** What the readers of files and the command need of a model, and the public API does not show. */
package dev.trestle.access;
