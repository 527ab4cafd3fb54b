/** Real variables and their store. */
package dev.trestle.real;
