/** How expressions and constraints print in the Java API. */
package dev.trestle.model.text;
