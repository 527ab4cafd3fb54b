/** Posts formulas to the three stores, and projects them across bridges. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle.mediator {
  requires transitive dev.trestle.model;

  exports dev.trestle.mediator to
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.mediator.answer to
      dev.trestle.lang;
  exports dev.trestle.mediator.projection to
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang;
}
