/** Integer variables, their domains and their store. */
package dev.trestle.fd;
