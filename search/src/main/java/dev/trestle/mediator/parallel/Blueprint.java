package dev.trestle.mediator.parallel;

import java.io.Serializable;

/** What another process needs to build explorers of a search. */
@FunctionalInterface
public interface Blueprint extends Serializable {
  /** Does the work that all the explorers of one process share. */
  Explorer.Factory open();
}
