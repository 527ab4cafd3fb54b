/** What a constraint means, and how it prints. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle.model {
  requires transitive dev.trestle.kernel;
  requires transitive dev.trestle.fd;
  requires transitive dev.trestle.herbrand;
  requires transitive dev.trestle.real;

  exports dev.trestle.model.constraint to
      dev.trestle.mediator,
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.model.expr to
      dev.trestle.mediator,
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.model.matrix to
      dev.trestle,
      dev.trestle.formats;
  exports dev.trestle.model.text to
      dev.trestle;
}
