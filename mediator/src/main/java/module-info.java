/** Trestle's Java API. Start at {@link dev.trestle.Model}. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle {
  requires transitive dev.trestle.kernel;
  requires dev.trestle.fd;
  requires dev.trestle.herbrand;
  requires dev.trestle.real;

  exports dev.trestle;
  exports dev.trestle.mediator to
      dev.trestle.lang;
  exports dev.trestle.mediator.access to
      dev.trestle.formats,
      dev.trestle.cli;
  exports dev.trestle.mediator.answer to
      dev.trestle.lang;
  exports dev.trestle.mediator.expr to
      dev.trestle.lang;
  exports dev.trestle.mediator.global to
      dev.trestle.lang;
  exports dev.trestle.mediator.matrix to
      dev.trestle.formats;
  exports dev.trestle.mediator.nonlinear to
      dev.trestle.lang;
  exports dev.trestle.mediator.parallel to
      dev.trestle.lang,
      dev.trestle.formats,
      dev.trestle.cli;
  exports dev.trestle.mediator.policy to
      dev.trestle.lang;
  exports dev.trestle.mediator.projection to
      dev.trestle.lang;
  exports dev.trestle.mediator.report to
      dev.trestle.lang;
  exports dev.trestle.mediator.search to
      dev.trestle.lang;
}
