/** Real variables: an exact simplex for what is linear, and intervals for what is not. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings({"module", "requires-automatic"}) // Commons Math 3 has no module descriptor.
module dev.trestle.real {
  requires transitive dev.trestle.kernel;
  requires commons.math3;
  requires ojalgo;

  exports dev.trestle.real to
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.real.interval to
      dev.trestle,
      dev.trestle.lang;
  exports dev.trestle.real.cuts to
      dev.trestle;
  exports dev.trestle.real.exact to
      dev.trestle;
  exports dev.trestle.real.lp to
      dev.trestle;
  exports dev.trestle.real.mip to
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
