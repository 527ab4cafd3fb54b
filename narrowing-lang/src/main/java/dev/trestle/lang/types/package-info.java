/** Name resolution and type inference, which turn syntax into core. */
package dev.trestle.lang.types;
