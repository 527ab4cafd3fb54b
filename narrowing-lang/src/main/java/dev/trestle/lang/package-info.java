/** Programs, goals and definitions at the prompt: the way into the language. */
package dev.trestle.lang;
