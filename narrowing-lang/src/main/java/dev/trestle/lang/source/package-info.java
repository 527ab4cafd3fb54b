/** Source files, places in them, and messages about those places. */
package dev.trestle.lang.source;
