/** Terms, unification and disequality. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle.herbrand {
  requires transitive dev.trestle.kernel;

  exports dev.trestle.herbrand to
      dev.trestle.model,
      dev.trestle.mediator,
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang;
}
