/** What every solver shares. Only the exact numbers are public API. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle.kernel {
  requires static transitive org.jspecify;

  exports dev.trestle.number;
  exports dev.trestle.kernel to
      dev.trestle.fd,
      dev.trestle.real,
      dev.trestle.herbrand,
      dev.trestle.model,
      dev.trestle.mediator,
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang,
      dev.trestle.formats,
      dev.trestle.cli;
  exports dev.trestle.kernel.schedule to
      dev.trestle.real,
      dev.trestle.search;
}
