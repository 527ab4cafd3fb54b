/** The lexer, the layout rule and the parsers. */
package dev.trestle.lang.syntax;
