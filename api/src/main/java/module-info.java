/** Trestle's Java API. Start at {@link dev.trestle.Model}. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle {
  requires transitive dev.trestle.kernel;
  requires dev.trestle.search;

  exports dev.trestle;
  exports dev.trestle.mediator.access to
      dev.trestle.lang,
      dev.trestle.formats,
      dev.trestle.cli;
}
