/** Reads MPS, CPLEX LP and FlatZinc files. Start at {@link dev.trestle.formats.ModelFile}. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The module named below is compiled after this one.
module dev.trestle.formats {
  requires transitive dev.trestle;
  requires dev.trestle.search;

  exports dev.trestle.formats;
  exports dev.trestle.formats.job to
      dev.trestle.cli;
  exports dev.trestle.formats.linear to
      dev.trestle.cli;
  exports dev.trestle.formats.solution to
      dev.trestle.cli;
}
