/** The command line and the REPL. */
package dev.trestle.cli;
