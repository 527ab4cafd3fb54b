/** Shares a search among threads or machines. */
package dev.trestle.search.parallel;
