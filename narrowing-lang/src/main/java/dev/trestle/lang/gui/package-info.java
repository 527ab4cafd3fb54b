/** Interactive pages: evaluates the view of a state, and serves it to a browser. */
package dev.trestle.lang.gui;
