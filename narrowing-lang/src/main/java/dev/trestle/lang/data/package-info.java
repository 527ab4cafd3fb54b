/** Reads and writes tables and numbers as people and spreadsheets save them. */
package dev.trestle.lang.data;
