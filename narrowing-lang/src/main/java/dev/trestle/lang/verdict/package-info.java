/** Judges whether all the stores together have a solution. */
package dev.trestle.lang.verdict;
