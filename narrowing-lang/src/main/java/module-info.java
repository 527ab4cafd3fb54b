/** The lazy functional-logic language: syntax, types, definitional trees and the machine. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The modules named below are compiled after this one.
module dev.trestle.lang {
  requires transitive dev.trestle;
  requires de.siegmar.fastcsv;
  requires dev.trestle.search;
  requires jdk.httpserver;
  requires org.objectweb.asm;

  exports dev.trestle.toy;
  exports dev.trestle.lang to
      dev.trestle.cli;
  exports dev.trestle.lang.answer to
      dev.trestle.cli;
  exports dev.trestle.lang.source to
      dev.trestle.cli;
}
