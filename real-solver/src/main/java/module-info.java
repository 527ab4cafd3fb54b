/** Real variables: an exact simplex for what is linear, and intervals for what is not. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle.real {
  requires transitive dev.trestle.kernel;
  requires ojalgo;

  exports dev.trestle.real to
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.real.interval to
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.real.convex to
      dev.trestle;
  exports dev.trestle.real.global to
      dev.trestle;
  exports dev.trestle.real.nlp to
      dev.trestle;
  exports dev.trestle.real.polynomial to
      dev.trestle;
  exports dev.trestle.real.cuts to
      dev.trestle;
  exports dev.trestle.real.exact to
      dev.trestle;
  exports dev.trestle.real.lp to
      dev.trestle;
  exports dev.trestle.real.nonlinear to
      dev.trestle;
  exports dev.trestle.real.program to
      dev.trestle;
  exports dev.trestle.real.relaxation to
      dev.trestle;
  exports dev.trestle.real.search to
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.real.simplex to
      dev.trestle,
      dev.trestle.lang;
}
