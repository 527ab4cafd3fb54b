/** The functions of the library that are written in Java. */
package dev.trestle.lang.library;
