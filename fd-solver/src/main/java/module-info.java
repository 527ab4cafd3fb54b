/** Integer variables of any size, their propagators, and labeling. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle.fd {
  requires transitive dev.trestle.kernel;

  exports dev.trestle.fd to
      dev.trestle.model,
      dev.trestle.mediator,
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.fd.arithmetic to
      dev.trestle.model,
      dev.trestle.mediator,
      dev.trestle.search;
  exports dev.trestle.fd.domain to
      dev.trestle.model,
      dev.trestle.mediator,
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.fd.flat to
      dev.trestle.search;
  exports dev.trestle.fd.global to
      dev.trestle.model;
  exports dev.trestle.fd.indexical to
      dev.trestle.model,
      dev.trestle.mediator,
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.fd.learning to
      dev.trestle.search,
      dev.trestle;
  exports dev.trestle.fd.logic to
      dev.trestle.model,
      dev.trestle.mediator,
      dev.trestle.search;
  exports dev.trestle.fd.search to
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang;
}
