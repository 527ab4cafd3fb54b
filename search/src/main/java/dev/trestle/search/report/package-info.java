/** The record of one run, and the page that shows it. */
package dev.trestle.search.report;
