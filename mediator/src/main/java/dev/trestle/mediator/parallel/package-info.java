/** Shares a search among threads or machines. */
package dev.trestle.mediator.parallel;
