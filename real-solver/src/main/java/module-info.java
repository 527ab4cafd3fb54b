/** Real variables: an exact simplex for what is linear, and intervals for what is not. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle.real {
  requires transitive dev.trestle.kernel;
  requires ojalgo;

  exports dev.trestle.real to
      dev.trestle.mediator,
      dev.trestle.search,
      dev.trestle.lang;
  exports dev.trestle.real.convex to
      dev.trestle.search;
  exports dev.trestle.real.cuts to
      dev.trestle.search;
  exports dev.trestle.real.exact to
      dev.trestle.search;
  exports dev.trestle.real.interval to
      dev.trestle.model,
      dev.trestle.mediator,
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang,
      dev.trestle.formats;
  exports dev.trestle.real.lattice to
      dev.trestle.search;
  exports dev.trestle.real.lp to
      dev.trestle.search;
  exports dev.trestle.real.nlp to
      dev.trestle.search;
  exports dev.trestle.real.nonlinear to
      dev.trestle.mediator;
  exports dev.trestle.real.polynomial to
      dev.trestle.search;
  exports dev.trestle.real.program to
      dev.trestle.model,
      dev.trestle.search,
      dev.trestle;
  exports dev.trestle.real.relaxation to
      dev.trestle.mediator,
      dev.trestle.search;
  exports dev.trestle.real.search to
      dev.trestle.model,
      dev.trestle.mediator,
      dev.trestle.search,
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.real.sensitivity to
      dev.trestle;
  exports dev.trestle.real.simplex to
      dev.trestle.mediator,
      dev.trestle.search;
  exports dev.trestle.real.spatial to
      dev.trestle.search;
}
