/** Files that hold the values of a solution. */
package dev.trestle.formats.solution;
