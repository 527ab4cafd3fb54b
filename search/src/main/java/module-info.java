/** Presolve, and the searches that solve a model. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle.search {
  requires transitive dev.trestle.mediator;

  exports dev.trestle.mediator.parallel to
      dev.trestle,
      dev.trestle.lang,
      dev.trestle.formats,
      dev.trestle.cli;
  exports dev.trestle.search to
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.search.exact to
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.search.lcg to
      dev.trestle;
  exports dev.trestle.search.nonlinear to
      dev.trestle.lang;
  exports dev.trestle.search.report to
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.search.task to
      dev.trestle,
      dev.trestle.lang;
}
