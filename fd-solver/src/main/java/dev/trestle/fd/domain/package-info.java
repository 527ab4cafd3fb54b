/** Sets of integers of any size. */
package dev.trestle.fd.domain;
