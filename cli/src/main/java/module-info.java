/** The {@code trestle} command and its REPL. */
@org.jspecify.annotations.NullMarked
module dev.trestle.cli {
  requires dev.trestle.formats;
  requires dev.trestle.lang;
  requires dev.trestle.search;
  requires org.apache.commons.cli;
  requires org.jline.reader;
  requires org.jline.terminal;
}
